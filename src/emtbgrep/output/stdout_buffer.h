/* Buffered standard output. One thread uses it at a time, and a failed write ends the program. */
#ifndef EMTBGREP_OUTPUT_STDOUT_BUFFER_H
#define EMTBGREP_OUTPUT_STDOUT_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

#define SINK_SIZE ((size_t)64 << 10)

/* Set the first two members and zero the rest. */
struct sink {
    /* Keep to writes that a pipe does not mix with those of other processes, cut at line ends. */
    bool by_line;
    char line_end;
    bool widened;
    char *buffer;
    size_t length;
};

void sink_write(struct sink *sink, const char *bytes, size_t length);
void sink_flush(struct sink *sink);
/* Flushes it too. */
void sink_free(struct sink *sink);

#endif
