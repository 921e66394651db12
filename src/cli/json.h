/* Text as a JSON string. */
#ifndef EMTB_CLI_JSON_H
#define EMTB_CLI_JSON_H

#include <stddef.h>

typedef void cli_writer(void *context, const char *bytes, size_t length);

/* Writes the text in quotes and escaped. A byte that is not UTF-8 becomes U+FFFD. */
void cli_write_json_string(cli_writer *writer, void *context, const char *text, size_t length);

#endif
