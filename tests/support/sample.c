#include "support/sample.h"

#include <string.h>

emtb_options options_of(emtb_null_rule rule, unsigned flags)
{
    emtb_options options = *emtb_options_or_defaults(NULL);
    options.null_rule = rule;
    options.flags = flags;
    return options;
}

void add_numbered_word(struct text *text, const char *letters, size_t number)
{
    text_add(text, "");
    if (number == 0)
        return;
    add_numbered_word(text, letters, (number - 1) / strlen(letters));
    text_add_bytes(text, &letters[(number - 1) % strlen(letters)], 1);
}

static bool is_utf8(const struct text *text)
{
    for (size_t at = 0; at < text->length;) {
        const struct character next =
            utf8_decode((const uint8_t *)text->bytes + at, text->length - at);
        if (next.code == INVALID_BYTE)
            return false;
        at += next.length;
    }
    return true;
}

struct sample sample_new(struct random *random, unsigned features, size_t most_atoms,
                         unsigned flags)
{
    enum {
        SHORT_WORDS = 1 + 4 + 16
    };
    if (flags & EMTB_BYTES)
        features &= ~(unsigned)WITH_NON_ASCII;
    struct sample sample = {
        .options = options_of((emtb_null_rule)random_below(random, RULE_COUNT), flags)};
    while (!sample.naive) {
        text_clear(&sample.pattern);
        random_pattern(random, features, random_between(random, 1, most_atoms), &sample.pattern);
        sample.naive = naive_new(sample.pattern.bytes, &sample.options);
    }
    const struct tree *tree = naive_tree(sample.naive);
    for (size_t i = 0; i < SUBJECT_COUNT; i++) {
        struct text *subject = &sample.subjects[i];
        do {
            text_clear(subject);
            if (i < SHORT_WORDS)
                add_numbered_word(subject, "abc ", i);
            else if (i % 3 == 0)
                random_subject(random, tree, NOISE_UNICODE, subject);
            else
                random_word(random, tree, i % 2 ? NOISE_PLAIN : NOISE_UNICODE, 2, subject);
        } while (tree->utf8 && !is_utf8(subject));
    }
    return sample;
}

void sample_free(struct sample *sample)
{
    naive_free(sample->naive);
    text_free(&sample->pattern);
    for (size_t i = 0; i < SUBJECT_COUNT; i++)
        text_free(&sample->subjects[i]);
}
