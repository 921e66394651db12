/* Noticing that a search may have missed because of the file's encoding or line ends. */
#ifndef EMTB_CLI_ENCODING_HINT_H
#define EMTB_CLI_ENCODING_HINT_H

#include <stdbool.h>
#include <stddef.h>

/* A message if the start of a file looks like UTF-16 and was not decoded, otherwise NULL. */
const char *utf16_hint(const char *text, size_t length);
/* A message if a text's first block, which is not empty, has CRs where others have LFs. */
const char *line_end_hint(const char *text, size_t length);

/* Judges a text by its first characters outside ASCII: validating all of it would take longer than
 * the search. Zeroed, it looks at nothing. */
struct utf8_sample {
    size_t wanted; /* characters yet to be checked */
    size_t valid;
    size_t malformed;
};

#define UTF8_SAMPLE_START ((struct utf8_sample){.wanted = 1000})

/* The text is whole lines. */
void utf8_sample_feed(struct utf8_sample *sample, const char *text, size_t length);
/* A message if the sample is not UTF-8, otherwise NULL. To be lenient is to pass UTF-8 that has a
 * few stray bytes. */
const char *utf8_sample_hint(const struct utf8_sample *sample, bool lenient);

#endif
