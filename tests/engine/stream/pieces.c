/* The stream kernel's starts and spans within a piece of a text, against the naive matcher. */
#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "engine/stream/all_kernels.h"
#include "support/guard.h"
#include "support/sample.h"

#define NONE SIZE_MAX

struct trial {
    const char *pattern;
    emtb_options options;
    struct naive *naive;
    struct failure failure;
    struct arena arena;
    const struct stream_program *starts;
    struct stream_scratch *scratch;
    const struct chain *chain;
    struct chain_scratch *chain_scratch;
    size_t *ends; /* of the longest match from each offset of the text, or NONE */
};

struct tally {
    size_t pieces;
    size_t given_up;
    size_t paired;
};

static bool has_crlf(const struct trial *t)
{
    return (t->options.flags & EMTB_CRLF) && !naive_tree(t->naive)->names_cr;
}

static void compile(void *context)
{
    struct trial *t = context;
    struct arena *arena = &t->arena;
    const bool is_perl = t->options.dialect == EMTB_DIALECT_PERL;
    const struct tree *tree = is_perl ? naive_full_tree(t->naive) : naive_tree(t->naive);
    const struct symbols *symbols = emtb_symbols(arena, tree, true);
    if (!is_perl) {
        const struct graph *graph =
            emtb_glushkov(arena, tree, emtb_nulls_of_tree(arena, tree, &t->options), GRAPH_COUNTED);
        t->starts =
            emtb_starts_program(arena, arena, graph, tree->sets.count, symbols, '\n', has_crlf(t));
        t->scratch = emtb_stream_scratch(arena, t->starts);
    }
    t->chain = emtb_chain(arena, arena, tree, is_perl, symbols, '\n', has_crlf(t));
    t->chain_scratch = t->chain ? emtb_chain_scratch(arena, t->chain) : NULL;
}

static void begin(struct trial *t)
{
    t->naive = naive_new(t->pattern, &t->options);
    t->arena = (struct arena){&t->failure, SIZE_MAX, .limit_name = "a trial"};
    cr_assert(t->naive && emtb_attempt(&t->failure, compile, t) == EMTB_OK, "%s", t->pattern);
}

static void finish(struct trial *t)
{
    naive_free(t->naive);
    emtb_arena_free(&t->arena);
    free(t->ends);
}

static struct pattern_text line_at(const struct trial *t, const struct text *text, bool is_subject,
                                   size_t start, size_t *next)
{
    const char *lf = is_subject ? NULL : memchr(text->bytes + start, '\n', text->length - start);
    const size_t end = lf ? (size_t)(lf - text->bytes) : text->length;
    *next = end + 1;
    return (struct pattern_text){
        text->bytes + start, end - start - (lf && has_crlf(t) && end > start && lf[-1] == '\r')};
}

static void find_ends(struct trial *t, const struct text *text, bool is_subject)
{
    t->ends = must_reallocate(t->ends, (text->length + 1) * sizeof *t->ends);
    memset(t->ends, UINT8_MAX, (text->length + 1) * sizeof *t->ends);
    for (size_t start = 0, next = 0; start < text->length + is_subject; start = next) {
        const struct pattern_text line = line_at(t, text, is_subject, start, &next);
        naive_test(t->naive, line.text, line.length);
        for (size_t at = 0; at <= line.length; at++) {
            const size_t longest = naive_longest_end(t->naive, at);
            t->ends[start + at] = longest == NONE ? NONE : start + longest;
        }
    }
}

static size_t edge_from(const struct text *text, size_t at)
{
    while (at < text->length && utf8_is_continuation((uint8_t)text->bytes[at]))
        at++;
    return at;
}

/* Ends where it cuts no match short, since the naive matcher could not say what is left of one. */
static struct piece random_piece(struct random *random, const struct trial *t,
                                 const struct text *text, struct piece whole)
{
    whole.from = edge_from(text, random_below(random, text->length / 2 + 1));
    whole.to = edge_from(text, random_between(random, whole.from, text->length));
    for (size_t at = whole.from; at <= whole.to; at++)
        if (t->ends[at] != NONE)
            whole.to = larger(whole.to, t->ends[at]);
    return whole;
}

#define WHERE "%s, flags %#x, kernels %zu, %s %zu to %zu of %zu: at %zu"
#define PLACE(t, k, piece, at)                                                                     \
    (t)->pattern, (t)->options.flags, k, (piece)->is_subject ? "subject" : "lines", (piece)->from, \
        (piece)->to, (piece)->length, at

static bool check_starts(struct trial *t, const struct kernels *kernels, size_t k,
                         const struct piece *piece)
{
    const size_t words = words_for(piece->to - piece->from + 1);
    uint64_t *bits = memset(must_reallocate(NULL, 8 * words), UINT8_MAX, 8 * words);
    const bool done = kernels->stream_starts(t->starts, t->scratch, piece, bits);
    for (size_t i = 0, at = piece->from; done && i < 64 * words; i++, at++)
        if (bit_test(bits, i) != (at <= piece->to && t->ends[at] != NONE))
            cr_assert_fail(WHERE, PLACE(t, k, piece, at));
    free(bits);
    return done;
}

static bool check_spans(struct trial *t, const struct kernels *kernels, size_t k,
                        const struct piece *piece, struct tally *tally)
{
    struct chain_cursor cursor = {.at = piece->from};
    emtb_span spans[SPAN_BATCH];
    size_t at = piece->from;
    for (size_t count = 0;
         (count = kernels->stream_spans(t->chain, t->chain_scratch, piece, &cursor, spans));) {
        tally->paired += t->chain_scratch->is_paired;
        for (size_t s = 0; s < count; at = spans[s++].end) {
            while (at < piece->to && t->ends[at] == NONE)
                at++;
            if (spans[s].start != at || spans[s].end != t->ends[at])
                cr_assert_fail(WHERE, PLACE(t, k, piece, at));
        }
    }
    cr_assert(at <= cursor.at && (cursor.gave_up || cursor.at == piece->to));
    for (; at < cursor.at; at++)
        if (t->ends[at] != NONE)
            cr_assert_fail(WHERE, PLACE(t, k, piece, at));
    return !cursor.gave_up;
}

/* Lines of words of the pattern; now and then several blocks of them. */
static struct text random_lines(struct random *random, const struct tree *tree)
{
    static const char *const gaps[] = {"", "", " ", "\n", "\r\n"};
    const enum noise noise = (enum noise)random_below(random, NOISE_KINDS);
    const size_t length = random_below(random, random_one_in(random, 4) ? 3 * BLOCK : 600);
    const bool is_dense = random_one_in(random, 2);
    struct text text = {0};
    text_add(&text, "");
    while (text.length < length) {
        if (is_dense)
            random_word(random, tree, noise, 6, &text);
        else
            random_subject(random, tree, noise, &text);
        text_add(&text, RANDOM_ITEM(random, gaps));
    }
    return text;
}

static void try_pattern(struct random *random, const char *pattern, struct tally *tally)
{
    static const unsigned flags[] = {
        0, 0, EMTB_CRLF, EMTB_CRLF, EMTB_WHOLE_WORDS, EMTB_IGNORE_CASE};
    struct trial t = {pattern,
                      .options = options_of((emtb_null_rule)random_below(random, RULE_COUNT),
                                            RANDOM_ITEM(random, flags))};
    const struct kernels *kernels[MAX_KERNELS];
    const size_t kernel_count = list_kernels(kernels);
    struct guard guard = {0};
    begin(&t);
    struct text text = random_lines(random, naive_tree(t.naive));
    const char *copy =
        (random_one_in(random, 2) ? guard_end : guard_start)(&guard, text.bytes, text.length);
    const struct piece whole = {(const uint8_t *)copy, text.length, 0, text.length,
                                random_one_in(random, 2)};
    find_ends(&t, &text, whole.is_subject);
    for (size_t round = 0; round < 4 * kernel_count; round++) {
        const size_t k = round % kernel_count;
        const struct piece piece = round == k ? whole : random_piece(random, &t, &text, whole);
        tally->pieces++;
        tally->given_up += !check_starts(&t, kernels[k], k, &piece) ||
                           (t.chain && !check_spans(&t, kernels[k], k, &piece, tally));
    }
    guard_free(&guard);
    text_free(&text);
    finish(&t);
}

Test(pieces, starts_are_those_of_the_naive_matcher)
{
    struct random random = random_seeded(1);
    struct tally tally = {0};
    for (size_t round = scaled_rounds(500); round > 0; round--) {
        struct text pattern = {0};
        unsigned features = (unsigned)random_next(&random) & WITH_ALL;
        features &= round % 16 ? ~(unsigned)WITH_LONG_COUNTS : ~(unsigned)WITH_COUNTS;
        random_pattern(&random, features, random_between(&random, 1, 8), &pattern);
        try_pattern(&random, pattern.bytes, &tally);
        text_free(&pattern);
    }
    cr_expect_leq(tally.given_up, tally.pieces / 10);
}

Test(pieces, a_chain_has_the_spans_of_the_naive_matcher)
{
    static const char *const sets[] = {"a", "b", "[ab]", "[a-c]", "\\w", "[^a]", ".", " ", "[aé]"};
    static const char *const counts[] = {"", "+", "+", "*", "?", "{2,}", "{1,3}", "{4}", "{0,70}"};
    static const char *const fixed[] = {"\\b", "\\b", "\\B", "$", "^", "(ab|c.)", "(a+b){2}"};
    static const char *const runs[] = {"\\w+", "\\b[ab]+\\b", "a[bé]*", "[a-c]{2,}", "\\w+\\B"};
    struct random random = random_seeded(2);
    struct tally tally = {0};
    for (size_t round = scaled_rounds(400); round > 0; round--) {
        struct text pattern = {0};
        text_add(&pattern, round % 4 == 1 ? RANDOM_ITEM(&random, runs) : "");
        for (size_t left = round % 4 == 1 ? 0 : random_between(&random, 1, 4); left > 0; left--) {
            const bool is_fixed = random_one_in(&random, 4);
            text_add(&pattern, is_fixed ? RANDOM_ITEM(&random, fixed) : RANDOM_ITEM(&random, sets));
            text_add(&pattern, is_fixed ? "" : RANDOM_ITEM(&random, counts));
        }
        try_pattern(&random, pattern.bytes, &tally);
        text_free(&pattern);
    }
    cr_expect_leq(tally.given_up, tally.pieces / 10);
    cr_expect(tally.paired > 0 || tally.pieces < 500);
}

/* Returns false if either side gave up. */
static bool check_perls_spans(struct trial *t, const struct kernels *kernels, size_t k,
                              const struct text *text, const struct piece *piece)
{
    struct chain_cursor cursor = {.at = piece->from};
    emtb_span spans[SPAN_BATCH];
    size_t count = 0;
    size_t taken = 0;
    for (size_t start = 0, next = 0; start < text->length; start = next) {
        const struct pattern_text line = line_at(t, text, piece->is_subject, start, &next);
        const struct spans expected =
            naive_spans(t->naive, line.text, line.length, larger(piece->from, start) - start);
        if (naive_gave_up(t->naive))
            return false;
        for (size_t s = 0; s < expected.count; s++, taken++) {
            if (taken == count) {
                count = kernels->stream_spans(t->chain, t->chain_scratch, piece, &cursor, spans);
                taken = 0;
            }
            if (cursor.gave_up)
                return false;
            if (count == 0 || spans[taken].start != start + expected.items[s].start ||
                spans[taken].end != start + expected.items[s].end)
                cr_assert_fail(WHERE, PLACE(t, k, piece, start + expected.items[s].start));
        }
    }
    cr_assert(taken == count &&
                  !kernels->stream_spans(t->chain, t->chain_scratch, piece, &cursor, spans),
              WHERE, PLACE(t, k, piece, piece->to));
    return !cursor.gave_up;
}

Test(pieces, a_chain_in_perls_dialect_has_perls_spans)
{
    static const char *const fronts[] = {
        "", "", "(?<=a)", "(?<![bé])", "(?<=^a|\\bb)", "\\b(?<!.{40}a)"};
    static const char *const parts[] = {
        "a",   "[ab]+", "\\w+",  "[^a]*?",   "(b)+?",   ".{1,5}?",         "[aé]{2,}",  "c??",
        "\\K", "\\b",   "(?=b)", "(?!a|bc)", "(?= *é)", "(?![ab]+c(?!a))", "(?=.{30}a)"};
    const struct kernels *kernels[MAX_KERNELS];
    const size_t kernel_count = list_kernels(kernels);
    const size_t rounds = scaled_rounds(300);
    struct random random = random_seeded(3);
    size_t checked = 0;
    for (size_t round = 0; round < rounds; round++) {
        struct text pattern = {0};
        text_add(&pattern, RANDOM_ITEM(&random, fronts));
        for (size_t left = random_between(&random, 1, 4); left > 0; left--)
            text_add(&pattern, RANDOM_ITEM(&random, parts));
        struct trial t = {pattern.bytes,
                          .options = options_of(EMTB_NULL_SPLIT, round % 2 ? EMTB_CRLF : 0)};
        t.options.dialect = EMTB_DIALECT_PERL;
        begin(&t);
        struct text text = random_lines(&random, naive_full_tree(t.naive));
        const size_t from =
            random_one_in(&random, 2) ? 0 : random_below(&random, text.length / 2 + 1);
        const struct piece piece = {(const uint8_t *)text.bytes, text.length,
                                    edge_from(&text, from), text.length, random_one_in(&random, 2)};
        const size_t k = random_below(&random, kernel_count);
        checked += t.chain && check_perls_spans(&t, kernels[k], k, &text, &piece);
        text_free(&text);
        text_free(&pattern);
        finish(&t);
    }
    cr_expect_geq(checked, rounds / 3);
}

Test(pieces, matches_end_within_the_piece)
{
    static const struct {
        const char *pattern;
        const char *text;
        size_t to;
        uint64_t starts;
        const char *spans;
    } cases[] = {
        {"a+", "baaaa", 3, 0x6, "1-3 "},
        {"a+\\b", "aa aaa", 5, 0x3, "0-2 "},
        {"a+\\B", "aaa", 2, 0x3, "0-2 "},
        {"ab", "abab", 3, 0x1, "0-2 "},
    };
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        struct trial t = {cases[c].pattern, .options = options_of(EMTB_NULL_SPLIT, 0)};
        const struct piece piece = {(const uint8_t *)cases[c].text, strlen(cases[c].text), 0,
                                    cases[c].to, true};
        struct chain_cursor cursor = {0};
        emtb_span spans[SPAN_BATCH];
        struct text found = {0};
        uint64_t starts = 0;
        begin(&t);
        cr_expect(emtb_portable_kernels.stream_starts(t.starts, t.scratch, &piece, &starts));
        cr_expect_eq(starts, cases[c].starts, "%s", t.pattern);
        const size_t count =
            emtb_portable_kernels.stream_spans(t.chain, t.chain_scratch, &piece, &cursor, spans);
        text_clear(&found);
        for (size_t s = 0; s < count; s++)
            text_add_format(&found, "%zu-%zu ", spans[s].start, spans[s].end);
        cr_expect_str_eq(found.bytes, cases[c].spans, "%s", t.pattern);
        text_free(&found);
        finish(&t);
    }
}
