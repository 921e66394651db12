/* Buffered standard output. One thread uses it at a time, and a failed write ends the program. */
#ifndef EMTBGREP_OUTPUT_STDOUT_BUFFER_H
#define EMTBGREP_OUTPUT_STDOUT_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

#define STDOUT_BUFFER_SIZE ((size_t)64 << 10)

/* Set the first two members and zero the rest. */
struct stdout_buffer {
    /* Keep to writes that a pipe does not mix with those of other processes, cut at line ends. */
    bool by_line;
    char line_end;
    bool widened;
    char *bytes;
    size_t length;
};

void stdout_buffer_write(struct stdout_buffer *buffer, const char *bytes, size_t length);
void stdout_buffer_flush(struct stdout_buffer *buffer);
/* Flushes it too. */
void stdout_buffer_free(struct stdout_buffer *buffer);

#endif
