/* The vector searches for needles, against a look at every place; and what needles promise. */
#include <criterion/criterion.h>
#include <string.h>

#include "engine/stream/all_kernels.h"
#include "support/guard.h"
#include "support/sample.h"

struct trial {
    const char *source;
    emtb_options options;
    struct naive *naive;
    struct failure failure;
    struct arena arena;
    const struct needle_filter *filter;
    const struct kernels *kernels;
};

static void make_filter(void *context)
{
    struct trial *t = context;
    t->filter =
        emtb_needle_filter(&t->arena, &t->arena, naive_tree(t->naive), &t->options, '\n', false);
}

/* The instruction set decides only which kinds of probe may be chosen. */
static void begin(struct trial *t, const char *source, emtb_isa isa)
{
    *t = (struct trial){source, .options = options_of(EMTB_NULL_SPLIT, 0)};
    t->options.isa = isa;
    t->naive = naive_new(source, &t->options);
    t->arena = (struct arena){&t->failure, SIZE_MAX, .limit_name = "a trial"};
    cr_assert(t->naive && emtb_attempt(&t->failure, make_filter, t) == EMTB_OK, "%s", source);
}

static void finish(struct trial *t)
{
    naive_free(t->naive);
    emtb_arena_free(&t->arena);
}

static unsigned buckets_at(const struct needle_filter *filter, const uint8_t *text, size_t length,
                           size_t at)
{
    return confirm_needle(filter, 0, text + at, length - at);
}

static size_t next_needle(const struct needle_filter *filter, const uint8_t *text, size_t length,
                          size_t at)
{
    while (at < length && !buckets_at(filter, text, length, at))
        at++;
    return at;
}

static bool lists_all(const struct trial *t, size_t probes, const uint8_t *text, size_t length,
                      size_t at)
{
    struct sightings sightings;
    for (; at < length; at = sightings.end) {
        t->kernels->list_needles(t->filter, probes, text, length, at, &sightings);
        if (sightings.end <= at || sightings.end > length)
            return false;
        for (size_t s = 0; s < sightings.count; s++, at++) {
            at = next_needle(t->filter, text, length, at);
            if (sightings.base + sightings.offsets[s] != at || at >= sightings.end ||
                sightings.buckets[s] != buckets_at(t->filter, text, length, at))
                return false;
        }
        if (next_needle(t->filter, text, length, at) < sightings.end)
            return false;
    }
    return true;
}

static bool finds_first(const struct trial *t, size_t probes, const uint8_t *text, size_t length,
                        size_t at)
{
    struct needle_filter filter = *t->filter;
    filter.probes.enough = probes;
    for (filter.short_probes = 0; filter.short_probes < probes &&
                                  filter.probes.order[filter.short_probes] < filter.shortest;)
        filter.short_probes++;
    struct sighting sighting = {.at = at};
    while (!sighting.buckets && sighting.at < length)
        sighting = t->kernels->find_needle(&filter, text, length, sighting.at);
    return sighting.at == next_needle(t->filter, text, length, at);
}

Test(sightings, every_kind_and_number_of_probes_finds_every_needle)
{
    static const char *const sources[] = {"q",
                                          "abcabcabcabcabcabcabcabcabcabcab",
                                          "(?i)task",
                                          "Milton|Dryden|Chaucer|Spenser|Tennyson",
                                          "@|mutex_lock",
                                          "[0-9]{4}-[0-9a-f]{2}",
                                          "(?i)шерлок|ватсон",
                                          "中国|日本"};
    const struct kernels *kernels[MAX_KERNELS];
    const size_t kernel_count = list_kernels(kernels);
    struct random random = random_seeded(1);
    struct guard guard = {0};
    unsigned kinds = 0;
    for (size_t round = 0, rounds = larger(scaled_rounds(240), 2 * COUNT_OF(sources));
         round < rounds; round++) {
        struct trial t;
        begin(&t, sources[round % COUNT_OF(sources)],
              round / COUNT_OF(sources) % 2 ? EMTB_ISA_PORTABLE : EMTB_ISA_AVX2);
        cr_assert_not_null(t.filter, "%s", t.source);
        const size_t length = random_below(&random, round % 41 == 0 ? 70000
                                                    : round % 3     ? 200
                                                                    : 5000);
        const size_t gap = bit_at(random_below(&random, 13));
        struct text text = {0};
        do {
            random_noise(&random, NOISE_UNICODE, random_below(&random, gap), &text);
            random_word(&random, naive_tree(t.naive), NOISE_ASCII, 1, &text);
            text_remove(&text, text.length - 1, random_one_in(&random, 3));
        } while (text.length < length);
        const size_t cut = random_one_in(&random, 2) ? length : text.length;
        const uint8_t *copy =
            (const uint8_t *)(random_one_in(&random, 2) ? guard_end : guard_start)(&guard,
                                                                                   text.bytes, cut);
        for (size_t k = 0; k < kernel_count; k++) {
            t.kernels = kernels[k];
            for (size_t probes = 1; probes <= t.filter->probes.count; probes++) {
                const size_t at = probes % 2 ? 0 : random_below(&random, cut + 1);
                kinds |= 1U << kind_of_first(&t.filter->probes, probes);
                if (!lists_all(&t, probes, copy, cut, at) ||
                    !finds_first(&t, probes, copy, cut, at))
                    cr_assert_fail("%s, kernels %zu, %zu probes, from %zu of %zu", t.source, k,
                                   probes, at, cut);
            }
        }
        text_free(&text);
        finish(&t);
    }
    guard_free(&guard);
    cr_expect_eq(kinds, 1U << PROBE_EXACT | 1U << PROBE_LOW | 1U << PROBE_WHOLE);
}

Test(sightings, each_match_has_a_needle_within_the_lead)
{
    struct random random = random_seeded(2);
    const size_t rounds = scaled_rounds(600);
    size_t checked = 0;
    for (size_t round = 0; round < rounds; round++) {
        struct text source = {0};
        struct text text = {0};
        const unsigned features = WITH_MARKS | WITH_COUNTS | WITH_STRINGS | WITH_NON_ASCII;
        random_pattern(&random, features, random_between(&random, 2, 8), &source);
        struct trial t;
        begin(&t, source.bytes, EMTB_ISA_PORTABLE);
        const struct needle_filter *filter = t.filter;
        text_add(&text, "");
        for (size_t words = 0; words < 6; words++)
            random_word(&random, naive_tree(t.naive), NOISE_UNICODE, 4, &text);
        naive_test(t.naive, text.bytes, text.length);
        for (size_t start = 0; filter && start < text.length; start++) {
            const size_t end = naive_longest_end(t.naive, start);
            if (end == SIZE_MAX)
                continue;
            const size_t needle = next_needle(filter, (const uint8_t *)text.bytes, end,
                                              start + filter->lead.lengths.least);
            if (needle >= end || needle - start > filter->lead.lengths.most)
                cr_assert_fail("%s from %zu of %s", source.bytes, start, text.bytes);
            checked++;
        }
        finish(&t);
        text_free(&text);
        text_free(&source);
    }
    cr_expect_geq(checked, rounds / 10);
}

Test(sightings, the_lead_is_as_narrow_as_the_pattern_allows)
{
    static const struct {
        const char *source;
        struct lengths lead;
    } cases[] = {{"qzjx.*", {0, 0}}, {".{2,3}qzjx", {2, 12}}, {"\\w+qzjx", {1, NO_BOUND}}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        struct trial t;
        begin(&t, cases[c].source, EMTB_ISA_PORTABLE);
        cr_expect_eq(t.filter->lead.lengths.least, cases[c].lead.least, "%s", t.source);
        cr_expect_eq(t.filter->lead.lengths.most, cases[c].lead.most, "%s", t.source);
        finish(&t);
    }
}
