#include "engine/order/columns.h"

/* The symbols, in parts that no set so far tells apart. */
struct parts {
    size_t symbol_count;
    size_t count;
    uint32_t *of_symbol;
    uint32_t *sizes;
    uint32_t *inside; /* by part, how many of it are in the set in hand */
    uint32_t *moves_to;
};

static void refine(struct parts *parts, const uint64_t *members)
{
    const size_t words = words_for(parts->symbol_count);
    for (size_t w = 0; w < words; w++)
        for (uint64_t rest = members[w]; rest; rest &= rest - 1)
            parts->inside[parts->of_symbol[64 * w + lowest_bit(rest)]]++;
    for (size_t w = 0; w < words; w++) {
        for (uint64_t rest = members[w]; rest; rest &= rest - 1) {
            uint32_t *part = &parts->of_symbol[64 * w + lowest_bit(rest)];
            if (parts->inside[*part] > 0) {
                const bool whole = parts->inside[*part] == parts->sizes[*part];
                parts->moves_to[*part] = whole ? *part : (uint32_t)parts->count++;
                parts->inside[*part] = 0;
            }
            parts->sizes[*part]--;
            *part = parts->moves_to[*part];
            parts->sizes[*part]++;
        }
    }
}

struct columns emtb_columns(struct arena *arena, struct arena *work, const struct order *order)
{
    const struct alphabet *alphabet = &order->symbols->alphabet;
    const size_t count = alphabet->symbol_count;
    struct parts parts = {count,
                          1,
                          NEW(arena, uint32_t, count),
                          NEW(work, uint32_t, count),
                          NEW(work, uint32_t, count),
                          NEW(work, uint32_t, count)};
    parts.sizes[0] = (uint32_t)count;

    /* The set after the tree's own is the word characters. */
    refine(&parts, symbols_of_set(alphabet, order->set_count));
    for (size_t pc = 0; pc < order->instruction_count; pc++)
        if (order->instructions[pc].kind == DO_PEEK && order->instructions[pc].behind)
            refine(&parts, symbols_of_set(alphabet, order->instructions[pc].value));
    const uint32_t *memory_of = emtb_arena_copy(work, parts.of_symbol, count, sizeof(uint32_t));
    for (size_t s = 0; s < order->set_count; s++)
        refine(&parts, symbols_of_set(alphabet, s));

    const struct columns columns = {parts.count, parts.of_symbol, NEW(arena, uint32_t, parts.count),
                                    NEW(arena, uint32_t, parts.count)};
    uint32_t *first_with = NEW(work, uint32_t, count);
    for (size_t symbol = count; symbol-- > 0;) {
        columns.examples[parts.of_symbol[symbol]] = (uint32_t)symbol;
        first_with[memory_of[symbol]] = parts.of_symbol[symbol];
    }
    for (size_t column = 0; column < columns.count; column++)
        columns.memories[column] = first_with[memory_of[columns.examples[column]]];
    return columns;
}
