#include "engine/spans/starts.h"

#include <stdlib.h>

#include "engine/spans/cut.h"
#include "engine/state/equip.h"

enum {
    MIN_STREAM_PIECE = 192,
    FIRST_PIECE = 4 << 10, /* only the first match may be wanted */
    MAX_PIECE = 64 << 10,
    MAX_OVERSHOOT = 4, /* times the size of a piece that is not yet the largest */
    FIRST_PAUSE = 16 << 10,
    MAX_PAUSE = 2 << 20,
    /* The account of the needles, against the stream kernel's cost of 1 for each byte. */
    NEEDLE_COST = 60,
    NEEDLE_COST_WITH_CHAIN = 300, /* which spares the attempts too */
    DECODING_COST = 5,            /* in place of that 1 */
    SIGHTING_COST = 6,            /* in a volley */
    ATTEMPT_COST = 70,            /* likewise, for one that marks or a chain would spare */
    STEP_COST = 10,
    OPENING_BALANCE = 4000,
    MAX_BALANCE = 40000
};

static void take_up_filter(struct starts *starts, struct filter_account *account)
{
    starts->account = account;
    starts->next_needle = starts->next_sighting = 0;
    starts->sightings.count = starts->sightings.end = 0;
    starts->needle_balance = OPENING_BALANCE;
}

void emtb_begin_starts(struct starts *starts)
{
    starts->limit = starts->line.next = 0;
    starts->progress.subject_number = 0;
    starts->is_marked = false;
    starts->needles_resume = starts->stream_resumes = 0;
    starts->pause = FIRST_PAUSE;
    starts->piece_size = FIRST_PIECE;
    take_up_filter(starts, NULL);
}

/* For where no start is in hand. */
static void follow_leader(emtb_matcher *matcher, struct starts *starts)
{
    takes_turns(matcher);
    if (starts->account != matcher->filters.leader)
        take_up_filter(starts, matcher->filters.leader);
}

struct sighting emtb_seek_needle(emtb_matcher *matcher, const struct needle_filter *filter,
                                 const struct scan *text, size_t at)
{
    const struct sighting sighting =
        matcher->pattern->kernels->find_needle(filter, text->text, text->length, at);
    matcher->work += (sighting.at - at) / 8 + sighting.misses + 1;
    matcher->filters.passed += sighting.at - at;
    return sighting;
}

/* The first is sought by itself, since its match may be the only one that is wanted. */
static size_t next_listed_needle(emtb_matcher *matcher, struct starts *starts,
                                 const struct scan *text, size_t at)
{
    const emtb_pattern *pattern = matcher->pattern;
    struct sightings *sightings = &starts->sightings;
    if (starts->next_needle == 0) {
        const struct sighting sighting =
            emtb_seek_needle(matcher, starts->account->filter, text, at);
        if (sighting.buckets)
            return sighting.at;
        at = sighting.at;
    }
    for (;; starts->next_sighting = 0) {
        for (; starts->next_sighting < sightings->count; starts->next_sighting++)
            if (sightings->base + sightings->offsets[starts->next_sighting] >= at)
                return sightings->base + sightings->offsets[starts->next_sighting];
        at = larger(at, sightings->end);
        if (at >= text->length)
            return NO_END;
        const struct yield yield = {.passed =
                                        list_by(pattern, starts->account, text, at, sightings)};
        matcher->filters.passed += yield.passed;
        matcher->work += emtb_account_for_search(starts->account, sightings, yield);
    }
}

static size_t pause_from(struct starts *starts, size_t at)
{
    starts->pause = smaller(2 * starts->pause, MAX_PAUSE);
    return at + starts->pause;
}

static bool reserve_bits(struct starts *starts, size_t size)
{
    const size_t words = words_for(size + 1);
    if (words > starts->capacity) {
        free(starts->bits);
        starts->bits = malloc(words * sizeof *starts->bits);
        starts->capacity = starts->bits ? words : 0;
    }
    return starts->bits != NULL;
}

/* Has the stream kernel mark the starts in the size bytes from at, if it should and can. */
static bool mark_starts(emtb_matcher *matcher, struct starts *starts, const struct scan *text,
                        size_t at, size_t size)
{
    const emtb_pattern *pattern = matcher->pattern;
    const bool worthwhile = smaller(size, text->length - at) >= MIN_STREAM_PIECE &&
                            !(text->is_subject && pattern->scout && pattern->scout->anchored);
    if (!pattern->starts || at < starts->stream_resumes ||
        !(worthwhile || pattern->asked_kernel == EMTB_KERNEL_STREAM))
        return false;
    at = character_edge(pattern->symbols, (struct subject){text->text, text->length}, at);
    /* A match that can read anything makes the piece all the rest, of which little may be wanted.
     */
    struct scan near = *text;
    if (size < MAX_PIECE && pattern->asked_kernel == EMTB_KERNEL_AUTO)
        near.length = smaller(text->length, at + MAX_OVERSHOOT * larger(size, FIRST_PIECE));
    const struct cut cut = cut_piece(pattern->symbols, &near, pattern->reach, at, size);
    if (cut.to + MAX_UTF8_LENGTH > near.length && near.length < text->length) {
        starts->stream_resumes = at + size;
        return false;
    }
    const struct piece piece = {text->text, text->length, at, cut.to, text->is_subject};
    matcher->work += smaller(cut.to - at, cut.to - smaller(cut.to, at + size));
    if (!emtb_equip_for_starts(matcher) || !reserve_bits(starts, cut.to - at) ||
        !pattern->kernels->stream_starts(pattern->starts, matcher->starts, &piece, starts->bits)) {
        starts->stream_resumes = larger(pause_from(starts, at), cut.limit);
        return false;
    }
    /* The stream kernel takes lookbehind to hold. */
    if (pattern->preceders) {
        pattern->kernels->keep_starts_after(pattern->preceders, &piece, starts->bits);
        matcher->work += (cut.to - at) / 16;
    }
    starts->origin = at;
    starts->limit = cut.limit;
    starts->is_marked = true;
    return true;
}

static void open_window(struct starts *starts, size_t origin, size_t limit)
{
    starts->origin = origin;
    starts->limit = limit;
    starts->likeliest = limit - origin == 1 ? origin : NO_END;
    starts->is_marked = false;
}

/* Credits the needles with what the stream kernel would have taken from one place to another. */
static void account_for_needles(emtb_matcher *matcher, struct starts *starts,
                                const struct scan *text, size_t from, size_t needle, size_t cost)
{
    const emtb_pattern *pattern = matcher->pattern;
    const bool needs_decoding = pattern->symbols->alphabet.utf8 && text->text[needle] > MAX_ASCII;
    starts->needle_balance +=
        (int64_t)((needle - from) * (needs_decoding ? DECODING_COST : 1)) - (int64_t)cost;
    if (starts->needle_balance > MAX_BALANCE) {
        starts->needle_balance = MAX_BALANCE;
    } else if (starts->needle_balance < 0 && matcher->filters.on_trial) {
        starts->needle_balance = OPENING_BALANCE;
        emtb_fail_trial(&matcher->filters, emtb_matcher_work(matcher));
    } else if (starts->needle_balance < 0 && pattern->starts) {
        starts->needle_balance = OPENING_BALANCE;
        starts->needles_resume = pause_from(starts, needle);
        matcher->filters.passed += smaller(starts->pause, text->length - needle);
    }
}

static bool chain_would_serve(const emtb_matcher *matcher)
{
    return matcher->pattern->chain && !matcher->groups_wanted;
}

static size_t first_needle(const emtb_pattern *pattern, const struct starts *starts, size_t at)
{
    return larger(starts->next_needle,
                  first_needle_for(&starts->account->filter->lead, pattern->behind, at));
}

/* Opens the part in which the matches start that hold the next needle. The needles are those of the
 * relaxed pattern, whose matches may start behind the real ones. */
static bool open_at_needle(emtb_matcher *matcher, struct starts *starts, const struct scan *text,
                           size_t at)
{
    const emtb_pattern *pattern = matcher->pattern;
    follow_leader(matcher, starts);
    const struct needle_filter *filter = starts->account->filter;
    const struct lengths behind = pattern->behind;
    const struct lengths lead = filter->lead.lengths;
    const size_t from = first_needle(pattern, starts, at);
    const size_t needle = next_listed_needle(matcher, starts, text, from);
    if (needle == NO_END)
        return false;
    starts->next_needle = needle + 1;

    const size_t earliest = larger(needle + behind.least, lead.most) - lead.most;
    const size_t latest = needle + behind.most - lead.least;
    size_t origin = larger(at, earliest);
    if (origin < needle && lead.most > lead.least) {
        if (!text->is_subject)
            origin = line_start(text, origin, needle);
        if (filter->leads_little || needle - origin > MIN_STREAM_PIECE)
            origin = back_over_lead(&filter->lead, text->text, origin, needle);
    }
    matcher->work += needle - smaller(origin, needle);
    if (origin > latest || origin > text->length ||
        !mark_starts(matcher, starts, text, origin, latest - origin))
        open_window(starts, origin, latest + 1);
    if (filter->leads_little && filter->lead.single_count == 0)
        starts->likeliest = origin;
    const size_t width = starts->limit - smaller(starts->origin, starts->limit);
    account_for_needles(matcher, starts, text, from, needle,
                        (chain_would_serve(matcher) ? NEEDLE_COST_WITH_CHAIN : NEEDLE_COST) +
                            width * (starts->is_marked ? 1 : DFA_STEP_COST));
    return true;
}

static bool open_part(emtb_matcher *matcher, struct starts *starts, const struct scan *text,
                      size_t at)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (pattern->filter && pattern->behind.most < NO_BOUND && at >= starts->needles_resume)
        return open_at_needle(matcher, starts, text, at);
    if (!mark_starts(matcher, starts, text, at, starts->piece_size))
        open_window(starts, at,
                    at < starts->stream_resumes ? starts->stream_resumes : text->length + 1);
    starts->piece_size = smaller(4 * starts->piece_size, MAX_PIECE);
    return true;
}

static size_t next_marked(const struct starts *starts, size_t at)
{
    const size_t found = starts->origin + next_bit(starts->bits, at - starts->origin,
                                                   starts->limit - starts->origin);
    return found < starts->limit ? found : NO_END;
}

static size_t next_in_lines(emtb_matcher *matcher, struct starts *starts, const struct scan *text,
                            size_t at)
{
    struct line *line = &starts->line;
    for (; at < starts->limit && at <= text->length; at = line->next) {
        if (!move_to_line(matcher, line, text, at))
            continue;
        const size_t found =
            emtb_next_in_window(matcher, matcher->pattern->scout, line, &starts->progress,
                                at - line->start, starts->limit - 1 - line->start);
        if (found != NO_END)
            return line->start + found;
    }
    return NO_END;
}

size_t emtb_next_start(emtb_matcher *matcher, struct starts *starts, const struct scan *text,
                       size_t at)
{
    for (; at <= text->length; at = larger(at, starts->limit)) {
        if (at >= starts->limit && !open_part(matcher, starts, text, at))
            break;
        at = larger(at, starts->origin);
        if (at >= starts->limit)
            continue;
        if (!starts->is_marked && at == starts->likeliest && at < text->length &&
            !utf8_is_continuation(text->text[at]))
            return at;
        const size_t found =
            starts->is_marked ? next_marked(starts, at) : next_in_lines(matcher, starts, text, at);
        if (found != NO_END)
            return found;
    }
    return NO_END;
}

bool emtb_lend_starts(emtb_matcher *matcher, struct starts *starts, struct volley *volley)
{
    const emtb_pattern *pattern = matcher->pattern;
    if (volley->at < starts->limit) {
        volley->at = larger(volley->at, starts->origin);
        volley->marks = starts->bits;
        volley->origin = starts->origin;
        volley->limit = starts->limit;
        return true;
    }
    if (next_listed_needle(matcher, starts, volley->text,
                           first_needle(pattern, starts, volley->at)) == NO_END)
        return false;
    volley->filter = starts->account->filter;
    volley->sightings = &starts->sightings;
    volley->next_sighting = starts->next_sighting;
    volley->limit =
        smaller(end_of_starts(&volley->filter->lead, pattern->behind, starts->sightings.end - 1),
                volley->text->length + 1);
    return true;
}

void emtb_take_starts_back(emtb_matcher *matcher, struct starts *starts,
                           const struct volley *volley, size_t from)
{
    if (volley->marks)
        return;
    const size_t needle = starts->sightings.base + starts->sightings.offsets[volley->next_sighting];
    size_t spared = volley->failures * ATTEMPT_COST;
    if (chain_would_serve(matcher))
        spared += volley->count * ATTEMPT_COST + (size_t)volley->steps * STEP_COST;
    account_for_needles(matcher, starts, volley->text, smaller(from, needle), needle,
                        (volley->next_sighting - starts->next_sighting) * SIGHTING_COST + spared);
    starts->next_sighting = volley->next_sighting;
    if (volley->at >= starts->needles_resume)
        follow_leader(matcher, starts);
}
