#include "emtbgrep/input/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "cli/exit.h"
#include "emtbgrep/input/reader.h"
#include "system/bsd.h"

int read_text(int fd, bool marks, byte_array *text)
{
    const struct text_format format = {
        .line_end = '\n', .marks = marks, .block_size = HEAD_SIZE, .line_limit = SIZE_MAX};
    struct file_supply file;
    file_supply_open(&file, fd, true);
    struct reader reader = {.format = format, .hole_kept = WHOLE_HOLES};
    (void)reader_open(&reader, &file.supply, -1);
    for (struct block block; reader_next(&reader, &block);)
        bytes_append(text, block.text, block.length);
    reader_close(&reader);
    reader_free(&reader);
    return reader.error ? reader.error->number : 0;
}

void read_named_text(const char *path, bool marks, byte_array *text)
{
    bool is_stdin = strcmp(path, "-") == 0;
    int fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_NOCTTY);
    int error = fd < 0 ? errno : read_text(fd, marks, text);
    if (error)
        errc(CLI_EXIT_TROUBLE, error, "%s", path);
    if (!is_stdin)
        (void)close(fd);
}

bool next_text_line(const byte_array *text, size_t *offset, bool crlf, struct text_line *line)
{
    if (*offset >= text->count)
        return false;
    const char *start = text->items + *offset;
    const char *end = memchr(start, '\n', text->count - *offset);
    size_t length = end ? (size_t)(end - start) : text->count - *offset;
    *offset += length + 1;
    if (crlf && end && length > 0 && end[-1] == '\r')
        length--;
    *line = (struct text_line){start, length};
    return true;
}
