#include "emtbgrep/output/stdout_buffer.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/exit.h"
#include "system/files.h"
#include "system/last_byte.h"

/* A pipe of the usual size takes only one of our writes, so each would wait for its reader. */
#define PIPE_SIZE (256 << 10)

static size_t next_write_length(const struct stdout_buffer *buffer, const char *bytes,
                                size_t length)
{
    if (!buffer->by_line || length <= PIPE_BUF)
        return length;
    const char *ending = last_byte(bytes, buffer->line_end, PIPE_BUF);
    return ending ? (size_t)(ending + 1 - bytes) : PIPE_BUF;
}

static void write_all(const struct stdout_buffer *buffer, const char *bytes, size_t length)
{
    for (size_t part; length > 0; bytes += part, length -= part) {
        part = next_write_length(buffer, bytes, length);
        cli_write_stdout(bytes, part);
    }
}

void stdout_buffer_flush(struct stdout_buffer *buffer)
{
    write_all(buffer, buffer->bytes, buffer->length);
    buffer->length = 0;
}

void stdout_buffer_write(struct stdout_buffer *buffer, const char *bytes, size_t length)
{
    bool worth_a_write = length >= STDOUT_BUFFER_SIZE / 2;
    if (worth_a_write || length > STDOUT_BUFFER_SIZE - buffer->length) {
        if (!buffer->widened)
            widen_pipe(STDOUT_FILENO, PIPE_SIZE);
        buffer->widened = true;
        stdout_buffer_flush(buffer);
    }
    if (worth_a_write) {
        write_all(buffer, bytes, length);
    } else if (length > 0) {
        if (!buffer->bytes)
            buffer->bytes = cli_allocated(malloc(STDOUT_BUFFER_SIZE));
        memcpy(buffer->bytes + buffer->length, bytes, length);
        buffer->length += length;
    }
}

void stdout_buffer_free(struct stdout_buffer *buffer)
{
    stdout_buffer_flush(buffer);
    free(buffer->bytes);
}
