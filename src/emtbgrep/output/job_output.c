#include "emtbgrep/output/job_output.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/exit.h"
#include "system/bsd.h"

enum note_kind {
    NOTE_MESSAGE,
    NOTE_HINT,
    NOTE_SEPARATOR_BEGINS,
    NOTE_SEPARATOR_ENDS
};

/* Something to do between two bytes of the output. */
struct note {
    size_t position;
    enum note_kind kind;
    char *message;
};

static void pass_on(struct destination *destination, const char *bytes, size_t length)
{
    if (!destination->dropping)
        stdout_buffer_write(&destination->out, bytes, length);
}

static void carry_out(struct destination *destination, const struct note *note)
{
    if (note->kind == NOTE_SEPARATOR_BEGINS || note->kind == NOTE_SEPARATOR_ENDS) {
        destination->dropping = !destination->has_group;
        destination->has_group = true;
    } else if (note->kind == NOTE_MESSAGE || !destination->has_hint) {
        destination->has_hint |= note->kind == NOTE_HINT;
        stdout_buffer_flush(&destination->out);
        warnx("%s", note->message);
    }
}

static void deliver(struct output *output)
{
    size_t done = 0;
    for (size_t i = 0; i < output->notes.count; i++) {
        const struct note *note = &output->notes.items[i];
        if (note->position > done)
            pass_on(output->destination, output->bytes + done, note->position - done);
        done = note->position;
        carry_out(output->destination, note);
        free(note->message);
    }
    if (output->length > done)
        pass_on(output->destination, output->bytes + done, output->length - done);
    output->delivered += output->length;
    output->length = output->notes.count = 0;
}

/* Makes room for more than length bytes, unless the output should be delivered instead. */
static bool grow(struct output *output, size_t length)
{
    struct destination *destination = output->destination;
    size_t capacity = output->capacity ? 2 * output->capacity : destination->buffer_size / 16 + 1;
    if (capacity <= output->length + length)
        capacity = output->length + length + 1;
    size_t added = capacity - output->capacity;
    if (pipeline_is_turn(destination->pipeline, output->slot)
            ? output->length + length >= destination->buffer_size
            : destination->held + added > destination->budget)
        return false;
    destination->held += added;
    output->bytes = cli_allocated(realloc(output->bytes, capacity));
    output->capacity = capacity;
    return true;
}

void output_append_slowly(struct output *output, const char *bytes, size_t length)
{
    if (!grow(output, length)) {
        pipeline_await_turn(output->destination->pipeline, output->slot);
        deliver(output);
    }
    if (length < output->capacity - output->length) {
        memcpy(output->bytes + output->length, bytes, length);
        output->length += length;
    } else {
        pass_on(output->destination, bytes, length);
        output->delivered += length;
    }
}

/* The eight decimal digits of a number under 10^8, as bytes from 0 to 9, the first in the lowest.
 * Each step halves every field with one multiplication in place of a division. */
static uint64_t eight_digits(uint64_t number)
{
    uint64_t fours = number / 10000 | number % 10000 << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007F0000007F;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
    return tens | (twos - 10 * tens) << 8;
}

static void append_digits(struct output *output, uint64_t digits, size_t count)
{
    uint64_t text = (digits | 0x3030303030303030) >> 8 * (8 - count);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    text = __builtin_bswap64(text);
#endif
    if (sizeof text < output->capacity - output->length) {
        memcpy(output->bytes + output->length, &text, sizeof text);
        output->length += count;
    } else {
        char bytes[sizeof text];
        memcpy(bytes, &text, sizeof text);
        output_append(output, bytes, count);
    }
}

void output_number(struct output *output, uint64_t number, size_t width)
{
    uint64_t later[2];
    size_t parts = 0;
    for (; number >= 100000000; number /= 100000000)
        later[parts++] = number % 100000000;
    uint64_t digits = eight_digits(number);
    size_t count = digits ? 8 - (size_t)__builtin_ctzll(digits) / 8 : 1;
    for (; width > count + 8 * parts; width--)
        output_byte(output, ' ');
    append_digits(output, digits, count);
    while (parts > 0)
        append_digits(output, eight_digits(later[--parts]), 8);
}

uint64_t output_position(const struct output *output)
{
    return output->delivered + output->length;
}

static struct note *add_note(struct output *output, enum note_kind kind)
{
    PUSH(output->notes, (struct note){output->length, kind, NULL});
    return &output->notes.items[output->notes.count - 1];
}

void output_begin_separator(struct output *output)
{
    if (!output->has_group)
        add_note(output, NOTE_SEPARATOR_BEGINS);
}

void output_end_separator(struct output *output)
{
    if (!output->has_group)
        add_note(output, NOTE_SEPARATOR_ENDS);
    output->has_group = true;
}

void output_skip_separator(struct output *output)
{
    output_begin_separator(output);
    output_end_separator(output);
}

static char *about(const char *name, const char *message)
{
    char *text;
    if (asprintf(&text, "%s: %s", name, message) < 0)
        cli_fail_memory();
    return text;
}

void output_message(struct output *output, const char *name, const char *message)
{
    add_note(output, NOTE_MESSAGE)->message = about(name, message);
}

void output_hint(struct output *output, const char *name, const char *message)
{
    add_note(output, NOTE_HINT)->message = about(name, message);
}

void output_flush(struct output *output)
{
    if (pipeline_is_turn(output->destination->pipeline, output->slot)) {
        deliver(output);
        stdout_buffer_flush(&output->destination->out);
    }
}

void output_finish(struct output *output)
{
    deliver(output);
    if (output->capacity > 0)
        output->destination->held -= output->capacity;
    free(output->bytes);
    free(output->notes.items);
}
