#include "automata/alphabet.h"

#include <stdlib.h>

enum {
    END_OF_CHARACTERS = INVALID_BYTE + 1
};

/* The segments in a set, or those outside it if they are fewer. Either divides the segments the
 * same way, and the fewer keep a pattern of many negated characters from taking quadratic time. */
struct segment_choice {
    uint32_t *segments;
    size_t count;
    bool inverted;
};

/* A partition of the segments, refined by one choice after another. */
struct part {
    uint32_t size;
    uint32_t moves_to;   /* in the round last seen; the next free part when this one is free */
    uint32_t round_seen; /* from 1 */
};

struct partition {
    struct part *parts;
    uint32_t free;
    uint32_t round;
};

size_t emtb_alphabet_segment(const struct alphabet *alphabet, uint32_t code)
{
    size_t low = 0;
    for (size_t count = alphabet->segment_count + 1; count > 1; count -= count / 2)
        if (alphabet->segments[low + count / 2].first <= code)
            low += count / 2;
    return low;
}

static int compare_segments(const void *one, const void *other)
{
    const uint32_t a = ((const struct segment *)one)->first;
    const uint32_t b = ((const struct segment *)other)->first;
    return (a > b) - (a < b);
}

static void cut_segments(struct arena *arena, struct alphabet *alphabet, const struct charset *sets,
                         size_t set_count)
{
    size_t count = 2;
    for (size_t s = 0; s < set_count; s++)
        count += 2 * sets[s].count;
    struct segment *cuts = NEW(arena, struct segment, count);
    count = 0;
    cuts[count++].first = ASCII_COUNT;
    for (size_t s = 0; s < set_count; s++) {
        for (size_t i = 0; i < sets[s].count; i++) {
            const struct interval interval = sets[s].intervals[i];
            if (interval.first > ASCII_COUNT)
                cuts[count++].first = interval.first;
            if (interval.last >= ASCII_COUNT)
                cuts[count++].first = interval.last + 1;
        }
    }
    cuts[count++].first = END_OF_CHARACTERS;
    qsort(cuts, count, sizeof *cuts, compare_segments);

    size_t last = 0;
    for (size_t i = 1; i < count; i++)
        if (cuts[i].first != cuts[last].first)
            cuts[++last] = cuts[i];
    alphabet->segments = cuts;
    alphabet->segment_count = last;
}

static void select_between(struct segment_choice *choice, size_t from, size_t to)
{
    for (size_t segment = from; segment < to; segment++)
        choice->segments[choice->count++] = (uint32_t)segment;
}

/* The segment that starts at the code, looked for from the one found before. */
static size_t segment_from(const struct alphabet *alphabet, size_t before, uint32_t code)
{
    for (size_t s = before; s < before + 4 && s <= alphabet->segment_count; s++)
        if (alphabet->segments[s].first >= code)
            return s;
    return emtb_alphabet_segment(alphabet, code);
}

static void select_segments(const struct alphabet *alphabet, struct charset set,
                            struct segment_choice *choice)
{
    size_t inside = 0;
    for (size_t i = 0, end = 0; i < set.count; i++) {
        const size_t start = segment_from(alphabet, end, set.intervals[i].first);
        end = segment_from(alphabet, start, set.intervals[i].last + 1);
        inside += end - start;
    }
    choice->count = 0;
    choice->inverted = 2 * inside > alphabet->segment_count;
    size_t end = 0;
    for (size_t i = 0; i < set.count; i++) {
        const size_t start = segment_from(alphabet, end, set.intervals[i].first);
        if (choice->inverted)
            select_between(choice, end, start);
        end = segment_from(alphabet, start, set.intervals[i].last + 1);
        if (!choice->inverted)
            select_between(choice, start, end);
    }
    if (choice->inverted)
        select_between(choice, end, alphabet->segment_count);
}

static void refine(struct partition *partition, struct segment *segments,
                   const struct segment_choice *choice)
{
    struct part *parts = partition->parts;
    partition->round++;
    for (size_t i = 0; i < choice->count; i++) {
        uint32_t *symbol = &segments[choice->segments[i]].symbol;
        const uint32_t old = *symbol;
        if (parts[old].round_seen != partition->round) {
            parts[old].round_seen = partition->round;
            parts[old].moves_to = partition->free;
            partition->free = parts[partition->free].moves_to;
        }
        *symbol = parts[old].moves_to;
        parts[*symbol].size++;
        if (--parts[old].size == 0) {
            parts[old].moves_to = partition->free;
            partition->free = old;
        }
    }
}

static void name_symbols(struct arena *arena, struct alphabet *alphabet, const struct charset *sets,
                         size_t set_count, struct segment_choice *choice)
{
    const size_t count = alphabet->segment_count;
    struct partition partition = {NEW(arena, struct part, count + 1), 1, 0};
    partition.parts[0].size = (uint32_t)count;
    for (uint32_t p = 1; p <= count; p++)
        partition.parts[p].moves_to = p + 1;
    for (size_t s = 0; s < set_count; s++) {
        select_segments(alphabet, sets[s], choice);
        refine(&partition, alphabet->segments, choice);
    }

    uint32_t *names = NEW(arena, uint32_t, count + 1);
    for (size_t i = 0; i < count; i++) {
        struct segment *segment = &alphabet->segments[i];
        if (names[segment->symbol] == 0) {
            alphabet->examples[alphabet->symbol_count] = segment->first;
            names[segment->symbol] = (uint32_t)alphabet->symbol_count++;
        }
        segment->symbol = names[segment->symbol];
    }
}

static void list_members(const struct alphabet *alphabet, struct charset set,
                         struct segment_choice *choice, uint64_t *members)
{
    const uint32_t own_symbols = alphabet->utf8 ? ASCII_COUNT : BYTE_COUNT;
    for (size_t i = 0; i < set.count && set.intervals[i].first < own_symbols; i++)
        for (uint32_t c = set.intervals[i].first; c <= set.intervals[i].last && c < own_symbols;
             c++)
            bit_set(members, c);
    if (!alphabet->utf8)
        return;
    select_segments(alphabet, set, choice);
    for (size_t i = 0; i < choice->count; i++)
        bit_set(members, alphabet->segments[choice->segments[i]].symbol);
    for (size_t w = ASCII_COUNT / 64; choice->inverted && w < alphabet->set_words; w++)
        members[w] = ~members[w] & bits_below(alphabet->symbol_count - 64 * w);
}

struct alphabet emtb_alphabet(struct arena *arena, const struct tree *tree, bool tell_words)
{
    /* The word characters divide the alphabet as one more set does. */
    const size_t set_count = tree->sets.count + 1;
    struct charset *sets = NEW(arena, struct charset, set_count);
    for (size_t s = 0; s < tree->sets.count; s++)
        sets[s] = tree->sets.items[s];
    if (tell_words)
        sets[set_count - 1] = tree->words;

    struct alphabet alphabet = {.utf8 = tree->utf8};
    alphabet.symbol_count = tree->utf8 ? ASCII_COUNT : BYTE_COUNT;
    if (tree->utf8)
        cut_segments(arena, &alphabet, sets, set_count);
    alphabet.examples = NEW(arena, uint32_t, alphabet.symbol_count + alphabet.segment_count);
    for (uint32_t c = 0; c < alphabet.symbol_count; c++)
        alphabet.examples[c] = c;
    struct segment_choice choice = {.segments = NEW(arena, uint32_t, alphabet.segment_count)};
    if (tree->utf8)
        name_symbols(arena, &alphabet, sets, set_count, &choice);

    alphabet.set_words = words_for(alphabet.symbol_count);
    alphabet.members = NEW(arena, uint64_t, set_count * alphabet.set_words);
    for (size_t s = 0; s < set_count; s++)
        list_members(&alphabet, sets[s], &choice, alphabet.members + s * alphabet.set_words);

    const uint64_t *words = symbols_of_set(&alphabet, set_count - 1);
    alphabet.sides = NEW(arena, uint8_t, alphabet.symbol_count);
    for (size_t symbol = 0; symbol < alphabet.symbol_count; symbol++)
        alphabet.sides[symbol] = bit_test(words, symbol) ? SIDE_WORD : SIDE_OTHER;
    return alphabet;
}
