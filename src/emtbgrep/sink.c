#include "emtbgrep/sink.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/exit.h"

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

void sink_write(struct sink *sink, const char *bytes, size_t length)
{
    bool worth_a_write = length >= SINK_SIZE / 2;
    if (worth_a_write || length > SINK_SIZE - sink->length)
        sink_flush(sink);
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
