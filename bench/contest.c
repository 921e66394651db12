#include "contest.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "process.h"
#include "texts.h"

static const size_t first_share = 1024;
/* In seconds. */
static const double long_enough = 0.012;     /* a run that takes this gets no more of the text */
static const double shortest_sample = 0.005; /* a quicker run is repeated to fill it */
static const double allowance = 0.1;         /* for each round, after which an entrant sits out */

void enter(struct contest *contest, struct entrant entrant)
{
    assert(contest->count < MAX_ENTRANTS);
    contest->entrants[contest->count++] = entrant;
}

size_t sum_over_lines(struct entrant *self, struct text text,
                      size_t (*job)(struct entrant *self, struct text line))
{
    size_t sum = 0;
    for (size_t at = 0, length = 0; at < text.length; at += length + 1) {
        const char *ending = memchr(text.bytes + at, '\n', text.length - at);
        length = ending ? (size_t)(ending - text.bytes) - at : text.length - at;
        sum += job(self, (struct text){text.bytes + at, length});
    }
    return sum;
}

static double time_runs(struct entrant *entrant, size_t repeats)
{
    const double start = now();
    for (size_t i = 0; i < repeats && !entrant->problem.word; i++)
        entrant->count = entrant->run(entrant, entrant->share);
    return (now() - start) / (double)repeats;
}

/* Finds the entrant's share of the text, with its count and a first time. The reference gets all
 * of it. */
static void try_out(struct entrant *entrant, struct text text, bool is_reference)
{
    size_t length = settings.check || is_reference ? text.length : first_share;
    do {
        entrant->share = first_lines(text, length);
        entrant->seconds = time_runs(entrant, 1);
        length = 4 * entrant->share.length;
    } while (entrant->share.length < text.length && entrant->seconds < long_enough &&
             !entrant->problem.word);
}

static void check_counts(struct contest *contest)
{
    struct entrant *reference = NULL;
    size_t agreeing = 0;
    size_t differing = 0;
    bool wrong = false;
    bool confirmed = false;
    for (size_t i = 0; i < contest->count; i++) {
        struct entrant *entrant = &contest->entrants[i];
        try_out(entrant, contest->text, !reference);
        if (entrant->problem.word || entrant->count == NO_COUNT)
            continue;
        if (!reference) {
            reference = entrant;
            continue;
        }
        const size_t expected = entrant->share.length == reference->share.length
                                    ? reference->count
                                    : reference->run(reference, entrant->share);
        if (entrant->count == expected) {
            confirmed = true;
            agreeing += entrant->outsider;
            report_agreement();
            continue;
        }
        differing++;
        wrong |= !entrant->outsider;
        entrant->problem =
            (struct problem){"differs", format("it counts %zu where %s counts %zu", entrant->count,
                                               reference->name, expected)};
    }
    if (wrong || differing > agreeing)
        report_failure("the counts differ");
    else if (reference && !confirmed)
        reference->problem.detail = "no other entrant gave a count to check this one against";
}

static int compare_doubles(const void *a, const void *b)
{
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

static double quantile(const double *sorted, size_t count, double fraction)
{
    const double place = fraction * (double)(count - 1);
    const size_t below = (size_t)place;
    const size_t above = below + 1 < count ? below + 1 : below;
    return sorted[below] + (place - (double)below) * (sorted[above] - sorted[below]);
}

static void time_in_turn(struct contest *contest)
{
    struct {
        LIST(double) samples;
        double spent;
    } records[MAX_ENTRANTS] = {0};
    const double budget = allowance * (double)settings.rounds;
    for (size_t round = 0; round < settings.rounds; round++) {
        for (size_t i = 0; i < contest->count; i++) {
            struct entrant *entrant = &contest->entrants[i];
            if (entrant->problem.word || records[i].spent + entrant->seconds > budget)
                continue;
            const size_t repeats = 1 + (size_t)(shortest_sample / (entrant->seconds + 1e-7));
            entrant->seconds = time_runs(entrant, repeats);
            records[i].spent += entrant->seconds;
            PUSH(&lasting, records[i].samples, entrant->seconds);
        }
    }
    for (size_t i = 0; i < contest->count; i++) {
        double *samples = records[i].samples.items;
        const size_t count = records[i].samples.count;
        contest->entrants[i].spread = NO_SPREAD;
        /* One too slow for two samples keeps the time of its last run. */
        if (count < 2)
            continue;
        qsort(samples, count, sizeof *samples, compare_doubles);
        const double median = quantile(samples, count, 0.5);
        const double range = quantile(samples, count, 0.75) - quantile(samples, count, 0.25);
        contest->entrants[i].seconds = median;
        contest->entrants[i].spread = range / median;
    }
}

void hold(struct contest *contest)
{
    check_counts(contest);
    if (!settings.check && !row_has_failed())
        time_in_turn(contest);
    for (size_t i = 0; i < contest->count; i++)
        if (contest->entrants[i].release)
            contest->entrants[i].release(contest->entrants[i].state);
}

void report_count(const struct contest *contest, const char *column)
{
    report_size(column, "", contest->entrants[0].count, contest->entrants[0].problem);
}

/* Seconds for each byte, or for the job if it takes no text. */
static double cost_of(const struct entrant *entrant)
{
    return entrant->seconds / (double)(entrant->share.length ? entrant->share.length : 1);
}

void report_entrants(const struct contest *contest, enum unit unit)
{
    const struct {
        const char *name;
        double scale;
    } units[] = {
        [UNIT_THROUGHPUT] = {"MB/s", 1e6},
        [UNIT_MILLISECONDS] = {"ms", 1e3},
        [UNIT_MICROSECONDS] = {"us", 1e6},
        [UNIT_PER_SUBJECT] = {"ns", 1e9 / (double)settings.subject_count},
    };
    for (size_t i = 0; i < contest->count; i++) {
        const struct entrant *entrant = &contest->entrants[i];
        const double cost = cost_of(entrant) * units[unit].scale;
        struct cell cell = {
            .column = entrant->name,
            .unit = units[unit].name,
            .value = unit == UNIT_THROUGHPUT ? 1 / cost : cost,
            .spread = entrant->spread,
            .partial = entrant->share.length < contest->text.length,
            .problem = entrant->problem,
        };
        if (!cell.problem.word && (settings.check || row_has_failed()))
            cell.problem.word = settings.check ? "ran" : "untimed";
        report_cell(cell);
    }
}

void report_speed_up(const struct contest *contest, const char *name)
{
    const struct entrant *ours = &contest->entrants[0];
    const struct entrant *best = NULL;
    for (const struct entrant *rival = ours + 1; rival < ours + contest->count; rival++)
        if (!rival->problem.word && (name ? strcmp(rival->name, name) == 0 : rival->outsider) &&
            (!best || cost_of(rival) < cost_of(best)))
            best = rival;
    struct cell cell = {.column = SPEED_UP, .unit = "x", .spread = NO_SPREAD};
    if (best && !ours->problem.word && !row_has_failed())
        cell.value = cost_of(best) / cost_of(ours);
    else
        cell.problem.word = "-";
    if (!settings.check)
        report_cell(cell);
}
