#include "support/generate.h"

#include <string.h>

#include "base/bits.h"

static const char *noise_character(struct random *random, enum noise noise)
{
    static const char *const plain[] = {"a", "a", "b", "b", "c", " "};
    static const char *const ascii[] = {"A", "B", "0", "7", "_", "-", ".", "@", "\t",  "q",
                                        "z", "Z", "k", "K", "s", "e", "x", "~", "\177"};
    /* The last two fold to s and k. */
    static const char *const wide[] = {"é", "É",  "я", "Я", "ж", "ß",        "σ",
                                       "ς", "中", "—", "😀", "×", "\xC5\xBF", "\xE2\x84\xAA"};
    /* Stray, cut short, overlong, a surrogate and past the last code point. "" stands for NUL. */
    static const char *const invalid[] = {"\x80",
                                          "\xA9",
                                          "\xC3",
                                          "\xE9",
                                          "\xFF",
                                          "\xE4\xB8",
                                          "\xC1\xA1",
                                          "\xE0\x81\xA1",
                                          "\xED\xA0\x80",
                                          "\xF0\x9F",
                                          "\xF0\x9F\x98",
                                          "\xF4\x90\x80\x80",
                                          "\r",
                                          "",
                                          "\xF0\x80\x81\xA1"};

    if (noise >= NOISE_INVALID && random_one_in(random, 6))
        return RANDOM_ITEM(random, invalid);
    if (noise >= NOISE_UNICODE && random_one_in(random, 3))
        return RANDOM_ITEM(random, wide);
    if (noise >= NOISE_ASCII && random_one_in(random, 3))
        return RANDOM_ITEM(random, ascii);
    return RANDOM_ITEM(random, plain);
}

void random_noise(struct random *random, enum noise noise, size_t count, struct text *text)
{
    text_add(text, "");
    for (; count > 0; count--) {
        const char *character = noise_character(random, noise);
        text_add_bytes(text, character, larger(strlen(character), 1));
    }
}

enum {
    KEPT_GROUPS = 16
};

struct sampler {
    struct random *random;
    const struct tree *tree;
    enum noise noise;
    size_t rounds;
    struct text *text;
    size_t steps_left; /* nested loops would otherwise multiply */
    emtb_span groups[KEPT_GROUPS];
};

/* A character of the noise if one fits. Otherwise, and now and then, the end of an interval or its
 * neighbour outside, since that is where a table goes wrong. */
static uint32_t pick_character(const struct sampler *sampler, struct charset set)
{
    const bool probes = sampler->noise == NOISE_INVALID && random_one_in(sampler->random, 8);
    for (size_t tries = probes ? 0 : 12; tries > 0; tries--) {
        const uint8_t *bytes = (const uint8_t *)noise_character(sampler->random, sampler->noise);
        const size_t length = strlen((const char *)bytes);
        const uint32_t code =
            sampler->tree->utf8 && length ? utf8_decode(bytes, length).code : bytes[0];
        if (emtb_charset_has(set, code))
            return code;
    }
    const struct interval interval = set.intervals[random_below(sampler->random, set.count)];
    const bool outside = probes && random_one_in(sampler->random, 3);
    const uint32_t code =
        random_one_in(sampler->random, 2) ? interval.first - outside : interval.last + outside;
    return code == '\n' && (set.count > 1 || interval.first != interval.last) ? ' ' : code;
}

static void sample_set(const struct sampler *sampler, struct charset set)
{
    if (set.count == 0)
        return;
    const uint32_t code = pick_character(sampler, set);
    uint8_t bytes[MAX_UTF8_LENGTH] = {code > MAX_CODE_POINT ? 0xFF : (uint8_t)code};
    const size_t length =
        sampler->tree->utf8 && code <= MAX_CODE_POINT ? utf8_encode(code, bytes) : 1;
    text_add_bytes(sampler->text, (const char *)bytes, length);
}

static size_t pick_times(const struct sampler *sampler, const struct node *repeat)
{
    const size_t max = repeat->max == UNBOUNDED ? repeat->min + sampler->rounds : repeat->max;
    const bool counted = repeat->min > 1 || (repeat->max > 1 && repeat->max != UNBOUNDED);
    if (counted && random_one_in(sampler->random, 10))
        return repeat->min && random_one_in(sampler->random, 2) ? repeat->min - 1 : max + 1;
    if (random_one_in(sampler->random, 2))
        return random_one_in(sampler->random, 2) ? repeat->min : max;
    return random_between(sampler->random, repeat->min, max);
}

/* The first factor to write from k on. Leaving out a barred run makes a near miss. */
static size_t skip_ranges(const struct sampler *sampler, const struct node *product, size_t k)
{
    for (size_t r = 0; r < product->range_count; r++) {
        const struct range range = product->ranges[r];
        if (range.first == k + 1 &&
            random_one_in(sampler->random, range.mark == EMTB_MARK_TILDE ? 3 : 10))
            return skip_ranges(sampler, product, range.last);
    }
    return k;
}

static void say_again(struct sampler *sampler, emtb_span span)
{
    if (span.end - span.start > sampler->steps_left)
        return;
    sampler->steps_left -= span.end - span.start;
    for (size_t at = span.start; at < span.end; at++)
        text_add_bytes(sampler->text, &(char){sampler->text->bytes[at]}, 1);
}

static void sample(struct sampler *sampler, const struct node *node)
{
    if (sampler->steps_left == 0)
        return;
    sampler->steps_left--;
    switch (node->kind) {
    case NODE_SET:
        sample_set(sampler, sampler->tree->sets.items[node->set]);
        break;
    case NODE_ASSERTION:
    case NODE_END:
    case NODE_KEEP:
        break;
    case NODE_LOOK:
        if (random_one_in(sampler->random, node->negated ? 6 : 2))
            sample(sampler, node->children[0]);
        break;
    case NODE_ATOMIC:
        sample(sampler, node->children[0]);
        break;
    case NODE_GROUP: {
        const size_t start = sampler->text->length;
        sample(sampler, node->children[0]);
        sampler->groups[node->group % KEPT_GROUPS] = (emtb_span){start, sampler->text->length};
        break;
    }
    case NODE_REFERENCE:
        say_again(sampler, sampler->groups[node->group % KEPT_GROUPS]);
        break;
    case NODE_UNION:
        sample(sampler, node->children[random_below(sampler->random, node->child_count)]);
        break;
    case NODE_PRODUCT:
        for (size_t k = 0; (k = skip_ranges(sampler, node, k)) < node->child_count; k++)
            sample(sampler, node->children[k]);
        break;
    case NODE_REPEAT:
        for (size_t times = pick_times(sampler, node); times > 0; times--)
            sample(sampler, node->children[0]);
        break;
    }
}

void random_word(struct random *random, const struct tree *tree, enum noise noise, size_t rounds,
                 struct text *text)
{
    struct sampler sampler = {random, tree, noise, rounds, text, .steps_left = 3000 + 8 * rounds};
    text_add(text, "");
    sample(&sampler, tree->root);
}

/* Drops a character from start on, or any one byte if the text may be invalid. */
static void damage(struct random *random, enum noise noise, struct text *text, size_t start)
{
    if (start == text->length)
        return;
    size_t first = random_between(random, start, text->length - 1);
    size_t end = first + 1;
    if (noise != NOISE_INVALID) {
        while (first > start && utf8_is_continuation((uint8_t)text->bytes[first]))
            first--;
        while (utf8_is_continuation((uint8_t)text->bytes[end]))
            end++;
    }
    text_remove(text, first, end - first);
}

void random_subject(struct random *random, const struct tree *tree, enum noise noise,
                    struct text *text)
{
    static const size_t word_counts[] = {0, 1, 1, 1, 1, 2, 2, 3};
    static const size_t gaps[] = {0, 0, 0, 0, 1, 1, 2, 5};
    for (size_t words = RANDOM_ITEM(random, word_counts); words > 0; words--) {
        random_noise(random, noise, RANDOM_ITEM(random, gaps), text);
        const size_t start = text->length;
        random_word(random, tree, noise, 3, text);
        if (random_one_in(random, 3))
            damage(random, noise, text, start);
    }
    random_noise(random, noise, RANDOM_ITEM(random, gaps), text);
}
