#include "support/draft.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"

struct draft start_draft(struct random *random)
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

unsigned some_features(const struct draft *draft, unsigned allowed)
{
    const unsigned features = (unsigned)random_next(draft->random) & allowed;
    return draft->recipe.flags & EMTB_BYTES ? features & ~(unsigned)WITH_NON_ASCII : features;
}

void add_selective(struct draft *draft, unsigned features, size_t atoms)
{
    const size_t start = draft->source.length;
    const emtb_options options = {
        .dialect = draft->recipe.dialect,
        .flags =
            draft->recipe.flags & (EMTB_BYTES | EMTB_MULTILINE | EMTB_STRICT_END | EMTB_BACKTRACK),
        .null_rule = draft->recipe.rule,
    };
    for (bool selective = false; !selective;) {
        text_remove(&draft->source, start, SIZE_MAX);
        random_pattern(draft->random, features, atoms, &draft->source);
        struct naive *naive = naive_new(draft->source.bytes + start, &options);
        selective = naive && (!naive_test(naive, "#", 1) || random_one_in(draft->random, 4));
        naive_free(naive);
    }
}

void add_piece(struct draft *draft, unsigned features, size_t most_atoms)
{
    const size_t atoms = random_between(draft->random, 1, most_atoms);
    text_add(&draft->source, "(");
    add_selective(draft, features, atoms);
    text_add(&draft->source, ")");
}

void read_patterns(struct draft *draft)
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

struct text *new_text(struct draft *draft)
{
    struct text *text = &draft->texts[draft->text_count++];
    text_clear(text);
    return text;
}

void end_line(const struct draft *draft, struct text *text)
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

void add_lines(const struct draft *draft, size_t count, struct text *text)
{
    for (; count > 0; count--) {
        random_subject(draft->random, draft->tree, draft->noise, text);
        if (count > 1)
            end_line(draft, text);
    }
}

struct text lone_subject(const struct draft *draft)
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

void add_dense_words(const struct draft *draft, size_t size, struct text *text)
{
    const size_t words_in_line = random_one_in(draft->random, 2) ? 12 : 2000;
    for (const size_t end = text->length + size; text->length < end;) {
        random_word(draft->random, draft->tree, draft->noise, 3, text);
        random_noise(draft->random, draft->noise, random_below(draft->random, 3), text);
        if (random_one_in(draft->random, words_in_line))
            end_line(draft, text);
    }
}

void add_filler(const struct draft *draft, size_t amount, bool in_bytes, struct text *text)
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

void lay_across(const struct draft *draft, size_t edge, bool in_bytes, struct text *piece,
                struct text *text)
{
    /* A carry is at its longest, or shortest, near an end of the piece. */
    const size_t size = measure(piece, in_bytes);
    const size_t most = random_one_in(draft->random, 3) ? size : smaller(size, 3);
    const size_t distance = random_below(draft->random, most + 1);
    const size_t before_edge = random_one_in(draft->random, 2) ? distance : size - distance;
    const size_t used = measure(text, in_bytes) + before_edge;
    if (used <= edge) {
        add_filler(draft, edge - used, in_bytes, text);
        text_add_bytes(text, piece->bytes, piece->length);
    }
    text_free(piece);
}

void drop_draft(struct draft *draft)
{
    for (size_t i = 0; i < draft->text_count; i++)
        text_free(&draft->texts[i]);
    naive_free(draft->naive);
    free(draft->patterns);
    text_free(&draft->source);
}

bool finish_draft(struct draft *draft, const struct engines *engines, enum oracle oracle)
{
    for (size_t i = 0; i < draft->text_count; i++)
        if (random_one_in(draft->random, 2))
            end_line(draft, &draft->texts[i]);
    const bool agree =
        engines_agree(engines, &draft->recipe, oracle, draft->texts, draft->text_count);
    drop_draft(draft);
    return agree;
}
