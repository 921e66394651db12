#ifndef EMTB_SYSTEM_ERROR_TEXT_H
#define EMTB_SYSTEM_ERROR_TEXT_H

#include <stddef.h>

/* As strerror, for any thread. Returns the buffer. */
const char *error_text(int error, char *buffer, size_t size);

#endif
