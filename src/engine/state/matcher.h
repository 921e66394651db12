/* A matcher: all that a search changes. */
#ifndef EMTB_ENGINE_STATE_MATCHER_H
#define EMTB_ENGINE_STATE_MATCHER_H

#include "engine/backtrack/volley.h"
#include "engine/dfa/dfa.h"
#include "engine/filter/rivalry.h"
#include "engine/order/sweep.h"
#include "engine/state/pattern.h"

/* What is known of one rule in one subject. */
struct progress {
    uint64_t subject_number;
    size_t clear; /* no match that is still wanted starts before here */
    size_t open;  /* one may start anywhere from there to before here */
};

/* Whether the needle filter pays on short subjects. It takes them in turns, and rests after a turn
 * in which it cost more than it saved. */
struct glances {
    int countdown; /* subjects left in this turn or rest */
    int resting;   /* the length of this rest, or 0 */
    unsigned turns;
    /* Of this turn or rest */
    uint64_t bytes;
    uint64_t skipped;
    uint64_t spent;
    uint64_t work_before;
    double byte_cost; /* the work for a byte in the last rest */
};

struct emtb_matcher {
    struct arena arena; /* holds everything here but what grows during a search */
    const emtb_pattern *pattern;
    uint64_t work;
    emtb_status status; /* of the last search, with the line at which an error stopped it */
    uint64_t stopped_at;

    struct word_scratch word;
    struct stream_scratch *stream;
    bool stream_in_use; /* and so closed to a visitor that it calls */
    struct stream_scratch *starts;
    struct chain_scratch *chain;
    struct rivalry filters;
    struct glances glances;

    struct dfa *dfa;
    int glimpse_gain; /* below 0, how many subjects are to go without one */
    struct backtracker backtracker;
    bool slots_hold_match;     /* the backtracker's slots are the groups of the match last found */
    bool groups_wanted;        /* the caller asked for those of the match before */
    int64_t backtracking_gain; /* over the DFA, lately */
    int64_t overdrawn;         /* steps, in finding groups */
    const struct volley_plan *volley_plan;
    size_t *rows; /* for a volley's groups; NULL if it cannot give them */
    size_t row_count;
    struct flags flags;
    uint64_t subject_count;
    struct progress *tested; /* by rule, if there are keys */

    struct span_search *spans; /* of emtb_find */
};

/* For where the needle filter may change. Returns whether it has. */
static inline bool takes_turns(emtb_matcher *matcher)
{
    struct rivalry *filters = &matcher->filters;
    if (!filters->rival)
        return false;
    const uint64_t work = emtb_matcher_work(matcher);
    return work - filters->turn_began >= TURN_WORK && emtb_end_turn(filters, work);
}

/* Lists the next needles from at on, and gives the bytes passed. */
static inline size_t list_by(const emtb_pattern *pattern, const struct filter_account *account,
                             const struct scan *text, size_t at, struct sightings *sightings)
{
    pattern->kernels->list_needles(tuned_filter(account), account->probe_count, text->text,
                                   text->length, at, sightings);
    return sightings->end - at;
}

/* The work of the word kernel on so many bytes. */
static inline uint64_t word_cost(const struct word_program *program, size_t length)
{
    return (uint64_t)length * (program->words == 1 ? 5 : 24 + program->words);
}

static inline struct trie_search trie_search_of(emtb_matcher *matcher, const struct trie *trie,
                                                const uint8_t *text, size_t length,
                                                enum trie_pick pick)
{
    return (struct trie_search){trie, matcher->pattern->kernels, text, length,
                                pick, .work = &matcher->work};
}

/* Text that may be NULL when empty, as a pointer that offsets can be added to. */
static inline const uint8_t *bytes_of(const char *text)
{
    return (const uint8_t *)(text ? text : "");
}

static inline struct scan subject_scan(const emtb_pattern *pattern, struct subject subject)
{
    return (struct scan){subject.text, subject.length, pattern->terminator, .is_subject = true};
}

/* Notes why a search cannot go on past the line that starts there. */
static inline emtb_status stop_at(emtb_matcher *matcher, size_t line, emtb_status status)
{
    matcher->stopped_at = line;
    return matcher->status = status;
}

#endif
