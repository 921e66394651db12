#include "emtbgrep/output/stdout_buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/exit.h"

#define PIPE_SIZE (256 << 10)

static size_t next_write_length(const struct stdout_buffer *buffer, const char *bytes,
                                size_t length)
{
    if (!buffer->by_line || length <= PIPE_BUF)
        return length;
    const char *ending = memrchr(bytes, buffer->line_end, PIPE_BUF);
    return ending ? (size_t)(ending + 1 - bytes) : PIPE_BUF;
}

static void write_all(const struct stdout_buffer *buffer, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(STDOUT_FILENO, bytes, next_write_length(buffer, bytes, length));
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            (void)poll(&(struct pollfd){.fd = STDOUT_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            cli_fail_write(errno);
        }
    }
}

void stdout_buffer_flush(struct stdout_buffer *buffer)
{
    write_all(buffer, buffer->bytes, buffer->length);
    buffer->length = 0;
}

/* A pipe of the usual size takes only one of our writes, so we would wait for its reader at each.
 */
static void widen_pipe(struct stdout_buffer *buffer)
{
    int size = fcntl(STDOUT_FILENO, F_GETPIPE_SZ);
    if (size > 0 && size < PIPE_SIZE)
        (void)fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_SIZE);
    buffer->widened = true;
}

void stdout_buffer_write(struct stdout_buffer *buffer, const char *bytes, size_t length)
{
    bool worth_a_write = length >= STDOUT_BUFFER_SIZE / 2;
    if (worth_a_write || length > STDOUT_BUFFER_SIZE - buffer->length) {
        if (!buffer->widened)
            widen_pipe(buffer);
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
