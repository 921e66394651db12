/* Each language keeps the shortest forms found for it, and is offered others made from those of its
 * parts. The first pass only cuts where all words meet and branches where they part, which takes
 * linear time. Each later pass goes over the same ground with more effort, and also tries
 * divisions, a bar and ranges, until the steps run out. */
#include "condensation/shortest.h"

#include <stdlib.h>

#include "base/bits.h"
#include "condensation/layout.h"

enum {
    MOST_PURSUED = 4,
    MOST_SURVEYED_STATES = 100000,
    /* A fork may nest a group, and deepens the recursion. */
    MOST_NESTED_FORKS = 80,
    DEEPEST_IMPROVEMENT = 400,
    BYTES_FOR_A_SCARCE_POSITION = 3,
    STEPS_TO_ORDER = 100000,
    STEPS_PER_SURVEYED_STATE = 16,
    /* About what ranges take. */
    BYTES_PER_LIST = 6,
    BYTES_PER_MARK = 3
};

/* The ways to divide at a state, the most fruitful first. */
enum way {
    BEFORE_ITS_WORDS, /* wherever they may all follow */
    BEFORE_ITSELF,
    BEFORE_ITS_LONGER_WORDS, /* wherever all but the empty word may */
    WAY_COUNT
};

struct effort {
    size_t tails;   /* how many states are divided at, with the forms at hand */
    size_t ways;    /* of each */
    size_t pursued; /* how many of those divisions have their parts improved */
    size_t slack;   /* in percent: how much more than the first form they may cost until then */
    bool thorough;  /* it goes on to the other forms, and to bars and ranges */
};

static const struct effort efforts[] = {
    {0},
    {2, 1, 1, 0, false},
    {4, 2, 1, 0, false},
    {6, 3, 1, 0, true},
    {12, 3, 1, 5, true},
    {24, 3, 2, 10, true},
    {64, 3, MOST_PURSUED, 25, true},
};

struct solution {
    const struct form *branch; /* the shortest as a pattern, or a branch of one */
    const struct form *factor; /* the shortest within a product */
    uint8_t effort;            /* the greatest that has been spent on it, or is being */
    bool laid_out;
    float first_cost; /* of the branch that the first pass found */
};

struct search {
    struct workspace *space;
    struct languages *languages;
    struct letters *letters;
    LIST(struct solution *) solutions; /* by language */
    language_list cuts;                /* a stack */
    LIST(struct candidate) tails;      /* of the latest survey */
    size_t depth;
    size_t last_step;
    size_t position_cost; /* in bytes */
};

static struct solution *solve(struct search *search, struct language *language, size_t effort);

static bool is_spent(const struct search *search)
{
    const struct workspace *space = search->space;
    return space->steps >= search->last_step || space->arena.used >= space->arena.limit / 4 * 3;
}

static struct solution *solution_of(struct search *search, const struct language *language)
{
    struct arena *arena = &search->space->arena;
    while (search->solutions.count <= language->number)
        PUSH(arena, search->solutions, NULL);
    struct solution **solution = &search->solutions.items[language->number];
    if (!*solution)
        *solution = NEW(arena, struct solution, 1);
    return *solution;
}

static bool is_settled(const struct search *search, const struct solution *solution, size_t effort)
{
    return solution->branch &&
           (solution->effort >= effort || search->depth > DEEPEST_IMPROVEMENT || is_spent(search));
}

/* A position is worth at least a trifle, which settles ties. */
static double cost_of(const struct search *search, const struct form *form, size_t length)
{
    return (double)length + ((double)search->position_cost + 1.0 / (1 << 20)) * form->positions;
}

static double cost_as_branch(const struct search *search, const struct form *form)
{
    return cost_of(search, form, form->length);
}

static double cost_as_factor(const struct search *search, const struct form *form)
{
    return cost_of(search, form, length_as_factor(form));
}

static void offer(struct search *search, struct solution *solution, const struct form *form)
{
    /* The first form of the whole is shallow, and no deep one takes its place. */
    if (solution->branch && form->nesting >= MAX_NESTING)
        return;
    if (form->kind == FORM_OR_EMPTY)
        offer(search, solution, emtb_form_optional(search->space, form));
    const struct form *branch = solution->branch;
    const struct form *factor = solution->factor;
    if (!branch || cost_as_branch(search, form) < cost_as_branch(search, branch))
        solution->branch = form;
    if (!factor || cost_as_factor(search, form) < cost_as_factor(search, factor))
        solution->factor = form;
}

/* ---- Products ---- */

/* The second of two branches, or NULL if the form has more or fewer. */
static const struct form *second_branch(const struct form *form)
{
    const struct form *second = form->kind == FORM_UNION      ? form->rest
                                : form->kind == FORM_OR_EMPTY ? &emtb_empty_word_form
                                                              : NULL;
    return second && second->kind != FORM_UNION && form->first->kind != FORM_UNION ? second : NULL;
}

/* Also multiplies it out where that is shorter, as abc|ade is than a(bc|de). */
static void offer_product(struct search *search, struct solution *solution,
                          const struct solution *head, const struct solution *tail)
{
    struct workspace *space = search->space;
    const struct form *before = head->factor;
    const struct form *after = tail->factor;
    offer(search, solution, emtb_form_product(space, before, after));
    const struct form *second = second_branch(tail->branch);
    if (second && before->length + tail->branch->length < length_as_factor(after))
        offer(search, solution,
              emtb_form_union(space, emtb_form_product(space, before, tail->branch->first),
                              emtb_form_product(space, before, second)));
    second = second_branch(head->branch);
    if (second && after->length + head->branch->length < length_as_factor(before))
        offer(search, solution,
              emtb_form_union(space, emtb_form_product(space, head->branch->first, after),
                              emtb_form_product(space, second, after)));
}

static bool has_cut(const struct language *language)
{
    return language->join && language->join->arc_count > 0;
}

/* A long word is a long row of cuts, so they are taken in a loop, from the last. */
static void solve_by_cuts(struct search *search, struct language *language, size_t effort)
{
    const size_t base = search->cuts.count;
    do {
        PUSH(&search->space->arena, search->cuts, language);
        language = language->join;
    } while (has_cut(language) && !is_settled(search, solution_of(search, language), effort));

    const struct solution *tail = solve(search, language, effort);
    while (search->cuts.count > base) {
        language = search->cuts.items[--search->cuts.count];
        const struct division division =
            emtb_divide(search->languages, language, language->join, HEAD_TO_STATE);
        struct solution *solution = solution_of(search, language);
        offer_product(search, solution, solve(search, division.head, effort), tail);
        solution->effort = (uint8_t)larger(solution->effort, effort);
        tail = solution;
    }
}

/* ---- Unions ---- */

static void solve_set(struct search *search, struct solution *solution,
                      const struct language *language)
{
    const struct arc *arcs = language->arcs;
    offer(search, solution, emtb_form_of_arcs(search->letters, arcs, language->arc_count));
    if (language->arc_count == 2)
        offer(search, solution,
              emtb_form_union(search->space, emtb_form_of_arcs(search->letters, arcs, 1),
                              emtb_form_of_arcs(search->letters, arcs + 1, 1)));
    solution->effort = UINT8_MAX;
}

static void solve_by_bundles(struct search *search, struct solution *solution,
                             struct language *language, size_t effort)
{
    struct language *const *bundles = emtb_bundles(search->languages, language);
    size_t count = 0;
    while (bundles[count])
        (void)solve(search, bundles[count++], effort);
    const struct form *form = solution_of(search, bundles[--count])->branch;
    while (count > 0)
        form = emtb_form_union(search->space, solution_of(search, bundles[--count])->branch, form);
    offer(search, solution, form);
}

static void solve_as_optional(struct search *search, struct solution *solution,
                              const struct language *language, size_t effort)
{
    const struct solution *others =
        solve(search, emtb_with_empty_word(search->languages, language, false), effort);
    offer(search, solution, emtb_form_optional(search->space, others->factor));
    offer(search, solution, emtb_form_union(search->space, others->branch, &emtb_empty_word_form));
}

/* Divides at states half way down, so that the groups nest only as deep as a logarithm. */
static void solve_by_halves(struct search *search, struct solution *solution,
                            struct language *language, size_t effort)
{
    const size_t half = language->forks / 2;
    const struct form *form = NULL;
    while (language && language->forks > half) {
        struct language *tail = language;
        while (tail->forks > half) {
            const struct arc *deepest = tail->arcs;
            for (size_t a = 1; a < tail->arc_count; a++)
                deepest = tail->arcs[a].to->forks > deepest->to->forks ? &tail->arcs[a] : deepest;
            tail = deepest->to;
        }
        const struct division division =
            emtb_divide(search->languages, language, tail, HEAD_TO_STATE);
        const struct form *head = solve(search, division.head, effort)->factor;
        const struct form *branch =
            emtb_form_product(search->space, head, solve(search, tail, effort)->factor);
        form = form ? emtb_form_union(search->space, branch, form) : branch;
        language = division.rest;
    }
    if (language)
        form = emtb_form_union(search->space, solve(search, language, effort)->branch, form);
    offer(search, solution, form);
}

/* ---- Divisions ---- */

struct candidate {
    struct language *tail;
    struct division division;
    double promise; /* the greater, the sooner it is tried */
    size_t order;   /* settles ties alike everywhere */
};

static int compare_candidates(const void *one, const void *other)
{
    const struct candidate *a = one;
    const struct candidate *b = other;
    if (a->promise > b->promise || a->promise < b->promise)
        return a->promise > b->promise ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

struct survey {
    struct candidate *tails;   /* the most promising first; they last until the next survey */
    size_t count;              /* 0 for a language with too many states */
    size_t length_with_ranges; /* a hopeful guess */
};

/* A state promises the more as a tail, the more often and the longer branching would write it. */
static struct survey survey_states(struct search *search, struct language *language)
{
    const language_list *states = emtb_states(search->languages, language, MOST_SURVEYED_STATES);
    const size_t count = states->count;
    if (count == 0)
        return (struct survey){0};
    emtb_spend(search->space, STEPS_PER_SURVEYED_STATE * count);
    search->tails.count = 0;
    for (size_t s = 0; s < count; s++)
        PUSH(&search->space->arena, search->tails, (struct candidate){.tail = states->items[s]});
    struct survey survey = {search->tails.items, count, BYTES_PER_LIST};
    struct candidate *tails = survey.tails;
    /* Until they are ranked, promise counts a state's paths and order its bundles. */
    tails[count - 1].promise = 1;
    for (size_t s = count; s-- > 0;) {
        struct language *state = tails[s].tail;
        for (struct language *const *at = emtb_bundles(search->languages, state); *at; at++) {
            struct candidate *target = &tails[(*at)->join->place];
            target->promise += tails[s].promise;
            target->order++;
            survey.length_with_ranges +=
                1 + (at > state->bundles || has_empty_word(state) ? (size_t)BYTES_PER_MARK : 0);
        }
    }
    for (size_t s = 0; s < count; s++) {
        const double length = solve(search, tails[s].tail, 0)->factor->length;
        tails[s].promise = tails[s].order > 1 ? (tails[s].promise - 1) * length
                                              : length / (length + 1) * is_fork(tails[s].tail);
        tails[s].order = s;
    }
    /* The first state is that of the empty word, and the last is the language's own. */
    survey.tails++;
    survey.count -= 2;
    qsort(survey.tails, survey.count, sizeof *tails, compare_candidates);
    return survey;
}

/* Returns the cost of the form that it gave. */
static double offer_division(struct search *search, struct solution *solution,
                             struct candidate candidate, size_t effort)
{
    struct solution product = {0};
    const struct solution *head = solve(search, candidate.division.head, effort);
    offer_product(search, &product, head, solve(search, candidate.tail, effort));
    if (!candidate.division.rest) {
        offer(search, solution, product.factor);
        offer(search, solution, product.branch);
        return cost_as_branch(search, product.branch) - 1;
    }
    const struct form *form = emtb_form_union(
        search->space, product.branch, solve(search, candidate.division.rest, effort)->branch);
    offer(search, solution, form);
    return cost_as_branch(search, form);
}

/* The most promising divisions so far, in order, with room for one that may join them. */
struct shortlist {
    struct candidate items[MOST_PURSUED + 1];
    size_t count;
};

static void try_tail(struct search *search, struct solution *solution, struct language *language,
                     struct candidate candidate, size_t ways, struct shortlist *best)
{
    const struct language *widest_head = NULL;
    for (enum way way = 0; way < ways; way++) {
        if (way == BEFORE_ITS_LONGER_WORDS && !has_empty_word(candidate.tail))
            break;
        if (way == BEFORE_ITS_LONGER_WORDS)
            candidate.tail = emtb_with_empty_word(search->languages, candidate.tail, false);
        candidate.division = emtb_divide(search->languages, language, candidate.tail,
                                         way == BEFORE_ITSELF ? HEAD_TO_STATE : WIDEST_HEAD);
        if (way == BEFORE_ITSELF && candidate.division.head == widest_head)
            continue;
        widest_head = candidate.division.head;
        candidate.promise = -offer_division(search, solution, candidate, 0);
        size_t at = best->count;
        for (; at > 0 && best->items[at - 1].promise < candidate.promise; at--)
            best->items[at] = best->items[at - 1];
        best->items[at] = candidate;
        best->count = smaller(best->count + 1, MOST_PURSUED);
    }
}

/* Returns whether it pursued any. */
static bool solve_by_divisions(struct search *search, struct solution *solution,
                               struct language *language, struct survey survey, size_t effort)
{
    const struct effort *settings = &efforts[effort];
    struct shortlist best = {0};
    for (size_t t = 0; t < smaller(survey.count, settings->tails) && !is_spent(search); t++)
        try_tail(search, solution, language, survey.tails[t], settings->ways, &best);
    const double dearest = solution->first_cost * (double)(100 + settings->slack) / 100;
    size_t c = 0;
    for (; c < smaller(best.count, settings->pursued) && -best.items[c].promise < dearest; c++)
        (void)offer_division(search, solution, best.items[c], effort);
    return c > 0;
}

/* ---- Tildes and bars ---- */

static void solve_with_ranges(struct search *search, struct solution *solution,
                              struct language *language)
{
    const struct layout_request request = {true, STEPS_TO_ORDER,
                                           length_as_factor(solution->factor)};
    const struct form *form = emtb_lay_out(search->languages, search->letters, language, request);
    solution->laid_out = true;
    if (form)
        offer(search, solution, form);
}

static void offer_bar(struct search *search, struct solution *solution,
                      const struct solution *with_empty_word)
{
    offer(search, solution, emtb_form_group(search->space, "(?_", with_empty_word->branch));
}

/* ---- The search ---- */

static void solve_fork(struct search *search, struct solution *solution, struct language *language,
                       size_t effort)
{
    const struct survey survey = effort > 0 ? survey_states(search, language) : (struct survey){0};
    if (survey.count > 0 && solve_by_divisions(search, solution, language, survey, effort) &&
        !efforts[effort].thorough)
        return;

    if (language->forks > MOST_NESTED_FORKS)
        solve_by_halves(search, solution, language, effort);
    else if (has_empty_word(language))
        solve_as_optional(search, solution, language, effort);
    else
        solve_by_bundles(search, solution, language, effort);

    if (survey.count == 0 || !efforts[effort].thorough || is_spent(search))
        return;
    if (!solution->laid_out && survey.length_with_ranges < solution->factor->length)
        solve_with_ranges(search, solution, language);
    if (!has_empty_word(language))
        offer_bar(search, solution,
                  solve(search, emtb_with_empty_word(search->languages, language, true), effort));
}

static struct solution *solve(struct search *search, struct language *language, size_t effort)
{
    struct solution *solution = solution_of(search, language);
    /* Divisions and bars may lead back to a language that is under way, which then has a form. */
    if (effort > 0 && !solution->branch)
        (void)solve(search, language, 0);
    if (is_settled(search, solution, effort))
        return solution;
    solution->effort = (uint8_t)effort;
    search->depth++;
    if (language->arc_count == 0)
        offer(search, solution, &emtb_empty_word_form);
    else if (has_cut(language))
        solve_by_cuts(search, language, effort);
    else if (is_fork(language))
        solve_fork(search, solution, language, effort);
    else
        solve_set(search, solution, language);
    search->depth--;
    if (effort == 0)
        solution->first_cost = (float)cost_as_branch(search, solution->branch);
    return solution;
}

const struct form *emtb_shortest_form(struct languages *languages, struct letters *letters,
                                      struct language *language, size_t steps)
{
    struct workspace *space = languages->space;
    struct search search = {space, languages, letters, .last_step = SIZE_MAX};
    const struct solution *solution = solve(&search, language, 0);
    if (solution->branch->positions > MAX_POSITIONS) {
        search.position_cost = BYTES_FOR_A_SCARCE_POSITION;
        search.solutions.count = 0;
        solution = solve(&search, language, 0);
    }
    search.last_step = space->steps + smaller(steps, (space->step_limit - space->steps) / 2);
    for (size_t effort = 1; effort < COUNT_OF(efforts); effort++)
        (void)solve(&search, language, effort);
    return solution->branch;
}
