#include "support/scenarios.h"

#include <string.h>

#include "base/bits.h"
#include "engine/stream/program.h" /* only for BLOCK */
#include "support/draft.h"

static void add_short_patterns(struct draft *draft, unsigned features)
{
    add_selective(draft, features, random_between(draft->random, 1, 9));
    while (random_one_in(draft->random, 8)) {
        text_add(&draft->source, "\n");
        add_piece(draft, features, 4);
    }
    read_patterns(draft);
}

static void add_short_texts(struct draft *draft)
{
    add_lines(draft, 1, new_text(draft));
    add_lines(draft, 14, new_text(draft));
    add_lines(draft, 2, new_text(draft));
}

static bool short_lines(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    add_short_patterns(&draft, some_features(&draft, WITH_ALL & ~WITH_LONG_COUNTS));
    add_short_texts(&draft);
    return finish_draft(&draft, engines, ORACLE_NAIVE);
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
    lay_across_edges(&draft, random_one_in(random, 4) ? 2 * BLOCK : BLOCK, new_text(&draft));

    struct text *ends_on_edge = new_text(&draft);
    const size_t edge = BLOCK >> random_below(random, 8);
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

/* A few bars leave the Null table dense. */
static void add_optional_factors(struct draft *draft, size_t factors)
{
    text_add(&draft->source, "(?{");
    for (size_t bars = random_between(draft->random, 1, 9); bars > 0; bars--) {
        const size_t first = random_between(draft->random, 1, factors);
        const size_t last = smaller(factors, first + random_below(draft->random, 2));
        text_add_format(&draft->source, "_%zu-%zu%c", first, last, bars > 1 ? ',' : '}');
    }
    for (size_t k = 0; k < factors; k++)
        text_add_format(&draft->source, "%c?", (char)('a' + random_below(draft->random, 26)));
    text_add(&draft->source, ")");
}

static void write_many_positions(struct draft *draft)
{
    static const size_t sizes[] = {16, 32, 64, 64, 64, 64, 128, 128, 192, 256, 320, 512};
    static const char *const shapes[][3] = {{"", "", ""},       {"", "|", ""},
                                            {"^(", "|", ")+$"}, {"(", "", ")+"},
                                            {"(", ")?(", ")"},  {"(?_(?~", ")(?~", "))"}};
    struct random *random = draft->random;
    const size_t positions = RANDOM_ITEM(random, sizes) - 1;
    const size_t extra = random_below(random, 3);
    if (random_one_in(random, 12)) {
        add_optional_factors(draft, smaller(positions, 128) + extra);
    } else if (random_one_in(random, 6)) {
        add_selective(draft, some_features(draft, WITH_ASSERTIONS | WITH_CLASSES) | WITH_MARKS,
                      positions + extra);
    } else {
        const char *const *shape = RANDOM_ITEM(random, shapes);
        text_add(&draft->source, shape[0]);
        add_positions(draft, positions + extra, shape[1]);
        text_add(&draft->source, shape[2]);
    }
}

static bool many_positions(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    write_many_positions(&draft);
    read_patterns(&draft);
    struct text *text = new_text(&draft);
    while (text->length < 600) {
        random_word(random, draft.tree, draft.noise, 2, text);
        end_line(&draft, text);
        add_lines(&draft, 1, text);
        end_line(&draft, text);
    }
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static void write_long_count(struct draft *draft)
{
    static const char *const sets[] = {"a", "[ab]", ".", "[^c]", "\\w", "[^ ]", "[aé]", "(ab)"};
    static const char *const around[][2] = {{"", ""},   {"^", "$"}, {"c", "c"},    {"\\b", "\\b"},
                                            {"qz", ""}, {"", "qz"}, {"(c", ")+$"}, {"(?_", "c?) "}};
    static const size_t bounds[] = {5, 8, 16, 32, 64, 64, 128, 256, 512};
    struct random *random = draft->random;
    if (random_one_in(random, 3)) {
        const unsigned features = some_features(draft, WITH_ALL & ~WITH_COUNTS) | WITH_LONG_COUNTS;
        add_selective(draft, features, random_between(random, 2, 6));
        return;
    }
    const char *const *pair = RANDOM_ITEM(random, around);
    const size_t bound = RANDOM_ITEM(random, bounds);
    const size_t max = random_between(random, bound - 2, bound + 1);
    const size_t mins[] = {0, 1, max, max, max - 1, random_below(random, max)};
    const size_t min = RANDOM_ITEM(random, mins);
    text_add_format(&draft->source, "%s%s{%zu,", pair[0], RANDOM_ITEM(random, sets), min);
    if (!random_one_in(random, 5))
        text_add_format(&draft->source, "%zu", max);
    text_add_format(&draft->source, "}%s", pair[1]);
}

static bool long_counts(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    write_long_count(&draft);
    read_patterns(&draft);
    struct text *text = new_text(&draft);
    for (size_t i = 0; i < 10 && text->length < 1500; i++) {
        add_lines(&draft, 1, text);
        end_line(&draft, text);
    }
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

/* A word with a whole block put into it, where a carry that outlived its block would join it up. */
static void lay_apart(const struct draft *draft, struct text *text)
{
    struct text word = {0};
    random_word(draft->random, draft->tree, NOISE_PLAIN, 2, &word);
    const size_t head = random_below(draft->random, smaller(word.length, BLOCK) + 1);
    text_add_repeated(text, "#", BLOCK - head);
    text_add_bytes(text, word.bytes, head);
    text_add_repeated(text, "#", BLOCK);
    text_add_bytes(text, word.bytes + head, word.length - head);
    text_free(&word);
}

/* The word kernel has no blocks, so it is a fair judge here, and far quicker than the naive one. */
static bool block_carries(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    if (random_one_in(random, 2))
        write_long_count(&draft);
    else if (random_one_in(random, 4))
        write_many_positions(&draft);
    else
        add_piece(&draft, some_features(&draft, WITH_ALL), 6);
    read_patterns(&draft);
    lay_apart(&draft, new_text(&draft));
    while (draft.text_count < MAX_TEXTS) {
        struct text piece = lone_subject(&draft);
        lay_across(&draft, BLOCK, false, &piece, new_text(&draft));
    }
    const struct engines streams = unfiltered_streams(engines);
    return finish_draft(&draft, &streams, ORACLE_PLAIN_KERNEL);
}

/* From places where UTF-8 changes length or has a gap, or where folding changes the length. */
static void add_wide_character(struct random *random, struct text *text)
{
    static const uint32_t starts[] = {0x80,   0x170,   0x230,   0x3A0,   0x410,  0x7E0,
                                      0xFE0,  0x1E90,  0x2120,  0x2C60,  0x4E00, 0xD7C0,
                                      0xFFE0, 0x10400, 0x1F600, 0x10FFC0};
    const uint32_t start = RANDOM_ITEM(random, starts);
    const uint32_t code = start + (uint32_t)random_below(random, 64);
    uint8_t bytes[MAX_UTF8_LENGTH];
    text_add_bytes(text, (const char *)bytes, utf8_encode(code, bytes));
}

static bool many_characters(struct random *random, const struct engines *engines)
{
    static const size_t most[] = {2, 4, 8, 20, 60, 130};
    static const char *const classes[] = {"\\p{Ll}", "\\p{Han}",      "\\W",
                                          "\\b",     "[^ß-\\x{800}]", "."};
    struct draft draft = start_draft(random);
    draft.recipe.flags &= ~(unsigned)EMTB_BYTES;
    draft.recipe.flags |= random_one_in(random, 4) ? EMTB_IGNORE_CASE : 0;
    const bool strings = random_one_in(random, 2);
    for (size_t left = RANDOM_ITEM(random, most); left > 0; left--) {
        for (size_t letters = random_between(random, 1, 3); letters > 0; letters--)
            add_wide_character(random, &draft.source);
        if (!strings)
            text_add(&draft.source, random_one_in(random, 3) ? RANDOM_ITEM(random, classes) : "+");
        text_add(&draft.source, left > 1 ? "|" : "");
    }
    read_patterns(&draft);
    struct text *text = new_text(&draft);
    for (size_t line = 0; line < 24; line++) {
        for (size_t letters = random_below(random, 4); letters > 0; letters--)
            add_wide_character(random, text);
        add_lines(&draft, 1, text);
        end_line(&draft, text);
    }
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
    /* A kernel that gives up may do so in a later block than the one where the line began. */
    const bool starts_late = random_one_in(random, 2);
    if (starts_late) {
        text_add_repeated(text, "#", BLOCK - random_between(random, 3, 60));
        end_line(&draft, text);
    }
    for (size_t line = starts_late; line < 3; line++) {
        const size_t end = text->length + random_below(random, line == 1 ? BLOCK + BLOCK / 2 : 700);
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
    static const size_t spreads[] = {0, 0, 2, 2, 4, 4, 8, 8, 70, 400};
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

/* Draws a dialect and the newer flags too, and returns features to suit them. */
static unsigned start_full(struct draft *draft, unsigned allowed)
{
    static const unsigned flags[] = {EMTB_MULTILINE, EMTB_STRICT_END, EMTB_SMART_CASE,
                                     EMTB_VALID_ONLY};
    struct random *random = draft->random;
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        draft->recipe.flags |= random_one_in(random, 8) ? flags[i] : 0;
    unsigned features = some_features(draft, allowed | WITH_LOOKAROUND | WITH_EMPTY_ROUNDS);
    if (random_one_in(random, 3)) {
        draft->recipe.flags |= EMTB_BACKTRACK;
        features |= some_features(draft, WITH_REFERENCES | WITH_ATOMICS);
    }
    if (random_one_in(random, 3))
        return features | WITH_LOOKAROUND;
    draft->recipe.dialect = EMTB_DIALECT_PERL;
    return features | IN_PERL;
}

static bool full_trees(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    add_short_patterns(&draft, start_full(&draft, WITH_ALL & ~WITH_LONG_COUNTS));
    add_short_texts(&draft);
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static bool full_trees_across_edges(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    const unsigned features = start_full(&draft, WITH_ALL);
    add_selective(&draft, features, random_between(random, 1, 6));
    read_patterns(&draft);
    lay_across_edges(&draft, random_one_in(random, 4) ? 2 * BLOCK : BLOCK, new_text(&draft));
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static bool long_lookaround(struct random *random, const struct engines *engines)
{
    static const char *const shapes[][3] = {
        {"(?<=", ".*)", ""},    {"(?<!", "[^ ]*)", ""},     {"", "(?=.*", ")"},
        {"", "(?!#*", ")"},     {"^(?=.*", ")(?!.*", ")"},  {"", ".*\\K", ""},
        {"(?<=", "(#+))", "$"}, {"", "(?=(#+)(?<=#)", ")"}, {"", "(?:#|(#))*", ""}};
    struct draft draft = start_draft(random);
    const unsigned features = start_full(&draft, WITH_CLASSES | WITH_NON_ASCII | WITH_STRINGS);
    const char *const *shape = RANDOM_ITEM(random, shapes);
    struct text *text = new_text(&draft);
    for (size_t i = 0; i < 2; i++) {
        text_add(&draft.source, shape[i]);
        const size_t start = draft.source.length;
        add_piece(&draft, features & ~(unsigned)(WITH_LOOKAROUND | WITH_ATOMICS), 2);
        struct naive *piece =
            naive_new(draft.source.bytes + start,
                      &(emtb_options){draft.recipe.dialect, .flags = draft.recipe.flags});
        text_add_repeated(text, "#", i ? random_between(random, BLOCK - 20, 2 * BLOCK + 20) : 0);
        random_word(random, naive_tree(piece), draft.noise, 2, text);
        naive_free(piece);
    }
    text_add(&draft.source, shape[2]);
    read_patterns(&draft);
    end_line(&draft, text);
    add_lines(&draft, 3, text);
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static bool mixed_lists(struct random *random, const struct engines *engines)
{
    static const size_t most[] = {3, 3, 6, 12, 30, 100};
    struct draft draft = start_draft(random);
    const unsigned features = start_full(&draft, WITH_ALL & ~WITH_LONG_COUNTS) | WITH_STRINGS;
    const size_t strings_in_four = random_below(random, 5);
    for (size_t left = random_between(random, 2, RANDOM_ITEM(random, most)); left > 0; left--) {
        for (size_t letters = random_below(random, 7); letters > 0; letters--)
            text_add_format(&draft.source, "%c", "abqzk."[random_below(random, 6)]);
        if (random_below(random, 4) >= strings_in_four)
            add_piece(&draft, random_one_in(random, 2) ? features : features & (WITH_ALL | IN_PERL),
                      3);
        else
            text_add(&draft.source, "q");
        text_add(&draft.source, left > 1 ? "\n" : "");
    }
    read_patterns(&draft);
    add_lines(&draft, 20, new_text(&draft));
    return finish_draft(&draft, engines, ORACLE_NAIVE);
}

static void add_literal(struct draft *draft, size_t shortest)
{
    for (size_t left = random_between(draft->random, shortest, 7); left > 0; left--)
        text_add_format(&draft->source, "%c", "abqzkxsQ7@"[random_below(draft->random, 10)]);
}

static bool rule_lists(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    unsigned features = start_full(&draft, WITH_ALL & ~WITH_LONG_COUNTS);
    if (random_one_in(random, 3))
        features &= WITH_ALL | IN_PERL;
    const size_t shortest = random_between(random, 1, 5);
    const size_t rarely = random_one_in(random, 2) ? 15 : 1000;
    for (size_t left = random_between(random, 33, 90); left > 0; left--) {
        const unsigned own = random_one_in(random, 4) ? features : features & (WITH_ALL | IN_PERL);
        if (random_one_in(random, 3))
            add_piece(&draft, own, 2);
        if (random_one_in(random, rarely))
            text_add(&draft.source, "[0-9q][k-z]");
        else
            add_literal(&draft, shortest);
        if (random_one_in(random, 2))
            add_piece(&draft, own, 3);
        text_add(&draft.source, left > 1 ? "\n" : "");
    }
    read_patterns(&draft);
    add_lines(&draft, 30, new_text(&draft));
    const struct engines usual = usual_engines(engines);
    return finish_draft(&draft, &usual, ORACLE_NAIVE);
}

static bool many_subjects(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    const unsigned features = start_full(&draft, WITH_ALL & ~WITH_LONG_COUNTS);
    add_short_patterns(&draft,
                       random_one_in(random, 2) ? features : features & (WITH_ALL | IN_PERL));
    struct text *text = new_text(&draft);
    for (size_t stretches = 4; stretches > 0; stretches--) {
        const size_t one_in = random_one_in(random, 2) ? 1 : 30;
        for (size_t lines = random_below(random, 400); lines > 0; lines--) {
            add_filler(&draft, random_below(random, 2 * one_in), true, text);
            add_lines(&draft, random_one_in(random, one_in), text);
            end_line(&draft, text);
        }
    }
    const struct engines usual = usual_engines(engines);
    return finish_draft(&draft, &usual, ORACLE_NAIVE);
}

static bool dense_matches(struct random *random, const struct engines *engines)
{
    struct draft draft = start_draft(random);
    draft.recipe.flags &= ~(unsigned)EMTB_WHOLE_LINES;
    unsigned features = start_full(&draft, WITH_ALL & ~WITH_LONG_COUNTS);
    if (!random_one_in(random, 3))
        features &= WITH_ALL | IN_PERL;
    const char *separator = random_one_in(random, 2) ? "\n" : "|";
    for (size_t left = random_one_in(random, 2) ? 1 : random_between(random, 2, 8); left > 0;
         left--) {
        add_piece(&draft, features, 3);
        text_add(&draft.source, left > 1 ? separator : "");
    }
    read_patterns(&draft);
    add_dense_words(&draft, random_between(random, 300, BLOCK + BLOCK / 4), new_text(&draft));
    const struct engines usual = usual_engines(engines);
    return finish_draft(&draft, &usual, ORACLE_NAIVE);
}

bool play(enum scenario scenario, const struct engines *engines)
{
    static const struct {
        bool (*draw_and_compare)(struct random *random, const struct engines *engines);
        size_t rounds;
    } plays[SCENARIOS] = {
        [SHORT_LINES] = {short_lines, 1500},
        [ACROSS_EDGES] = {across_edges, 120},
        [MANY_POSITIONS] = {many_positions, 120},
        [LONG_COUNTS] = {long_counts, 100},
        [LONG_CYCLES] = {long_cycles, 100},
        [STRING_LISTS] = {string_lists, 150},
        [LARGE_BUFFERS] = {large_buffers, 50},
        [BLOCK_CARRIES] = {block_carries, 300},
        [MANY_CHARACTERS] = {many_characters, 80},
        [FULL_TREES] = {full_trees, 400},
        [FULL_TREES_ACROSS_EDGES] = {full_trees_across_edges, 20},
        [LONG_LOOKAROUND] = {long_lookaround, 10},
        [MIXED_LISTS] = {mixed_lists, 40},
        [RULE_LISTS] = {rule_lists, 25},
        [MANY_SUBJECTS] = {many_subjects, 20},
        [DENSE_MATCHES] = {dense_matches, 30},
    };
    struct random random = random_seeded(scenario);
    for (size_t round = scaled_rounds(plays[scenario].rounds); round > 0; round--)
        if (!plays[scenario].draw_and_compare(&random, engines))
            return false;
    return true;
}
