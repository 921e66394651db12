#include "support/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/bits.h"

void *must_reallocate(void *memory, size_t size)
{
    void *moved = realloc(memory, larger(size, 1));
    if (!moved)
        abort();
    return moved;
}

/* Returns the place of the new bytes. */
static char *extend(struct text *text, size_t length)
{
    if (!text->bytes || text->length + length >= text->capacity) {
        text->capacity = 2 * (text->length + length) + 1;
        text->bytes = must_reallocate(text->bytes, text->capacity);
    }
    text->length += length;
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - length;
}

void text_add_bytes(struct text *text, const char *bytes, size_t length)
{
    char *place = extend(text, length);
    if (length)
        memcpy(place, bytes, length);
}

void text_add(struct text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_repeated(struct text *text, const char *string, size_t times)
{
    const size_t length = strlen(string);
    char *place = extend(text, length * times);
    for (size_t i = 0; i < length * times; i++)
        place[i] = string[i % length];
}

void text_add_format(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = NULL;
    const int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    if (length < 0)
        abort();
    text_add_bytes(text, string, (size_t)length);
    free(string);
}

void text_remove(struct text *text, size_t start, size_t count)
{
    count = smaller(count, text->length - start);
    extend(text, 0);
    memmove(text->bytes + start, text->bytes + start + count, text->length - start - count + 1);
    text->length -= count;
}

void text_clear(struct text *text)
{
    text->length = 0;
    extend(text, 0);
}

void text_free(struct text *text)
{
    free(text->bytes);
    *text = (struct text){0};
}

/* Octal, because a hexadecimal escape would swallow the digits after it. */
static void print_escaped(FILE *file, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)bytes[i];
        if (byte == '\n')
            fputs("\\n", file);
        else if (byte == '"' || byte == '\\')
            fprintf(file, "\\%c", byte);
        else
            fprintf(file, byte < ' ' || byte > '~' ? "\\%03o" : "%c", byte);
    }
}

/* How many times over the first period bytes stand at the start. */
static size_t count_repeats(const char *bytes, size_t length, size_t period)
{
    size_t end = period;
    while (end < length && bytes[end] == bytes[end - period])
        end++;
    return end / period;
}

void print_quoted(FILE *file, const char *bytes, size_t length)
{
    enum {
        LONGEST_PERIOD = 6,
        LONG_RUN = 12
    };
    fputc('"', file);
    for (size_t i = 0; i < length;) {
        size_t period = 1;
        while (period <= LONGEST_PERIOD && count_repeats(bytes + i, length - i, period) < LONG_RUN)
            period++;
        if (period > LONGEST_PERIOD) {
            print_escaped(file, bytes + i++, 1);
            continue;
        }
        const size_t times = count_repeats(bytes + i, length - i, period);
        fputs("\" \"", file);
        print_escaped(file, bytes + i, period);
        fprintf(file, "\"*%zu \"", times);
        i += period * times;
    }
    fputc('"', file);
}
