#include "condensation/condense.h"

#include <string.h>

#include "condensation/layout.h"
#include "condensation/minimal.h"
#include "condensation/shortest.h"

enum {
    USUAL_SEARCH_STEPS = 120000000,
    SEARCH_STEPS_PER_ORDERING_STEP = 8
};

static const char caseless_prefix[] = "(?i)";

static struct condenser *new_condenser(struct workspace *space)
{
    struct condenser *condenser = NEW(&space->arena, struct condenser, 1);
    condenser->space = space;
    condenser->search_steps = USUAL_SEARCH_STEPS;
    condenser->languages = emtb_languages(space);
    const emtb_options written = {.flags = space->options->flags & EMTB_BYTES};
    condenser->letters.speller = (struct speller){space, NOTATION_EMTB, !written.flags,
                                                  .words = emtb_dialect_words(&written)};
    return condenser;
}

/* ---- Words ---- */

static struct pattern_text folded(struct writer *scratch, struct pattern_text word, bool utf8)
{
    scratch->length = 0;
    for (size_t at = 0; at < word.length;) {
        const struct character next = character_of(word, at, utf8);
        const bool has_case = utf8 || next.code <= MAX_ASCII;
        emtb_write_character(scratch, has_case ? emtb_fold(next.code) : next.code, utf8);
        at += next.length;
    }
    return (struct pattern_text){
        emtb_arena_copy(scratch->arena, scratch->bytes, scratch->length, 1), scratch->length};
}

/* Takes the character at *offset. */
static const struct form *next_form(struct condenser *condenser, struct pattern_text word,
                                    size_t *offset)
{
    const struct character next = character_of(word, *offset, condenser->letters.speller.utf8);
    *offset += next.length;
    return emtb_form_of_arcs(&condenser->letters, &(struct arc){.letter = next.code}, 1);
}

static struct pattern_size size_of_alternation(struct condenser *condenser)
{
    if (condenser->word_count == 0)
        return emtb_condensed_size(condenser, &emtb_no_word_form);
    struct pattern_size size = emtb_condensed_size(condenser, &emtb_empty_word_form);
    size.bytes += condenser->word_count - 1;
    for (size_t w = 0; w < condenser->word_count; w++)
        for (size_t at = 0; at < condenser->words[w].length; size.positions++)
            size.bytes += next_form(condenser, condenser->words[w], &at)->length;
    return size;
}

static const struct form *alternation(struct condenser *condenser)
{
    struct writer text = emtb_scratch_writer(condenser->space);
    for (size_t w = 0; w < condenser->word_count; w++) {
        emtb_write(&text, w > 0 ? "|" : "");
        for (size_t at = 0; at < condenser->words[w].length;)
            emtb_write_form(&text, next_form(condenser, condenser->words[w], &at));
    }
    return emtb_form_text(condenser->space, text.bytes, condenser->given.positions);
}

struct condenser *emtb_condenser_of_words(struct workspace *space, struct pattern_text *words,
                                          size_t count)
{
    struct condenser *condenser = new_condenser(space);
    const bool utf8 = condenser->letters.speller.utf8;
    condenser->letters.caseless = space->options->flags & EMTB_IGNORE_CASE;
    struct writer scratch = emtb_scratch_writer(space);
    for (size_t w = 0; condenser->letters.caseless && w < count; w++)
        words[w] = folded(&scratch, words[w], utf8);
    condenser->words = words;
    condenser->word_count = emtb_sort_words(words, count);
    condenser->language = emtb_language_of_words(condenser->languages, words, condenser->word_count,
                                                 utf8, MAX_POSITIONS);
    condenser->too_many_states = condenser->languages->count > MAX_POSITIONS;
    condenser->given = size_of_alternation(condenser);
    return condenser;
}

/* ---- Patterns ---- */

void emtb_refuse_loops(struct workspace *space, const struct node *node,
                       struct pattern_text pattern)
{
    if (node->kind == NODE_REPEAT && node->max == UNBOUNDED)
        emtb_fail(&space->failure, EMTB_ERROR_UNSUPPORTED,
                  node->source ? (size_t)(node->source - pattern.text) : 0,
                  "a loop cannot be condensed; give it a bound, as in {1,9}");
    for (size_t k = 0; k < node->child_count; k++)
        emtb_refuse_loops(space, node->children[k], pattern);
}

struct condenser *emtb_condenser_of_pattern(struct workspace *space, const struct tree *tree,
                                            struct pattern_text pattern)
{
    const emtb_options *options = space->options;
    struct automaton *positions = NEW(&space->arena, struct automaton, 1);
    *positions = emtb_position_automaton(emtb_linearize(space, tree));
    struct subsets *subsets = emtb_subsets(positions);

    struct condenser *condenser = new_condenser(space);
    condenser->letters.subsets = subsets;
    condenser->language = emtb_language_of_subsets(condenser->languages, subsets);
    condenser->given = (struct pattern_size){pattern.length, positions->state_count - 1};
    if (options->dialect == EMTB_DIALECT_DEFAULT && options->null_rule == EMTB_NULL_SPLIT &&
        !(options->flags & EMTB_IGNORE_CASE)) {
        struct writer text = emtb_scratch_writer(space);
        emtb_write_bytes(&text, pattern.text, pattern.length);
        condenser->pattern = emtb_form_text(space, text.bytes, condenser->given.positions);
    }
    return condenser;
}

/* ---- Results ---- */

static const struct form *lay_out_whole(struct condenser *condenser, size_t length_to_beat)
{
    const struct layout_request request = {
        false, condenser->search_steps / SEARCH_STEPS_PER_ORDERING_STEP, length_to_beat};
    return emtb_lay_out(condenser->languages, &condenser->letters, condenser->language, request);
}

const struct form *emtb_condense_to_ranges(struct condenser *condenser)
{
    if (condenser->too_many_states)
        return NULL;
    return condenser->language ? lay_out_whole(condenser, SIZE_MAX) : &emtb_no_word_form;
}

static bool fits(const struct form *form)
{
    return form->positions <= MAX_POSITIONS;
}

/* The other may be NULL. */
static const struct form *better_form(const struct form *one, const struct form *other)
{
    if (other && fits(one) != fits(other))
        return fits(one) ? one : other;
    return shorter_form(one, other);
}

const struct form *emtb_condense(struct condenser *condenser)
{
    if (!condenser->language)
        return shorter_form(&emtb_no_word_form, condenser->pattern);
    /* A search takes an alternation of plain strings without giving it positions. */
    if (condenser->too_many_states)
        return alternation(condenser);
    const struct form *best = emtb_shortest_form(condenser->languages, &condenser->letters,
                                                 condenser->language, condenser->search_steps);
    best = better_form(best, lay_out_whole(condenser, fits(best) ? best->length : SIZE_MAX));
    if (condenser->words &&
        (!fits(best) || condenser->given.bytes < emtb_condensed_size(condenser, best).bytes))
        return alternation(condenser);
    return better_form(best, condenser->pattern);
}

struct pattern_size emtb_condensed_size(const struct condenser *condenser, const struct form *form)
{
    return (struct pattern_size){form->length +
                                     (condenser->letters.caseless ? strlen(caseless_prefix) : 0),
                                 form->positions};
}

void emtb_write_condensed(const struct condenser *condenser, struct writer *out,
                          const struct form *form)
{
    emtb_write(out, condenser->letters.caseless ? caseless_prefix : "");
    emtb_write_form(out, form);
}
