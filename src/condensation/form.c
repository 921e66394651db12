#include "condensation/form.h"

#include <string.h>

#include "base/bits.h"

enum {
    HUGE_COUNT = 1 << 30,
    LONGEST_PERIOD = 8, /* in factors */
    STEPS_PER_FORM = 12
};

const struct form emtb_empty_word_form = {.kind = FORM_EMPTY_WORD};
const struct form emtb_no_word_form = {.kind = FORM_GROUP,
                                       .nesting = 1,
                                       .length = 4,
                                       .factors = 1,
                                       .first = &emtb_empty_word_form,
                                       .text = "(?_"};

static uint32_t capped(uint64_t count)
{
    return count < HUGE_COUNT ? (uint32_t)count : HUGE_COUNT;
}

static bool is_atom(const struct form *form)
{
    return form->kind == FORM_TEXT || form->kind == FORM_GROUP;
}

static size_t nesting_within(const struct form *whole, const struct form *part)
{
    const bool grouped = whole->kind == FORM_GROUP ||
                         (whole->kind == FORM_REPEAT && !is_atom(part)) ||
                         (whole->kind == FORM_PRODUCT && part->kind >= FORM_UNION);
    return smaller(part->nesting + (size_t)grouped, UINT16_MAX);
}

static const struct form *keep(struct workspace *space, struct form form)
{
    if (form.first)
        form.nesting = (uint16_t)nesting_within(&form, form.first);
    if (form.kind == FORM_PRODUCT || form.kind == FORM_UNION)
        form.nesting = (uint16_t)larger(form.nesting, nesting_within(&form, form.rest));
    emtb_spend(space, STEPS_PER_FORM);
    struct form *kept = NEW(&space->arena, struct form, 1);
    *kept = form;
    return kept;
}

const struct form *emtb_form_text(struct workspace *space, const char *text, size_t positions)
{
    return keep(space, (struct form){FORM_TEXT, .length = capped(strlen(text)), capped(positions),
                                     1, .text = text});
}

const struct form *emtb_form_group(struct workspace *space, const char *opening,
                                   const struct form *contents)
{
    return keep(space,
                (struct form){FORM_GROUP, .length = capped(strlen(opening) + contents->length + 1),
                              contents->positions, 1, contents, .text = opening});
}

/* ---- Repeats ---- */

static uint64_t length_as_atom(const struct form *form)
{
    return form->length + (is_atom(form) ? 0 : 2);
}

/* As in a{3}, a{,3} and a{2,3}. */
static uint64_t length_with_count(const struct form *body, uint32_t min, uint32_t max)
{
    const size_t low = min == max ? 0 : min == 0 ? 1 : count_digits(min) + 1;
    return length_as_atom(body) + low + count_digits(max) + 2;
}

/* As in aaa?. */
static uint64_t length_in_copies(const struct form *body, uint32_t min, uint32_t max)
{
    return (uint64_t)min * length_as_factor(body) + (max - min) * (length_as_atom(body) + 1);
}

static bool takes_count(const struct form *body, uint32_t min, uint32_t max)
{
    return length_with_count(body, min, max) < length_in_copies(body, min, max);
}

static const struct form *repeat(struct workspace *space, const struct form *body, uint32_t min,
                                 uint32_t max)
{
    const bool counted = takes_count(body, min, max);
    const uint64_t length = (counted ? length_with_count : length_in_copies)(body, min, max);
    const uint64_t factors = counted ? 1 : (uint64_t)min * body->factors + (max - min);
    return keep(space, (struct form){FORM_REPEAT, .length = capped(length),
                                     capped((uint64_t)max * body->positions), capped(factors), body,
                                     .min = min, .max = max});
}

const struct form *emtb_form_optional(struct workspace *space, const struct form *form)
{
    if (form->kind == FORM_OR_EMPTY)
        form = form->first;
    if (form->kind == FORM_REPEAT && form->min <= 1)
        return repeat(space, form->first, 0, form->max);
    return repeat(space, form, 0, 1);
}

/* ---- Unions ---- */

static const struct form *without_empty_branch(const struct form *form)
{
    return form->kind == FORM_EMPTY_WORD ? NULL : form->kind == FORM_OR_EMPTY ? form->first : form;
}

const struct form *emtb_form_union(struct workspace *space, const struct form *one,
                                   const struct form *other)
{
    const struct form *first = without_empty_branch(one);
    const struct form *rest = without_empty_branch(other);
    const struct form *both = first ? first : rest;
    if (first && rest)
        both =
            keep(space,
                 (struct form){FORM_UNION, .length = capped(first->length + 1ULL + rest->length),
                               capped(first->positions + rest->positions), 1, first, .rest = rest});
    if (!both || (first == one && rest == other))
        return both ? both : &emtb_empty_word_form;
    return keep(space, (struct form){FORM_OR_EMPTY, .length = capped(both->length + 1),
                                     both->positions, 1, .first = both});
}

/* ---- Products ---- */

static const struct form *first_factor(const struct form *form)
{
    return form->kind == FORM_PRODUCT ? form->first : form;
}

static const struct form *other_factors(const struct form *form)
{
    return form->kind == FORM_PRODUCT ? form->rest : &emtb_empty_word_form;
}

static bool are_equal(const struct form *one, const struct form *other)
{
    for (; one != other; one = one->rest, other = other->rest) {
        if (one->kind != other->kind || one->length != other->length || one->length == HUGE_COUNT ||
            (one->first && !are_equal(one->first, other->first)))
            return false;
        if (is_atom(one))
            return strcmp(one->text, other->text) == 0;
        if (one->kind == FORM_REPEAT)
            return one->min == other->min && one->max == other->max;
        if (one->kind == FORM_OR_EMPTY)
            break;
    }
    return true;
}

static const struct form *put_before(struct workspace *space, const struct form *factor,
                                     const struct form *rest)
{
    if (rest->kind == FORM_EMPTY_WORD)
        return factor;
    return keep(space,
                (struct form){FORM_PRODUCT,
                              .length = capped(length_as_factor(factor) + length_as_factor(rest)),
                              capped(factor->positions + rest->positions),
                              capped(factor->factors + rest->factors), factor, .rest = rest});
}

/* Any factor can be seen as a repeat, of itself once. */
static struct form as_repeat(const struct form *factor)
{
    return factor->kind == FORM_REPEAT ? *factor
                                       : (struct form){.first = factor, .min = 1, .max = 1};
}

/* What follows the first factors of the form, if they are those given; otherwise NULL. */
static const struct form *after_factors(const struct form *form, const struct form *const *factors,
                                        size_t count)
{
    for (size_t k = 0; k < count; k++, form = other_factors(form))
        if (!are_equal(first_factor(form), factors[k]))
            return NULL;
    return form;
}

static const struct form *join_before(struct workspace *space, const struct form *factor,
                                      const struct form *rest);

/* Finds ab before ab or (ab){2}, where a is the factor. Returns NULL if there is no such thing. */
static const struct form *join_period(struct workspace *space, const struct form *factor,
                                      const struct form *rest)
{
    const struct form *period[LONGEST_PERIOD] = {factor};
    for (size_t count = 2; count <= LONGEST_PERIOD && rest->kind == FORM_PRODUCT; count++) {
        period[count - 1] = rest->first;
        rest = rest->rest;
        const struct form *next = first_factor(rest);
        if (next->kind == FORM_REPEAT && next->max < MAX_REPEAT_COUNT &&
            after_factors(next->first, period, count) == &emtb_empty_word_form)
            return join_before(space, repeat(space, next->first, next->min + 1, next->max + 1),
                               other_factors(rest));
        const struct form *after = after_factors(rest, period, count);
        if (after) {
            const struct form *body = &emtb_empty_word_form;
            while (count > 0)
                body = put_before(space, period[--count], body);
            return join_before(space, repeat(space, body, 2, 2), after);
        }
    }
    return NULL;
}

static const struct form *join_before(struct workspace *space, const struct form *factor,
                                      const struct form *rest)
{
    const struct form one = as_repeat(factor);
    const struct form next = as_repeat(first_factor(rest));
    emtb_spend(space, LONGEST_PERIOD);
    if (one.max + next.max <= MAX_REPEAT_COUNT && are_equal(one.first, next.first))
        return join_before(space, repeat(space, one.first, one.min + next.min, one.max + next.max),
                           other_factors(rest));
    const struct form *joined = join_period(space, factor, rest);
    return joined ? joined : put_before(space, factor, rest);
}

typedef const struct form *factor_adder(struct workspace *space, const struct form *factor,
                                        const struct form *rest);

static const struct form *concatenate(struct workspace *space, const struct form *one,
                                      const struct form *other, factor_adder *add)
{
    if (one->kind == FORM_EMPTY_WORD)
        return other;
    one = one->kind == FORM_OR_EMPTY ? emtb_form_optional(space, one) : one;
    other = other->kind == FORM_OR_EMPTY ? emtb_form_optional(space, other) : other;
    LIST(const struct form *) factors = {0};
    for (; one->kind == FORM_PRODUCT; one = one->rest)
        PUSH(&space->arena, factors, one->first);
    other = add(space, one, other);
    while (factors.count > 0)
        other = add(space, factors.items[--factors.count], other);
    return other;
}

const struct form *emtb_form_product(struct workspace *space, const struct form *one,
                                     const struct form *other)
{
    return concatenate(space, one, other, join_before);
}

const struct form *emtb_form_row(struct workspace *space, const struct form *one,
                                 const struct form *other)
{
    return concatenate(space, one, other, put_before);
}

/* ---- Writing ---- */

static void write_within(struct writer *out, const struct form *form, bool grouped)
{
    emtb_write(out, grouped ? "(" : "");
    emtb_write_form(out, form);
    emtb_write(out, grouped ? ")" : "");
}

static void write_factor(struct writer *out, const struct form *form)
{
    write_within(out, form, length_as_factor(form) > form->length);
}

static void write_repeat(struct writer *out, const struct form *body, uint32_t min, uint32_t max)
{
    if (takes_count(body, min, max)) {
        write_within(out, body, !is_atom(body));
        emtb_write(out, "{");
        if (min > 0 && min < max)
            emtb_write_format(out, "%u", min);
        emtb_write_format(out, "%s%u}", min < max ? "," : "", max);
        return;
    }
    for (uint32_t copy = 0; copy < min; copy++)
        write_factor(out, body);
    for (uint32_t copy = min; copy < max; copy++) {
        write_within(out, body, !is_atom(body));
        emtb_write(out, "?");
    }
}

void emtb_write_form(struct writer *out, const struct form *form)
{
    emtb_writer_expect(out, form->length);
    for (; form->kind == FORM_UNION; form = form->rest) {
        emtb_write_form(out, form->first);
        emtb_write(out, "|");
    }
    if (form->kind == FORM_PRODUCT) {
        for (; form->kind != FORM_EMPTY_WORD; form = other_factors(form))
            write_factor(out, first_factor(form));
    } else if (form->kind == FORM_REPEAT) {
        write_repeat(out, form->first, form->min, form->max);
    } else if (form->kind == FORM_OR_EMPTY) {
        emtb_write_form(out, form->first);
        emtb_write(out, "|");
    } else if (is_atom(form)) {
        emtb_write(out, form->text);
        if (form->first) {
            emtb_write_form(out, form->first);
            emtb_write(out, ")");
        }
    }
}
