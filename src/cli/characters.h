/* Stepping through UTF-8 that may be malformed. */
#ifndef EMTB_CLI_CHARACTERS_H
#define EMTB_CLI_CHARACTERS_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes in the character that starts the text, which is not empty; 0 if it is malformed. */
size_t cli_character_length(const char *text, size_t length);
bool cli_is_utf8(const char *text, size_t length);

/* The offset count characters after or before the given one, or that end of the text if it comes
 * first. A malformed byte is one character. */
size_t cli_characters_after(const char *text, size_t length, size_t offset, size_t count);
size_t cli_characters_before(const char *text, size_t offset, size_t count);

/* The number of ASCII bytes that start the text. */
size_t cli_ascii_length(const char *text, size_t length);

#endif
