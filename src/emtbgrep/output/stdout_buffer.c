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

static size_t next_write_length(const struct sink *sink, const char *bytes, size_t length)
{
    if (!sink->by_line || length <= PIPE_BUF)
        return length;
    const char *ending = memrchr(bytes, sink->line_end, PIPE_BUF);
    return ending ? (size_t)(ending + 1 - bytes) : PIPE_BUF;
}

static void write_all(const struct sink *sink, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(STDOUT_FILENO, bytes, next_write_length(sink, bytes, length));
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

void sink_flush(struct sink *sink)
{
    write_all(sink, sink->buffer, sink->length);
    sink->length = 0;
}

/* A pipe of the usual size takes only one of our writes, so we would wait for its reader at each.
 */
static void widen_pipe(struct sink *sink)
{
    int size = fcntl(STDOUT_FILENO, F_GETPIPE_SZ);
    if (size > 0 && size < PIPE_SIZE)
        (void)fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_SIZE);
    sink->widened = true;
}

void sink_write(struct sink *sink, const char *bytes, size_t length)
{
    bool worth_a_write = length >= SINK_SIZE / 2;
    if (worth_a_write || length > SINK_SIZE - sink->length) {
        if (!sink->widened)
            widen_pipe(sink);
        sink_flush(sink);
    }
    if (worth_a_write) {
        write_all(sink, bytes, length);
    } else if (length > 0) {
        if (!sink->buffer)
            sink->buffer = cli_allocated(malloc(SINK_SIZE));
        memcpy(sink->buffer + sink->length, bytes, length);
        sink->length += length;
    }
}

void sink_free(struct sink *sink)
{
    sink_flush(sink);
    free(sink->buffer);
}
