/* The texts that are searched. Each is the same in every run of one size. */
#ifndef EMTB_BENCH_TEXTS_H
#define EMTB_BENCH_TEXTS_H

#include "memory.h"
#include "support/random.h"

enum text_kind {
    TEXT_ENGLISH,  /* from dict-gcide; under --check, made-up prose */
    TEXT_CYRILLIC, /* the English, with two-byte letters */
    TEXT_HAN,      /* the English, with a three-byte character for each pair of letters */
    TEXT_LOG,
    TEXT_DNA,
    TEXT_KIND_COUNT
};

/* Made on first use. */
struct text text_of_kind(enum text_kind kind);
struct text read_text(const char *path);

/* The shortest run of whole lines that starts the text and has that many bytes, or all of it. */
struct text first_lines(struct text text, size_t length);

void write_dna(FILE *out, struct random *random, size_t length);

/* Different words, one a line: English ones of eight letters or more, most with a letter changed.
 */
struct text word_list(size_t count);

/* Pieces of 20 to 200 bytes, with spaces for line endings. The text is not empty. */
const struct text *cut_subjects(struct text text, size_t count);

#endif
