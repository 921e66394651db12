/* Showing why a pattern was refused. */
#ifndef EMTB_CLI_PATTERN_ERROR_H
#define EMTB_CLI_PATTERN_ERROR_H

#include "emtb.h"

/* Writes the cause, the pattern and a caret under the fault to standard error. The origin, such as
 * "FILE:LINE", may be NULL. */
void cli_show_pattern_error(const char *origin, const char *text, size_t length,
                            const emtb_error *error);

#endif
