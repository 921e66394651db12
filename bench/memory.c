#include "memory.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"

static struct failure failure;
struct arena lasting = {.failure = &failure, .limit = PTRDIFF_MAX / 2, .limit_name = "memory"};

FILE *open_writer(struct writer *writer)
{
    writer->out = cli_allocated(open_memstream(&writer->bytes, &writer->length));
    return writer->out;
}

struct text close_writer(struct writer *writer)
{
    if (ferror(writer->out) || fclose(writer->out) != 0)
        cli_fail_memory();
    char *bytes = memcpy(NEW(&lasting, char, writer->length + 1), writer->bytes, writer->length);
    free(writer->bytes);
    return (struct text){bytes, writer->length};
}

const char *format(const char *form, ...)
{
    struct writer writer;
    va_list arguments;
    va_start(arguments, form);
    vfprintf(open_writer(&writer), form, arguments);
    va_end(arguments);
    return close_writer(&writer).bytes;
}
