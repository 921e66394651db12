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

void output_number(struct output *output, uint64_t number, size_t width)
{
    char spare[20];
    size_t length = 1;
    for (uint64_t power = 10; length < sizeof spare && number >= power; power *= 10)
        length++;
    for (; width > length; width--)
        output_byte(output, ' ');

    /* Digits go straight to the buffer if they fit: copying them just after writing them stalls. */
    bool fits = length < output->capacity - output->length;
    char *digits = fits ? output->bytes + output->length : spare;
    for (size_t i = length; i-- > 0; number /= 10)
        digits[i] = (char)('0' + number % 10);
    if (fits)
        output->length += length;
    else
        output_append_slowly(output, spare, length);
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
