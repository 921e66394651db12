#include "support/scenarios.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "support/generate.h"

enum {
    BLOCK = 4096, /* characters, in the stream kernel */
    MAX_TEXTS = 4
};

/* A case being drawn. */
struct draft {
    struct random *random;
    enum noise noise;
    struct recipe recipe;
    struct text source; /* the patterns, end to end */
    struct pattern_text *patterns;
    struct naive *naive;
    const struct tree *tree;
    struct text texts[MAX_TEXTS];
    size_t text_count;
};

static struct draft start_draft(struct random *random)
{
    static const unsigned flags[] = {EMTB_IGNORE_CASE, EMTB_WHOLE_WORDS, EMTB_WHOLE_LINES,
                                     EMTB_BYTES,       EMTB_CRLF,        EMTB_CRLF,
                                     EMTB_NUL_LINES,   EMTB_NEED_SPANS};
    struct draft draft = {.random = random};
    draft.noise = (enum noise)random_below(random, NOISE_KINDS);
    draft.recipe.rule = (emtb_null_rule)random_below(random, 3);
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (random_one_in(random, 8))
            draft.recipe.flags |= flags[i];
    text_clear(&draft.source);
    return draft;
}

/* Some of the allowed features. Bytes have no Unicode properties. */
static unsigned some_features(const struct draft *draft, unsigned allowed)
{
    const unsigned features = (unsigned)random_next(draft->random) & allowed;
    return draft->recipe.flags & EMTB_BYTES ? features & ~(unsigned)WITH_NON_ASCII : features;
}

/* Most often one that does not match every line, which would hide a wrong choice of lines. */
static void add_selective(struct draft *draft, unsigned features, size_t atoms)
{
    const size_t start = draft->source.length;
    for (bool selective = false; !selective;) {
        text_remove(&draft->source, start, SIZE_MAX);
        random_pattern(draft->random, features, atoms, &draft->source);
        struct naive *naive = naive_new(draft->source.bytes + start, NULL);
        selective = !naive || !naive_test(naive, "#", 1) || random_one_in(draft->random, 4);
        naive_free(naive);
    }
}

static void add_piece(struct draft *draft, unsigned features, size_t most_atoms)
{
    const size_t atoms = random_between(draft->random, 1, most_atoms);
    text_add(&draft->source, "(");
    add_selective(draft, features, atoms);
    text_add(&draft->source, ")");
}

/* Ends the writing of patterns, which LF separates in the source. */
static void read_patterns(struct draft *draft)
{
    const char *end = draft->source.bytes + draft->source.length;
    draft->patterns = must_reallocate(NULL, (draft->source.length + 1) * sizeof *draft->patterns);
    for (const char *start = draft->source.bytes; start <= end;) {
        const char *stop = memchr(start, '\n', (size_t)(end - start));
        const size_t length = (size_t)((stop ? stop : end) - start);
        draft->patterns[draft->recipe.count++] = (struct pattern_text){start, length};
        start += length + 1;
    }
    draft->recipe.patterns = draft->patterns;
    draft->naive = naive_for(&draft->recipe);
    if (!draft->naive) {
        fputs("A generated pattern is refused:\n", stderr);
        print_recipe(stderr, &draft->recipe, (struct engine){0});
        abort();
    }
    draft->tree = naive_tree(draft->naive);
}

static struct text *new_text(struct draft *draft)
{
    struct text *text = &draft->texts[draft->text_count++];
    text_clear(text);
    return text;
}

static void end_line(const struct draft *draft, struct text *text)
{
    if (draft->recipe.flags & EMTB_NUL_LINES) {
        if (random_one_in(draft->random, 4))
            text_add(text, random_one_in(draft->random, 2) ? "\n" : "\r");
        text_add_bytes(text, "", 1);
        return;
    }
    const size_t lf_in_four = draft->recipe.flags & EMTB_CRLF ? 1
                              : draft->noise == NOISE_INVALID ? 3
                                                              : 4;
    text_add(text, random_below(draft->random, 4) < lf_in_four ? "\n" : "\r\n");
}

/* The last of the lines has no ending yet. */
static void add_lines(const struct draft *draft, size_t count, struct text *text)
{
    for (; count > 0; count--) {
        random_subject(draft->random, draft->tree, draft->noise, text);
        if (count > 1)
            end_line(draft, text);
    }
}

static bool finish_draft(struct draft *draft, const struct engines *engines, enum oracle oracle)
{
    for (size_t i = 0; i < draft->text_count; i++)
        if (random_one_in(draft->random, 2))
            end_line(draft, &draft->texts[i]);
    const bool agree =
        engines_agree(engines, &draft->recipe, oracle, draft->texts, draft->text_count);
    for (size_t i = 0; i < draft->text_count; i++)
        text_free(&draft->texts[i]);
    naive_free(draft->naive);
    free(draft->patterns);
    text_free(&draft->source);
    return agree;
}

static bool short_lines(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    const unsigned features = some_features(&draft, WITH_ALL & ~WITH_LONG_COUNTS);
    add_selective(&draft, features, random_between(random, 1, 9));
    while (random_one_in(random, 8)) {
        text_add(&draft.source, "\n");
        add_piece(&draft, features, 4);
    }
    read_patterns(&draft);
    add_lines(&draft, 1, new_text(&draft));
    add_lines(&draft, 14, new_text(&draft));
    add_lines(&draft, 2, new_text(&draft));
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

/* Adds exactly so many bytes, or characters, that few patterns match. */
static void add_filler(const struct draft *draft, size_t amount, bool in_bytes, struct text *text)
{
    static const char *const fillers[] = {"#", "#", "#", "y", "¿", "ü", "€", "🙂", "\xFE"};
    const size_t choices = draft->noise < NOISE_UNICODE ? 4 : COUNT_OF(fillers);
    const char *filler = fillers[random_below(draft->random, choices)];
    const size_t unit = in_bytes ? strlen(filler) : 1;
    text_add_repeated(text, "#", amount % unit);
    text_add_repeated(text, filler, amount / unit);
}

static size_t measure(const struct text *text, bool in_bytes)
{
    size_t count = 0;
    for (size_t at = 0; at < text->length; count++)
        at +=
            in_bytes ? 1 : utf8_decode((const uint8_t *)text->bytes + at, text->length - at).length;
    return count;
}

/* Pads the text and adds the piece so that the edge falls within it, and frees the piece. */
static void lay_across(const struct draft *draft, size_t edge, bool in_bytes, struct text *piece,
                       struct text *text)
{
    const size_t before_edge = random_below(draft->random, measure(piece, in_bytes) + 1);
    const size_t used = measure(text, in_bytes) + before_edge;
    if (used <= edge) {
        add_filler(draft, edge - used, in_bytes, text);
        text_add_bytes(text, piece->bytes, piece->length);
    }
    text_free(piece);
}

/* A subject that may have its line to itself. */
static struct text lone_subject(const struct draft *draft)
{
    struct text piece = {0};
    if (!random_one_in(draft->random, 3))
        end_line(draft, &piece);
    if (random_one_in(draft->random, 3))
        random_subject(draft->random, draft->tree, draft->noise, &piece);
    else
        random_word(draft->random, draft->tree, draft->noise, 4, &piece);
    if (!random_one_in(draft->random, 3))
        end_line(draft, &piece);
    return piece;
}

static void lay_across_edges(const struct draft *draft, size_t last_edge, struct text *text)
{
    const bool in_bytes = !random_one_in(draft->random, 3);
    for (size_t edge = 64; edge <= last_edge; edge *= 2) {
        struct text piece = lone_subject(draft);
        lay_across(draft, edge, in_bytes, &piece, text);
    }
}

static bool across_edges(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    add_selective(&draft, some_features(&draft, WITH_ALL & ~WITH_LONG_COUNTS),
                  random_between(random, 1, 6));
    read_patterns(&draft);
    lay_across_edges(&draft, BLOCK * random_between(random, 1, 2), new_text(&draft));

    struct text *ends_on_edge = new_text(&draft);
    const size_t edge = BLOCK >> random_below(random, 7);
    lay_across_edges(&draft, edge, ends_on_edge);
    text_remove(ends_on_edge, smaller(edge - random_below(random, 2), ends_on_edge->length),
                SIZE_MAX);
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

/* Writes exactly so many positions, in short pieces. */
static void add_positions(struct draft *draft, size_t positions, const char *separator)
{
    static const char *const letters[] = {"a", "b", "c", "a?", "[ab]", "b+", "."};
    const unsigned features = some_features(draft, WITH_MARKS | WITH_CLASSES | WITH_NON_ASCII);
    while (positions > 0) {
        size_t count = random_between(draft->random, 1, smaller(positions, 12));
        positions -= count;
        const size_t atoms = random_below(draft->random, count + 1);
        if (atoms > 0) {
            text_add(&draft->source, "(");
            random_pattern(draft->random, features, atoms, &draft->source);
            text_add(&draft->source, ")");
        }
        for (count -= atoms; count > 0; count--)
            text_add(&draft->source, RANDOM_ITEM(draft->random, letters));
        if (random_one_in(draft->random, 40))
            text_add(&draft->source, random_one_in(draft->random, 2) ? "\\b" : "\\B");
        text_add(&draft->source, positions > 0 ? separator : "");
    }
}

static bool many_positions(struct random *random, const struct engines *engines)
{
    static const size_t sizes[] = {16, 32, 64, 64, 64, 64, 128, 128, 192, 256, 320, 512};
    static const char *const shapes[][3] = {{"", "", ""},       {"", "|", ""},
                                            {"^(", "|", ")+$"}, {"(", "", ")+"},
                                            {"(", ")?(", ")"},  {"(?_(?~", ")(?~", "))"}};
    struct draft draft = start_draft(random);
    const size_t positions = RANDOM_ITEM(random, sizes) - 1;
    const size_t extra = random_below(random, 3);
    if (random_one_in(random, 6)) {
        add_selective(&draft, some_features(&draft, WITH_ASSERTIONS | WITH_CLASSES) | WITH_MARKS,
                      positions + extra);
    } else {
        const char *const *shape = RANDOM_ITEM(random, shapes);
        text_add(&draft.source, shape[0]);
        add_positions(&draft, positions + extra, shape[1]);
        text_add(&draft.source, shape[2]);
    }
    read_patterns(&draft);
    struct text *text = new_text(&draft);
    while (text->length < 300 + positions) {
        random_word(random, draft.tree, draft.noise, 2, text);
        end_line(&draft, text);
        add_lines(&draft, 1, text);
        end_line(&draft, text);
    }
    if (positions < 200) {
        struct text piece = lone_subject(&draft);
        lay_across(&draft, BLOCK, true, &piece, text);
    }
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static bool long_counts(struct random *random, const struct engines *engines)
{
    static const char *const sets[] = {"a", "[ab]", ".", "[^c]", "\\w", "[^ ]", "[aé]", "(ab)"};
    static const char *const around[][2] = {{"", ""},   {"^", "$"}, {"c", "c"},    {"\\b", "\\b"},
                                            {"qz", ""}, {"", "qz"}, {"(c", ")+$"}, {"(?_", "c?) "}};
    static const size_t bounds[] = {5, 8, 16, 32, 64, 64, 128, 256, 512};
    struct draft draft = start_draft(random);
    const char *const *pair = RANDOM_ITEM(random, around);
    if (random_one_in(random, 3)) {
        add_selective(&draft, some_features(&draft, WITH_ALL & ~WITH_COUNTS) | WITH_LONG_COUNTS,
                      random_between(random, 2, 6));
    } else {
        const size_t bound = RANDOM_ITEM(random, bounds);
        const size_t max = random_between(random, bound - 1, bound + 1);
        const size_t mins[] = {0, 1, max, max, max - 1, random_below(random, max)};
        const size_t min = RANDOM_ITEM(random, mins);
        text_add_format(&draft.source, "%s%s{%zu,", pair[0], RANDOM_ITEM(random, sets), min);
        if (!random_one_in(random, 5))
            text_add_format(&draft.source, "%zu", max);
        text_add_format(&draft.source, "}%s", pair[1]);
    }
    read_patterns(&draft);
    struct text *text = new_text(&draft);
    for (size_t i = 0; i < 6 && text->length < 1500; i++) {
        add_lines(&draft, 1, text);
        end_line(&draft, text);
    }
    struct text piece = lone_subject(&draft);
    lay_across(&draft, naive_cost(draft.naive) < 300 ? BLOCK : 2048, true, &piece, text);
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static bool long_cycles(struct random *random, const struct engines *engines)
{
    static const char *const around[][2] = {{"^", "+$"},    {"q", "*z"},  {"q", "+"},
                                            {"", "+z"},     {"^q", "*z"}, {"\\<q", "{2,}z\\>"},
                                            {"(q", "*z)+$"}};
    struct draft draft = start_draft(random);
    const char *const *pair = RANDOM_ITEM(random, around);
    text_add(&draft.source, pair[0]);
    const size_t body_start = draft.source.length;
    add_piece(&draft,
              some_features(&draft, WITH_MARKS | WITH_ASSERTIONS | WITH_CLASSES | WITH_NON_ASCII),
              4);
    const size_t body_length = draft.source.length - body_start;
    text_add(&draft.source, pair[1]);
    read_patterns(&draft);

    struct recipe recipe = draft.recipe;
    recipe.patterns = &(struct pattern_text){draft.source.bytes + body_start, body_length};
    struct naive *inner = naive_for(&recipe);
    struct text *text = new_text(&draft);
    for (size_t line = 0; line < 3; line++) {
        const size_t end = text->length + random_below(random, line == 1 ? 2 * BLOCK + 500 : 700);
        text_add(text, strchr(pair[0], 'q') && !random_one_in(random, 5) ? "q" : "");
        for (size_t round = 0; round < 3 * BLOCK && text->length < end; round++) {
            const size_t start = text->length;
            random_word(random, naive_tree(inner), draft.noise, 3, text);
            /* A wrong word would end the cycle, so only a rare one is let through. */
            if (!naive_test_whole(inner, text->bytes + start, text->length - start) &&
                !random_one_in(random, BLOCK))
                text_remove(text, start, SIZE_MAX);
        }
        text_add(text, strchr(pair[1], 'z') && !random_one_in(random, 5) ? "z" : "");
        end_line(&draft, text);
        add_lines(&draft, 3, text);
        end_line(&draft, text);
    }
    naive_free(inner);
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

/* Few letters make strings that are prefixes, suffixes and parts of each other. */
static void add_string(struct draft *draft, enum noise noise, size_t shortest, size_t longest)
{
    static const char *const rare[] = {"q", "z", "k", "s", "Q", "7", "@", ".", "*", "\\"};
    for (size_t left = random_between(draft->random, shortest, longest); left > 0; left--) {
        if (noise != NOISE_PLAIN && random_one_in(draft->random, 3))
            text_add(&draft->source, RANDOM_ITEM(draft->random, rare));
        else
            random_noise(draft->random, noise, 1, &draft->source);
    }
}

static void write_string_list(struct draft *draft, size_t count)
{
    static const size_t shortest_lengths[] = {0, 1, 1, 2, 3, 3, 4, 5, 8};
    static const size_t spreads[] = {0, 2, 4, 4, 8, 70};
    const size_t shortest = RANDOM_ITEM(draft->random, shortest_lengths) + (count > 100 ? 2 : 0);
    const size_t longest = shortest + smaller(RANDOM_ITEM(draft->random, spreads), 4 + 500 / count);
    const enum noise noise = (enum noise)random_below(
        draft->random, draft->recipe.flags & EMTB_BYTES ? NOISE_KINDS : NOISE_INVALID);
    draft->recipe.dialect = EMTB_DIALECT_FIXED;
    if (random_one_in(draft->random, 4))
        draft->recipe.flags |=
            random_one_in(draft->random, 2) ? EMTB_IGNORE_CASE : EMTB_WHOLE_WORDS;
    for (; count > 0; count--) {
        add_string(draft, noise, shortest, longest);
        text_add(&draft->source, count > 1 ? "\n" : "");
    }
}

static bool string_lists(struct random *random, const struct engines *engines)
{
    static const size_t most[] = {1, 1, 2, 2, 3, 3, 4, 4, 9, 9, 9, 20, 20, 70, 70, 300};
    struct draft draft = start_draft(random);
    const size_t bound = RANDOM_ITEM(random, most);
    const size_t count = random_one_in(random, 50) ? random_between(random, 1000, 3000)
                                                   : random_between(random, (bound + 1) / 2, bound);
    write_string_list(&draft, count);
    read_patterns(&draft);
    add_lines(&draft, count < 100 ? 40 : 12, new_text(&draft));
    if (count < 10) {
        struct text piece = lone_subject(&draft);
        lay_across(&draft, BLOCK, true, &piece, new_text(&draft));
    }
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

/* Lines of filler, with a subject after so many bytes on average. */
static void add_stretch(const struct draft *draft, size_t size, size_t spacing, size_t line_length,
                        struct text *text)
{
    for (const size_t end = text->length + size; text->length < end;) {
        const size_t gap = random_below(draft->random, 2 * smaller(spacing, line_length) + 1);
        add_filler(draft, gap, true, text);
        if (random_below(draft->random, spacing + 1) <= gap) {
            struct text piece = {0};
            if (line_length < BLOCK)
                piece = lone_subject(draft);
            else
                random_subject(draft->random, draft->tree, draft->noise, &piece);
            text_add_bytes(text, piece.bytes, piece.length);
            text_free(&piece);
        }
        if (random_below(draft->random, line_length + 1) <= gap)
            end_line(draft, text);
    }
}

static bool large_buffers(struct random *random, const struct engines *engines)
{
    static const size_t spacings[] = {0, 10, 300, 5000, 5000, 40000};
    static const size_t line_lengths[] = {30, 30, 80, 1000, 20000};
    struct draft draft = start_draft(random);
    if (random_one_in(random, 3)) {
        write_string_list(&draft, random_between(random, 1, random_one_in(random, 2) ? 4 : 200));
    } else {
        const unsigned features = some_features(&draft, WITH_ALL) | WITH_STRINGS;
        for (size_t pieces = random_between(random, 1, 3); pieces > 0; pieces--) {
            add_piece(&draft, features, 2);
            if (random_one_in(random, 2))
                text_add(&draft.source, random_one_in(random, 2) ? "qz" : "[0-9]@");
        }
    }
    read_patterns(&draft);
    struct text *text = new_text(&draft);
    const size_t scale = random_one_in(random, 8) ? 200000 : 20000;
    for (size_t stretches = 4; stretches > 0; stretches--) {
        const size_t size = random_below(random, scale);
        const size_t spacing = RANDOM_ITEM(random, spacings);
        add_stretch(&draft, size, spacing, RANDOM_ITEM(random, line_lengths), text);
    }
    add_lines(&draft, 3, new_text(&draft));

    struct engines filtered = {0};
    for (size_t i = 0; i < engines->count; i++)
        if (engines->items[i].filtered || engines->items[i].kernel == EMTB_KERNEL_AUTO)
            filtered.items[filtered.count++] = engines->items[i];
    return finish_draft(&draft, &filtered, ORACLE_PLAIN_KERNEL);
}

bool play(enum scenario scenario, const struct engines *engines)
{
    static const struct {
        bool (*draw_and_compare)(struct random *random, const struct engines *engines);
        size_t rounds;
    } plays[SCENARIOS] = {
        [SHORT_LINES] = {short_lines, 1500},     [ACROSS_EDGES] = {across_edges, 200},
        [MANY_POSITIONS] = {many_positions, 80}, [LONG_COUNTS] = {long_counts, 100},
        [LONG_CYCLES] = {long_cycles, 120},      [STRING_LISTS] = {string_lists, 150},
        [LARGE_BUFFERS] = {large_buffers, 90},
    };
    struct random random = random_seeded(scenario);
    for (size_t round = scaled_rounds(plays[scenario].rounds); round > 0; round--)
        if (!plays[scenario].draw_and_compare(&random, engines))
            return false;
    return true;
}
