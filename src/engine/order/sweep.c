#include "engine/order/sweep.h"

#include <stdlib.h>
#include <string.h>

enum {
    INSTRUCTION_COST = 6
};

static bool any_bits(const uint64_t *row, size_t first, size_t end)
{
    for (size_t w = first / 64; first < end; first = 64 * ++w)
        if (row[w] & bits_below(end - 64 * w) & ~(bit_at(first) - 1))
            return true;
    return false;
}

uint32_t emtb_past_any_test(const struct sweep *sweep, const struct instruction *test,
                            struct place place, size_t at)
{
    if (test->kind != DO_LOOK)
        return past_test(sweep->order, test, place);
    return look_holds(sweep, test, at) ? test->next : test->other;
}

static void count_work(const struct sweep *sweep)
{
    const struct number_range instructions = sweep->body->instructions;
    *sweep->work += INSTRUCTION_COST * (uint64_t)(instructions.end - instructions.first) +
                    row_words(sweep->body);
}

void emtb_flag_live(const struct sweep *sweep, size_t at, const uint64_t *row, bool may_end)
{
    const struct body *body = sweep->body;
    const struct instruction *instructions = sweep->order->instructions;
    const struct place place = place_at(sweep->order, sweep->subject, at);
    struct flags *flags = sweep->flags;
    if (flags->body == body && flags->row == row[0] && flags->place.before == place.before &&
        flags->place.after == place.after && flags->place.at_end == place.at_end &&
        flags->may_end == may_end) {
        *sweep->work += INSTRUCTION_COST;
        return;
    }
    bool *live = flags->of_instruction;
    *flags = (struct flags){live, body->looks || row_words(body) > 1 ? NULL : body, row[0], place,
                            may_end};
    live[FAILED] = false;
    for (uint32_t pc = body->instructions.first, end = body->instructions.end; pc < end; pc++) {
        const struct instruction *instruction = &instructions[pc];
        if (instruction->kind == DO_READ)
            live[pc] = bit_test(row, instruction->position - body->positions.first);
        else if (instruction->kind == DO_ACCEPT)
            live[pc] = may_end;
        else if (is_test(instruction))
            live[pc] = live[emtb_past_any_test(sweep, instruction, place, at)];
        else
            live[pc] = live[instruction->next] | live[instruction->other];
    }
    count_work(sweep);
}

void emtb_row_back(const struct sweep *sweep, uint64_t *row, uint32_t symbol)
{
    const struct body *body = sweep->body;
    const size_t words = row_words(body);
    /* The shift moves each repeat's last position onto the one before it, or out of the row. */
    bool before_row = row[0] & 1;
    for (size_t w = 0; w < words; w++)
        row[w] = row[w] >> 1 | (w + 1 < words ? row[w + 1] << 63 : 0);
    for (uint32_t pc = body->instructions.end; pc-- > body->instructions.first;) {
        const struct instruction *read = &sweep->order->instructions[pc];
        if (read->kind != DO_READ)
            continue;
        const size_t first = read->position - body->positions.first;
        const size_t end = first + positions_read(read);
        if (!set_has(sweep->order, read->value, symbol)) {
            fill_bits(row, first, end, false);
        } else if (is_flagged(sweep, read->next)) {
            fill_bits(row, first + read->min - 1, end, true);
        } else {
            const bool loops =
                read->max == NO_MAX && (end > 1 ? bit_test(row, end - 2) : before_row);
            fill_bits(row, end - 1, end, loops);
        }
    }
    count_work(sweep);
}

/* Flags the instructions that paths reach at the place. Returns whether one accepts. */
static bool flag_reached(const struct sweep *sweep, struct place place, size_t at,
                         const uint64_t *row, bool enter)
{
    const struct body *body = sweep->body;
    const struct number_range own = body->instructions;
    const struct instruction *instructions = sweep->order->instructions;
    bool *reached = sweep->flags->of_instruction;
    sweep->flags->body = NULL;
    memset(reached + own.first, false, own.end - own.first);
    reached[body->entry] = enter;
    for (const struct instruction *read = instructions + own.first; read < instructions + own.end;
         read++) {
        const size_t first = read->position - body->positions.first;
        if (read->kind == DO_READ &&
            any_bits(row, first + read->min - 1, first + positions_read(read)))
            reached[read->next] = true;
    }
    bool accepts = false;
    for (uint32_t pc = own.end; pc-- > own.first;) {
        const struct instruction *instruction = &instructions[pc];
        if (!reached[pc] || instruction->kind == DO_READ)
            continue;
        accepts |= instruction->kind == DO_ACCEPT;
        if (is_test(instruction))
            reached[emtb_past_any_test(sweep, instruction, place, at)] = true;
        else
            reached[instruction->next] = reached[instruction->other] = true;
    }
    count_work(sweep);
    return accepts;
}

bool emtb_row_on(const struct sweep *sweep, size_t at, uint64_t *row, bool enter)
{
    const struct body *body = sweep->body;
    const struct place place = place_at(sweep->order, sweep->subject, at);
    const bool accepts = flag_reached(sweep, place, at, row, enter);
    /* The shift moves each repeat's last position onto the one after it, which the row has room
     * for. */
    for (size_t w = row_words(body); w-- > 0;)
        row[w] = row[w] << 1 | (w > 0 ? row[w - 1] >> 63 : 0);
    for (uint32_t pc = body->instructions.first; pc < body->instructions.end; pc++) {
        const struct instruction *read = &sweep->order->instructions[pc];
        if (read->kind != DO_READ)
            continue;
        const size_t first = read->position - body->positions.first;
        const size_t end = first + positions_read(read);
        if (!reads_symbol(sweep->order, read->value, place.after)) {
            fill_bits(row, first, end, false);
            continue;
        }
        fill_bits(row, first, first + 1, is_flagged(sweep, pc));
        if (read->max == NO_MAX && bit_test(row, end))
            bit_set(row, end - 1);
    }
    bit_clear(row, body->positions.end - body->positions.first);
    return accepts;
}

static void sweep_ahead(const struct sweep *sweep, uint64_t *bits, uint64_t *row)
{
    for (size_t at = sweep->subject.length;;) {
        emtb_flag_live(sweep, at, row, true);
        if (is_flagged(sweep, sweep->body->entry))
            bit_set(bits, at);
        if (at == 0)
            return;
        const struct symbol symbol = symbol_before(sweep->order, sweep->subject, at);
        emtb_row_back(sweep, row, symbol.value);
        at -= symbol.length;
    }
}

static void sweep_behind(const struct sweep *sweep, uint64_t *bits, uint64_t *row)
{
    for (size_t at = 0;; at += symbol_after(sweep->order, sweep->subject, at).length) {
        if (emtb_row_on(sweep, at, row, true))
            bit_set(bits, at);
        if (at == sweep->subject.length)
            return;
    }
}

static bool find_truth(const struct sweep *sweep, struct truth *truth)
{
    const size_t words = words_for(sweep->subject.length + 1);
    const size_t needed = words + row_words(sweep->body);
    if (needed > truth->capacity) {
        free(truth->bits);
        truth->bits = malloc(needed * sizeof *truth->bits);
        truth->capacity = truth->bits ? needed : 0;
    }
    if (!truth->bits)
        return false;
    memset(truth->bits, 0, needed * sizeof *truth->bits);
    (sweep->body->behind ? sweep_behind : sweep_ahead)(sweep, truth->bits, truth->bits + words);
    truth->subject_number = sweep->truths->subject_number;
    return true;
}

bool emtb_find_truths(const struct sweep *sweep)
{
    struct truths *truths = sweep->truths;
    if (!sweep->body->looks)
        return true;
    if (!truths->by_body)
        truths->by_body = calloc(sweep->order->inner_count, sizeof *truths->by_body);
    if (!truths->by_body)
        return false;
    for (size_t b = sweep->body->inner.first; b < sweep->body->inner.end; b++) {
        struct truth *truth = &truths->by_body[b];
        struct sweep inner = *sweep;
        inner.body = &sweep->order->inner[b];
        if ((!truth->bits || truth->subject_number != truths->subject_number) &&
            !find_truth(&inner, truth))
            return false;
    }
    return true;
}

void emtb_truths_free(struct truths *truths, const struct order *order)
{
    for (size_t b = 0; truths->by_body && b < order->inner_count; b++)
        free(truths->by_body[b].bits);
    free(truths->by_body);
    truths->by_body = NULL;
}
