#include "constructions/subsets.h"

#include <string.h>

static bool has_conditions(const struct linearized *pattern)
{
    for (size_t id = 0; id < pattern->tree->node_count; id++)
        if (is_conditional(pattern->nulls.of_node[id]))
            return true;
    return false;
}

struct letter_finder {
    struct subsets *subsets;
    struct numbering signatures; /* a letter's side, and the sets that hold it */
    uint8_t *signature;
    uint32_t *letter_of_symbol; /* plus 1 */
};

/* The letter of a character, and in *last the end of the characters that share its symbol. */
static uint32_t letter_of(struct letter_finder *finder, uint32_t code, uint32_t *last)
{
    struct subsets *subsets = finder->subsets;
    const struct linearized *pattern = subsets->automaton->pattern;
    const struct alphabet *alphabet = &subsets->alphabet;
    uint32_t symbol = *last = code;
    if (alphabet->utf8 && code >= ASCII_COUNT) {
        const struct segment *segment = &alphabet->segments[emtb_alphabet_segment(alphabet, code)];
        symbol = segment->symbol;
        *last = segment[1].first - 1;
    }
    if (finder->letter_of_symbol[symbol] == 0) {
        const size_t set_count = pattern->tree->sets.count;
        emtb_spend(pattern->space, 6 * set_count);
        memset(finder->signature, 0, set_count / 8 + 2);
        finder->signature[0] = alphabet->sides[symbol];
        for (size_t set = 0; set < set_count; set++)
            finder->signature[1 + set / 8] |=
                (uint8_t)(bit_test(symbols_of_set(alphabet, set), symbol) << set % 8);
        const uint32_t letter =
            emtb_number(pattern->space, &finder->signatures, finder->signature, set_count / 8 + 2);
        if (letter == subsets->letters.count)
            PUSH(&pattern->space->arena, subsets->letters,
                 (struct letter){code, symbol, (enum side)alphabet->sides[symbol]});
        finder->letter_of_symbol[symbol] = letter + 1;
    }
    return finder->letter_of_symbol[symbol] - 1;
}

static void add_spans(struct letter_finder *finder, uint32_t first, uint32_t end)
{
    struct subsets *subsets = finder->subsets;
    for (uint32_t last = 0; first <= end; first = last + 1) {
        const uint32_t letter = letter_of(finder, first, &last);
        last = last < end ? last : end;
        struct letter_span *spans = subsets->spans.items;
        const size_t count = subsets->spans.count;
        if (count > 0 && spans[count - 1].letter == letter &&
            spans[count - 1].characters.last + 1 == first)
            spans[count - 1].characters.last = last;
        else
            PUSH(&subsets->automaton->pattern->space->arena, subsets->spans,
                 (struct letter_span){{first, last}, letter});
    }
}

static void find_letters(struct subsets *subsets)
{
    static const struct interval easiest[] = {{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'!', '~'}};
    static const struct interval order[] = {
        {' ', '~'},
        {0xA0, FIRST_SURROGATE - 1},
        {LAST_SURROGATE + 1, MAX_CODE_POINT},
        {0, '\n' - 1},
        {'\n' + 1, 31},
        {MAX_ASCII, 0x9F},
        {INVALID_BYTE, INVALID_BYTE},
    };
    const struct linearized *pattern = subsets->automaton->pattern;
    struct arena *arena = &pattern->space->arena;
    struct letter_finder finder = {
        .subsets = subsets,
        .signature = NEW(arena, uint8_t, pattern->tree->sets.count / 8 + 2),
        .letter_of_symbol = NEW(arena, uint32_t, subsets->alphabet.symbol_count),
    };
    for (size_t i = 0; i < COUNT_OF(easiest); i++)
        add_spans(&finder, easiest[i].first, easiest[i].last);
    subsets->spans.count = 0;
    const uint32_t top = last_character(pattern->tree->utf8);
    for (size_t i = 0; i < COUNT_OF(order); i++)
        add_spans(&finder, order[i].first, order[i].last < top ? order[i].last : top);
}

/* The key is the side, then the states in order. */
static uint32_t number_key(struct subsets *subsets, size_t state_count)
{
    struct workspace *space = subsets->automaton->pattern->space;
    const uint32_t number =
        emtb_number(space, &subsets->numbering, subsets->key, (state_count + 1) * sizeof(uint32_t));
    if (number == subsets->rows.count)
        PUSH(&space->arena, subsets->rows, NULL);
    return number;
}

struct subsets *emtb_subsets(const struct automaton *positions)
{
    const struct linearized *pattern = positions->pattern;
    struct arena *arena = &pattern->space->arena;
    struct subsets *subsets = NEW(arena, struct subsets, 1);
    subsets->automaton = positions;
    subsets->alphabet = emtb_alphabet(arena, pattern->tree, has_conditions(pattern));
    find_letters(subsets);
    for (size_t side = 0; side < SIDE_COUNT; side++)
        subsets->reached[side] = NEW(arena, uint64_t, words_for(positions->state_count));
    subsets->key = NEW(arena, uint32_t, positions->state_count + 1);
    subsets->key[0] = SIDE_EDGE;
    subsets->key[1] = 0;
    (void)number_key(subsets, 1);
    return subsets;
}

struct subset emtb_subset(const struct subsets *subsets, uint32_t number)
{
    const struct numbered key = subsets->numbering.keys.items[number];
    const uint32_t *words = key.bytes;
    return (struct subset){(enum side)words[0], words + 1, key.length / sizeof *words - 1};
}

/* Fills subsets->reached with the positions that may come next, for each side that they may be. */
static void reach(struct subsets *subsets, struct subset subset)
{
    const struct automaton *automaton = subsets->automaton;
    for (enum side side = SIDE_WORD; side < SIDE_COUNT; side++) {
        memset(subsets->reached[side], 0, words_for(automaton->state_count) * sizeof(uint64_t));
        for (size_t i = 0; i < subset.count; i++) {
            const struct state *state = &automaton->states[subset.states[i]];
            emtb_spend(automaton->pattern->space, 1 + state->transition_count);
            for (size_t t = 0; t < state->transition_count; t++)
                if (holds(state->transitions[t].when, context_of(subset.before, side)))
                    bit_set(subsets->reached[side], state->transitions[t].to);
        }
    }
}

static uint32_t read_letter(struct subsets *subsets, size_t letter)
{
    const enum side side = subsets->letters.items[letter].side;
    const size_t words = words_for(subsets->automaton->state_count);
    size_t count = 0;
    size_t steps = words;
    for (size_t w = 0; w < words; w++) {
        for (uint64_t bits = subsets->reached[side][w]; bits; bits &= bits - 1, steps += 2) {
            const size_t position = 64 * w + lowest_bit(bits);
            if (reads_letter(subsets, position, letter))
                subsets->key[++count] = (uint32_t)position;
        }
    }
    emtb_spend(subsets->automaton->pattern->space, steps);
    subsets->key[0] = side;
    return number_key(subsets, count);
}

const uint32_t *emtb_subset_row(struct subsets *subsets, uint32_t number)
{
    if (!subsets->rows.items[number]) {
        struct arena *arena = &subsets->automaton->pattern->space->arena;
        uint32_t *row = NEW(arena, uint32_t, subsets->letters.count);
        reach(subsets, emtb_subset(subsets, number));
        for (size_t letter = 0; letter < subsets->letters.count; letter++)
            row[letter] = read_letter(subsets, letter);
        subsets->rows.items[number] = row;
    }
    return subsets->rows.items[number];
}
