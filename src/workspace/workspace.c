#include "workspace/workspace.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "unicode/utf8.h"

enum {
    STEPS_PER_BYTE = 4
};

size_t emtb_longest_output(const emtb_options *options)
{
    const size_t usual = emtb_options_or_defaults(NULL)->output_limit;
    return smaller(larger(options->output_limit, usual), SIZE_MAX / 2 / STEPS_PER_BYTE);
}

void emtb_workspace_open(struct workspace *space, const emtb_options *options)
{
    options = emtb_options_or_defaults(options);
    *space = (struct workspace){
        .options = options,
        .arena = {.failure = &space->failure,
                  .limit = options->memory_limit,
                  .limit_name = "the working memory"},
        .output_arena = {.failure = &space->failure, .limit = SIZE_MAX, .limit_name = "the output"},
        .output = {.arena = &space->output_arena, .limit = options->output_limit},
        .step_limit = STEPS_PER_BYTE * emtb_longest_output(options),
    };
}

void emtb_workspace_close(struct workspace *space)
{
    emtb_arena_free(&space->arena);
    emtb_arena_free(&space->output_arena);
}

void emtb_spend(struct workspace *space, size_t steps)
{
    if (steps > space->step_limit - space->steps)
        emtb_fail(&space->failure, EMTB_ERROR_LIMIT, 0, "the work exceeds the limit of %zu steps",
                  space->step_limit);
    space->steps += steps;
}

struct writer emtb_scratch_writer(struct workspace *space)
{
    struct writer writer = {.arena = &space->arena, .limit = SIZE_MAX};
    emtb_write(&writer, "");
    return writer;
}

void emtb_writer_expect(const struct writer *writer, size_t length)
{
    if (length > writer->limit - writer->length)
        emtb_fail(writer->arena->failure, EMTB_ERROR_LIMIT, 0,
                  "the output exceeds the limit of %zu bytes", writer->limit);
}

static char *extend(struct writer *writer, size_t length)
{
    emtb_writer_expect(writer, length);
    if (writer->length + length >= writer->capacity)
        writer->bytes = emtb_arena_reserve(writer->arena, writer->bytes, &writer->capacity,
                                           writer->length + length + 1, 1);
    writer->length += length;
    writer->bytes[writer->length] = '\0';
    return writer->bytes + writer->length - length;
}

void emtb_write_bytes(struct writer *writer, const char *bytes, size_t length)
{
    char *room = extend(writer, length);
    if (length > 0)
        memcpy(room, bytes, length);
}

void emtb_write(struct writer *writer, const char *string)
{
    emtb_write_bytes(writer, string, strlen(string));
}

void emtb_write_times(struct writer *writer, const char *string, size_t times)
{
    const size_t length = strlen(string);
    for (size_t i = 0; i < times; i++)
        emtb_write_bytes(writer, string, length);
}

void emtb_write_format(struct writer *writer, const char *format, ...)
{
    char start[128];
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(start, sizeof start, format, arguments);
    va_end(arguments);
    if (length < sizeof start) {
        emtb_write_bytes(writer, start, length);
        return;
    }
    char *room = extend(writer, length);
    va_start(arguments, format);
    (void)vsnprintf(room, length + 1, format, arguments);
    va_end(arguments);
}

void emtb_write_character(struct writer *writer, uint32_t code, bool utf8)
{
    uint8_t bytes[MAX_UTF8_LENGTH] = {code == INVALID_BYTE ? 0xFF : (uint8_t)code};
    const size_t length = utf8 && code != INVALID_BYTE ? utf8_encode(code, bytes) : 1;
    emtb_write_bytes(writer, (const char *)bytes, length);
}
