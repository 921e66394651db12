#include "cli/encoding/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/encoding/decode.h"
#include "cli/encoding/mark.h"

#define LEAST_ROOM ((size_t)4 << 10)

/* Leaves at least LEAST_ROOM bytes after the text. Returns false if memory ran out. */
static bool make_room(struct cli_text *text, size_t *capacity)
{
    if (*capacity - text->length >= LEAST_ROOM)
        return true;
    size_t grown = 2 * (*capacity + LEAST_ROOM);
    char *bytes = *capacity < SIZE_MAX / 4 ? realloc(text->bytes, grown) : NULL;
    if (!bytes)
        return false;
    text->bytes = bytes;
    *capacity = grown;
    return true;
}

static int read_bytes(int fd, size_t limit, struct cli_text *text)
{
    for (size_t capacity = 0; text->length <= limit;) {
        if (!make_room(text, &capacity))
            return ENOMEM;
        ssize_t length = read(fd, text->bytes + text->length, capacity - text->length);
        if (length == 0)
            return 0;
        if (length > 0)
            text->length += (size_t)length;
        else if (errno == EAGAIN)
            (void)poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

int cli_decode_text(struct cli_text *text, const char *encoding)
{
    struct decoder decoder;
    if (!decoder_open(&decoder, encoding))
        return errno;
    struct cli_text decoded = {0};
    char *input = text->bytes;
    size_t capacity = 0;
    size_t written = 1;
    while (written > 0 && make_room(&decoded, &capacity)) {
        written = decoder_convert(&decoder, &input, &text->length, true,
                                  decoded.bytes + decoded.length, capacity - decoded.length);
        decoded.length += written;
    }
    decoder_close(&decoder);
    free(text->bytes);
    *text = decoded;
    return written == 0 ? 0 : ENOMEM;
}

int cli_read_text(int fd, bool marks, size_t limit, struct cli_text *text)
{
    *text = (struct cli_text){0};
    int error = read_bytes(fd, limit, text);
    const struct mark *mark = marks && !error ? find_mark(text->bytes, text->length, '\n') : NULL;
    if (!mark)
        return error;
    text->length -= mark->length;
    memmove(text->bytes, text->bytes + mark->length, text->length);
    return mark->encoding ? cli_decode_text(text, mark->encoding) : 0;
}

int cli_read_named_text(const char *path, bool marks, size_t limit, struct cli_text *text)
{
    if (strcmp(path, "-") == 0)
        return cli_read_text(STDIN_FILENO, marks, limit, text);
    *text = (struct cli_text){0};
    int fd = open(path, O_RDONLY | O_NOCTTY);
    if (fd < 0)
        return errno;
    int error = cli_read_text(fd, marks, limit, text);
    (void)close(fd);
    return error;
}

bool cli_next_line(const char *text, size_t length, size_t *offset, bool crlf,
                   struct text_line *line)
{
    if (*offset >= length)
        return false;
    const char *start = text + *offset;
    const char *end = memchr(start, '\n', length - *offset);
    size_t size = end ? (size_t)(end - start) : length - *offset;
    *offset += size + 1;
    if (crlf && end && size > 0 && end[-1] == '\r')
        size--;
    *line = (struct text_line){start, size};
    return true;
}
