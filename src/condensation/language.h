/* Finite languages, as the states of one minimal acyclic automaton that grows as it is asked to.
 * Equal languages are one object, and NULL is the language of no word. */
#ifndef EMTB_CONDENSATION_LANGUAGE_H
#define EMTB_CONDENSATION_LANGUAGE_H

#include "workspace/workspace.h"

struct arc {
    uint32_t letter;
    struct language *to;
};

struct language {
    uint32_t number; /* above those of the languages that its arcs lead to */
    uint32_t hash;
    uint32_t shortest; /* the lengths of its words */
    uint32_t longest;
    uint32_t forks;        /* the most that one word passes */
    uint32_t visit;        /* the last walk that came here */
    struct language *join; /* the nearest other state that every word reaches, if any */
    struct language *next_in_bucket;
    struct language **bundles; /* NULL until asked for */
    uint32_t place;            /* in the list that the last walk made */
    uint32_t arc_count;
    struct arc arcs[]; /* in the order of their letters */
};

typedef LIST(struct language *) language_list;

/* Made by emtb_languages. */
struct languages {
    struct workspace *space;
    struct language *empty_word;
    uint32_t count;
    struct language **buckets;
    size_t bucket_count;
    LIST(struct arc) pending; /* a stack of the arcs of languages in the making */
    uint32_t walk_count;
    language_list states;
    LIST(struct walk_frame) walk;
    LIST(struct division) divisions;
    struct comparison *comparisons;
};

struct languages *emtb_languages(struct workspace *space);

static inline bool has_empty_word(const struct language *language)
{
    return language->shortest == 0;
}

/* Whether words part here: it is final and has arcs, or its arcs lead to several states. */
static inline bool is_fork(const struct language *language)
{
    return language->arc_count > 0 && language->forks > language->arcs[0].to->forks;
}

/* An arc to NULL is left out. */
void emtb_push_arc(struct languages *languages, uint32_t letter, struct language *to);
/* The language of the pending arcs from base upwards, which it takes off the stack. */
struct language *emtb_pop_language(struct languages *languages, size_t base, bool final);

/* The same language, with the empty word or without it. */
struct language *emtb_with_empty_word(struct languages *languages, const struct language *language,
                                      bool final);

/* A bundle is the language of those arcs of a state that have one target. These end in NULL. */
struct language *const *emtb_bundles(struct languages *languages, struct language *language);

/* The language's states, each after those that it leads to, and each told its place; or none if
 * there are more than most. The list lasts until the next call, or the next division. */
const language_list *emtb_states(struct languages *languages, struct language *language,
                                 size_t most);

enum {
    /* Comparing recurses as deep as words are long. */
    LONGEST_COMPARED_WORD = 10000
};

/* It says no for a part with a word too long to compare. */
bool emtb_includes(struct languages *languages, const struct language *whole,
                   const struct language *part);
/* The removed words are short enough to compare. */
struct language *emtb_difference(struct languages *languages, struct language *language,
                                 const struct language *removed);

/* A language is head followed by tail, or else rest. */
struct division {
    struct language *head;
    struct language *rest;
};

enum head_choice {
    HEAD_TO_STATE, /* the words that lead to the tail's state */
    WIDEST_HEAD    /* all that the tail may follow */
};

struct division emtb_divide(struct languages *languages, struct language *language,
                            struct language *tail, enum head_choice choice);

#endif
