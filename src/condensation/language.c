#include "condensation/language.h"

#include <stdlib.h>

#include "base/bits.h"

enum {
    FEWEST_BUCKETS = 256,
    COMPARISON_BITS = 13,
    STEPS_PER_LOOK_UP = 8,
    STEPS_PER_NEW_LANGUAGE = 32,
    STEPS_PER_ARC = 2
};

static uint32_t mix(uint32_t hash, uint32_t one, uint32_t other)
{
    return (uint32_t)(((uint64_t)(hash + one) << 32 | (one ^ other << 7)) * HASH_MULTIPLIER >> 32) +
           other * (uint32_t)HASH_MULTIPLIER;
}

/* ---- One object for each language ---- */

static struct language **bucket_of(const struct languages *languages, uint32_t hash)
{
    return &languages->buckets[(uint64_t)hash * languages->bucket_count >> 32];
}

static void enter(const struct languages *languages, struct language *language)
{
    struct language **bucket = bucket_of(languages, language->hash);
    language->next_in_bucket = *bucket;
    *bucket = language;
}

static void add_buckets(struct languages *languages)
{
    struct language *const *old = languages->buckets;
    const size_t old_count = languages->bucket_count;
    languages->bucket_count = larger(FEWEST_BUCKETS, 4 * old_count);
    languages->buckets = NEW(&languages->space->arena, struct language *, languages->bucket_count);
    for (size_t b = 0; b < old_count; b++) {
        for (struct language *language = old[b], *next = NULL; language; language = next) {
            next = language->next_in_bucket;
            enter(languages, language);
        }
    }
}

static bool has_arcs(const struct language *language, const struct arc *arcs, size_t count)
{
    size_t a = 0;
    while (a < count && a < language->arc_count && language->arcs[a].letter == arcs[a].letter &&
           language->arcs[a].to == arcs[a].to)
        a++;
    return a == count && a == language->arc_count;
}

/* The first state that every word of both reaches. */
static struct language *meet(struct workspace *space, struct language *one, struct language *other)
{
    size_t steps = 0;
    for (; one && other && one != other; steps++) {
        if (one->number > other->number)
            one = one->join;
        else
            other = other->join;
    }
    emtb_spend(space, steps);
    return one == other ? one : NULL;
}

static struct language *new_language(struct languages *languages, const struct arc *arcs,
                                     size_t count, bool final)
{
    struct workspace *space = languages->space;
    emtb_spend(space, STEPS_PER_NEW_LANGUAGE + STEPS_PER_ARC * count);
    struct language *made = emtb_arena_allocate(
        &space->arena, 1, sizeof *made + count * sizeof *arcs, _Alignof(struct language));
    made->number = languages->count++;
    made->arc_count = (uint32_t)count;
    made->shortest = final ? 0 : UINT32_MAX;
    made->join = final ? NULL : arcs[0].to;
    bool forks = false;
    for (size_t a = 0; a < count; a++) {
        struct language *to = arcs[a].to;
        made->arcs[a] = arcs[a];
        made->shortest = (uint32_t)smaller(made->shortest, to->shortest + 1);
        made->longest = (uint32_t)larger(made->longest, to->longest + 1);
        made->forks = (uint32_t)larger(made->forks, to->forks);
        made->join = meet(space, made->join, to);
        forks |= final || to != arcs[0].to;
    }
    made->forks += forks;
    return made;
}

void emtb_push_arc(struct languages *languages, uint32_t letter, struct language *to)
{
    if (to)
        PUSH(&languages->space->arena, languages->pending, (struct arc){letter, to});
}

struct language *emtb_pop_language(struct languages *languages, size_t base, bool final)
{
    const size_t count = languages->pending.count - base;
    if (count == 0)
        return final ? languages->empty_word : NULL;
    const struct arc *arcs = &languages->pending.items[base];
    languages->pending.count = base;
    emtb_spend(languages->space, STEPS_PER_LOOK_UP + STEPS_PER_ARC * count);
    uint32_t hash = final;
    for (size_t a = 0; a < count; a++)
        hash = mix(hash, arcs[a].letter, arcs[a].to->number);
    struct language *language = *bucket_of(languages, hash);
    for (; language; language = language->next_in_bucket)
        if (language->hash == hash && has_empty_word(language) == final &&
            has_arcs(language, arcs, count))
            return language;

    if (languages->count >= languages->bucket_count)
        add_buckets(languages);
    language = new_language(languages, arcs, count, final);
    language->hash = hash;
    enter(languages, language);
    return language;
}

struct language *emtb_with_empty_word(struct languages *languages, const struct language *language,
                                      bool final)
{
    const size_t base = languages->pending.count;
    for (size_t a = 0; a < language->arc_count; a++)
        emtb_push_arc(languages, language->arcs[a].letter, language->arcs[a].to);
    return emtb_pop_language(languages, base, final);
}

/* ---- Comparing ---- */

/* A result that is kept until another pair needs its room. */
struct comparison {
    const struct language *one;
    const struct language *other;
    struct language *difference;
    bool includes;
};

struct languages *emtb_languages(struct workspace *space)
{
    struct languages *languages = NEW(&space->arena, struct languages, 1);
    languages->space = space;
    languages->empty_word = new_language(languages, NULL, 0, true);
    languages->comparisons = NEW(&space->arena, struct comparison, 2 << COMPARISON_BITS);
    add_buckets(languages);
    return languages;
}

static struct comparison *room_for(const struct languages *languages, const struct language *one,
                                   const struct language *other, bool is_difference)
{
    const size_t hash = mix(0, one->number, other->number) >> (32 - COMPARISON_BITS);
    return &languages->comparisons[2 * hash + is_difference];
}

/* Where the letter leads. The letters asked for ascend, and *at keeps up with them. */
static struct language *follow(const struct language *language, uint32_t letter, size_t *at)
{
    while (*at < language->arc_count && language->arcs[*at].letter < letter)
        ++*at;
    return *at < language->arc_count && language->arcs[*at].letter == letter
               ? language->arcs[*at].to
               : NULL;
}

bool emtb_includes(struct languages *languages, const struct language *whole,
                   const struct language *part)
{
    if (whole == part)
        return true;
    if (!whole || part->longest > smaller(whole->longest, LONGEST_COMPARED_WORD) ||
        part->shortest < whole->shortest || part->arc_count > whole->arc_count)
        return false;
    struct comparison *known = room_for(languages, whole, part, false);
    if (known->one == whole && known->other == part)
        return known->includes;
    bool includes = true;
    size_t at = 0;
    for (size_t a = 0; a < part->arc_count && includes; a++)
        includes =
            emtb_includes(languages, follow(whole, part->arcs[a].letter, &at), part->arcs[a].to);
    emtb_spend(languages->space, STEPS_PER_ARC * (1 + at));
    *known = (struct comparison){whole, part, .includes = includes};
    return includes;
}

struct language *emtb_difference(struct languages *languages, struct language *language,
                                 const struct language *removed)
{
    if (!language || language == removed)
        return NULL;
    if (!removed || removed->longest < language->shortest || removed->shortest > language->longest)
        return language;
    struct comparison *known = room_for(languages, language, removed, true);
    if (known->one == language && known->other == removed)
        return known->difference;
    const size_t base = languages->pending.count;
    for (size_t a = 0, at = 0; a < language->arc_count; a++) {
        const struct arc arc = language->arcs[a];
        emtb_push_arc(languages, arc.letter,
                      emtb_difference(languages, arc.to, follow(removed, arc.letter, &at)));
    }
    struct language *difference =
        emtb_pop_language(languages, base, has_empty_word(language) && !has_empty_word(removed));
    *known = (struct comparison){language, removed, .difference = difference};
    return difference;
}

/* ---- Parts of a language ---- */

static int compare_targets(const void *one, const void *other)
{
    const struct arc *a = one;
    const struct arc *b = other;
    if (a->to != b->to)
        return a->to->number < b->to->number ? -1 : 1;
    return a->letter < b->letter ? -1 : 1;
}

static int compare_first_letters(const void *one, const void *other)
{
    const struct language *const *a = one;
    const struct language *const *b = other;
    return (*a)->arcs[0].letter < (*b)->arcs[0].letter ? -1 : 1;
}

struct language *const *emtb_bundles(struct languages *languages, struct language *language)
{
    if (language->bundles)
        return language->bundles;
    language->bundles = NEW(&languages->space->arena, struct language *, language->arc_count + 1);
    const size_t base = languages->pending.count;
    for (size_t a = 0; a < language->arc_count; a++)
        emtb_push_arc(languages, language->arcs[a].letter, language->arcs[a].to);
    if (language->arc_count == 0)
        return language->bundles;

    const struct arc *arcs = languages->pending.items;
    qsort(&languages->pending.items[base], language->arc_count, sizeof *arcs, compare_targets);
    size_t count = 0;
    for (size_t first = languages->pending.count; first-- > base;)
        if (first == base || arcs[first - 1].to != arcs[first].to)
            language->bundles[count++] = emtb_pop_language(languages, first, false);
    qsort(language->bundles, count, sizeof *language->bundles, compare_first_letters);
    return language->bundles;
}

struct walk_frame {
    struct language *state;
    size_t next_arc;
};

/* Lists the states that have a word of at least that length, and the start. */
static void walk(struct languages *languages, struct language *start, size_t least_length,
                 size_t most)
{
    struct arena *arena = &languages->space->arena;
    const uint32_t visit = start->visit = ++languages->walk_count;
    languages->states.count = languages->walk.count = 0;
    PUSH(arena, languages->walk, (struct walk_frame){start, 0});
    while (languages->walk.count > 0) {
        struct walk_frame *top = &languages->walk.items[languages->walk.count - 1];
        if (top->next_arc == top->state->arc_count) {
            emtb_spend(languages->space, STEPS_PER_ARC * (1 + top->next_arc));
            top->state->place = (uint32_t)languages->states.count;
            PUSH(arena, languages->states, top->state);
            languages->walk.count--;
            continue;
        }
        struct language *to = top->state->arcs[top->next_arc++].to;
        if (to->visit == visit || to->longest < least_length)
            continue;
        if (languages->states.count + languages->walk.count >= most) {
            languages->states.count = 0;
            return;
        }
        to->visit = visit;
        PUSH(arena, languages->walk, (struct walk_frame){to, 0});
    }
}

const language_list *emtb_states(struct languages *languages, struct language *language,
                                 size_t most)
{
    walk(languages, language, 0, most);
    return &languages->states;
}

/* That of a state that an arc leads to, in the division that is under way. */
static struct division division_of(const struct languages *languages, struct language *state)
{
    return state->visit == languages->walk_count ? languages->divisions.items[state->place]
                                                 : (struct division){NULL, state};
}

static struct division divide_state(struct languages *languages, struct language *state,
                                    const struct language *tail, enum head_choice choice)
{
    if (state == tail)
        return (struct division){languages->empty_word, NULL};
    const bool ends_head = choice == WIDEST_HEAD && emtb_includes(languages, state, tail);
    const size_t base = languages->pending.count;
    for (size_t a = 0; a < state->arc_count; a++)
        emtb_push_arc(languages, state->arcs[a].letter,
                      division_of(languages, state->arcs[a].to).head);
    struct division division = {emtb_pop_language(languages, base, ends_head), state};
    if (!division.head)
        return division;
    for (size_t a = 0; a < state->arc_count; a++)
        emtb_push_arc(languages, state->arcs[a].letter,
                      division_of(languages, state->arcs[a].to).rest);
    division.rest =
        emtb_difference(languages, emtb_pop_language(languages, base, has_empty_word(state)),
                        ends_head ? tail : NULL);
    return division;
}

struct division emtb_divide(struct languages *languages, struct language *language,
                            struct language *tail, enum head_choice choice)
{
    walk(languages, language, tail->longest, SIZE_MAX);
    languages->divisions.count = 0;
    for (size_t s = 0; s < languages->states.count; s++)
        PUSH(&languages->space->arena, languages->divisions,
             divide_state(languages, languages->states.items[s], tail, choice));
    return division_of(languages, language);
}
