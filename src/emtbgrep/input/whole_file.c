#include "emtbgrep/input/whole_file.h"

#include <stdint.h>
#include <stdlib.h>

#include "cli/exit.h"
#include "system/bsd.h"

static void append_and_free(byte_array *text, struct cli_text more)
{
    if (more.length > 0)
        bytes_append(text, more.bytes, more.length);
    free(more.bytes);
}

int read_text(int fd, bool marks, byte_array *text)
{
    struct cli_text content;
    int error = cli_read_text(fd, marks, SIZE_MAX, &content);
    append_and_free(text, content);
    return error;
}

void read_named_text(const char *path, bool marks, byte_array *text)
{
    struct cli_text content;
    int error = cli_read_named_text(path, marks, SIZE_MAX, &content);
    append_and_free(text, content);
    if (error)
        errc(CLI_EXIT_TROUBLE, error, "%s", path);
}

void decode_text(byte_array *text, const char *encoding)
{
    struct cli_text content = {text->items, text->count};
    int error = cli_decode_text(&content, encoding);
    *text = (byte_array){content.bytes, content.length, content.length};
    if (error)
        errc(CLI_EXIT_TROUBLE, error, "--encoding=%s", encoding);
}
