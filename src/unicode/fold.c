/* Simple case folding, of characters and of sets. */
#include "unicode/tables.h"

uint32_t emtb_fold(uint32_t code)
{
    if (code <= MAX_ASCII)
        return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
    const struct folding *folding = emtb_foldings;
    for (size_t count = emtb_foldings_count; count > 1; count -= count / 2)
        if (folding[count / 2].first <= code)
            folding += count / 2;
    const uint32_t distance = code - folding->first;
    /* A step is 1 or 2. */
    const bool folds = distance <= folding->span && (distance & (folding->step - 1U)) == 0;
    return folds ? code + (uint32_t)folding->shift : code;
}

/* Adds what members fold to, or else what folds to a member. */
static void add_partners(struct charset_builder *builder, bool utf8, bool forwards)
{
    const struct charset set = emtb_charset_built(builder);
    interval_list *found = &builder->spare;
    found->count = 0;
    /* The first folding is that of ASCII. */
    for (size_t i = 0; i < (utf8 ? emtb_foldings_count : 1); i++) {
        const struct folding folding = emtb_foldings[i];
        const uint32_t folded = folding.first + (uint32_t)folding.shift;
        const uint32_t from = forwards ? folding.first : folded;
        const uint32_t to = forwards ? folded : folding.first;
        if (!emtb_charset_meets(set, from, from + folding.span))
            continue;
        for (uint32_t k = 0; k <= folding.span; k += folding.step)
            if (emtb_charset_has(set, from + k) && !emtb_charset_has(set, to + k))
                PUSH(builder->arena, *found, (struct interval){to + k, to + k});
    }
    for (size_t i = 0; i < found->count; i++)
        emtb_charset_add_interval(builder, found->items[i].first, found->items[i].last);
}

void emtb_charset_close_case(struct charset_builder *builder, bool utf8)
{
    add_partners(builder, utf8, true);
    add_partners(builder, utf8, false);
}
