#include "condensation/minimal.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"

/* ---- Words ---- */

static int compare_words(const void *one, const void *other)
{
    const struct pattern_text *a = one;
    const struct pattern_text *b = other;
    const int order = memcmp(a->text, b->text, smaller(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

size_t emtb_sort_words(struct pattern_text *words, size_t count)
{
    if (count == 0)
        return 0;
    qsort(words, count, sizeof *words, compare_words);
    size_t kept = 1;
    for (size_t w = 1; w < count; w++)
        if (compare_words(&words[kept - 1], &words[w]) != 0)
            words[kept++] = words[w];
    return kept;
}

/* A state on the path of the latest word. Later words may still give it arcs. */
struct open_state {
    uint32_t letter; /* that led to it */
    bool final;
    size_t base; /* of its pending arcs */
};

typedef LIST(struct open_state) open_path;

static void close_states(struct languages *languages, open_path *path, size_t kept)
{
    while (path->count > kept) {
        const struct open_state state = path->items[--path->count];
        emtb_push_arc(languages, state.letter,
                      emtb_pop_language(languages, state.base, state.final));
    }
}

struct language *emtb_language_of_words(struct languages *languages,
                                        const struct pattern_text *words, size_t count, bool utf8,
                                        size_t most_states)
{
    struct arena *arena = &languages->space->arena;
    open_path path = {0};
    PUSH(arena, path, (struct open_state){.base = languages->pending.count});
    for (size_t w = 0; w < count && languages->count <= most_states; w++) {
        size_t depth = 1;
        for (size_t at = 0; at < words[w].length; depth++) {
            const struct character next = character_of(words[w], at, utf8);
            at += next.length;
            if (depth < path.count && path.items[depth].letter == next.code)
                continue;
            close_states(languages, &path, depth);
            PUSH(arena, path, (struct open_state){next.code, false, languages->pending.count});
        }
        path.items[depth - 1].final = true;
    }
    close_states(languages, &path, 1);
    return emtb_pop_language(languages, path.items[0].base, path.items[0].final);
}

/* ---- Patterns ---- */

static bool is_final(const struct subsets *subsets, struct subset subset)
{
    for (size_t i = 0; i < subset.count; i++)
        if (holds(subsets->automaton->states[subset.states[i]].final,
                  context_of(subset.before, SIDE_EDGE)))
            return true;
    return false;
}

struct outcome {
    bool known;
    struct language *language;
};

struct language *emtb_language_of_subsets(struct languages *languages, struct subsets *subsets)
{
    struct arena *arena = &languages->space->arena;
    LIST(struct outcome) outcomes = {0}; /* by subset */
    LIST(uint32_t) stack = {0};
    PUSH(arena, outcomes, (struct outcome){0});
    PUSH(arena, stack, 0);
    while (stack.count > 0) {
        const size_t waiting = stack.count;
        const uint32_t number = stack.items[waiting - 1];
        const uint32_t *row = emtb_subset_row(subsets, number);
        while (outcomes.count < subsets->rows.count) {
            /* Only a subset without states leads back to itself. */
            const bool dead = emtb_subset(subsets, (uint32_t)outcomes.count).count == 0;
            PUSH(arena, outcomes, (struct outcome){dead, NULL});
        }
        emtb_spend(languages->space, subsets->letters.count);
        for (size_t letter = 0; letter < subsets->letters.count; letter++)
            if (!outcomes.items[row[letter]].known)
                PUSH(arena, stack, row[letter]);
        if (stack.count > waiting)
            continue;

        const size_t base = languages->pending.count;
        for (uint32_t letter = 0; letter < subsets->letters.count; letter++)
            emtb_push_arc(languages, letter, outcomes.items[row[letter]].language);
        outcomes.items[number] = (struct outcome){
            true,
            emtb_pop_language(languages, base, is_final(subsets, emtb_subset(subsets, number)))};
        stack.count--;
    }
    return outcomes.items[0].language;
}
