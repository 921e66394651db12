#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "spelling/spelling.h"

struct quantifier_text emtb_spell_quantifier(uint32_t min, uint32_t max)
{
    struct quantifier_text spelled = {""};
    if (max == UNBOUNDED && min <= 1)
        spelled.text[0] = min == 0 ? '*' : '+';
    else if (min == 0 && max == 1)
        spelled.text[0] = '?';
    else if (max == UNBOUNDED || min == max)
        (void)snprintf(spelled.text, sizeof spelled.text, "{%u%s}", min, min == max ? "" : ",");
    else
        (void)snprintf(spelled.text, sizeof spelled.text, "{%u,%u}", min, max);
    return spelled;
}

/* A condition is written as a union of clauses. A clause has a test from each of three lists, the
 * first entry of which tests nothing. */

enum vocabulary {
    ANCHORS = 1 << 0,
    BOUNDARIES = 1 << 1,
    GNU_BOUNDARIES = 1 << 2, /* RE2 reads them as < and > */
    LOOKAROUND = 1 << 3
};

/* In the text, w stands for a word character and n for any other. */
struct test {
    char text[8];
    condition when;
    enum vocabulary vocabulary;
};

static const struct test tests[3][5] = {
    {{"", ALWAYS, ANCHORS},
     {"^", AT_LINE_START, ANCHORS},
     {"(?<=w)", AFTER_WORD, LOOKAROUND},
     {"(?<!w)", ALWAYS & ~AFTER_WORD, LOOKAROUND},
     {"(?<=n)", ALWAYS & ~AFTER_WORD & ~AT_LINE_START, LOOKAROUND}},
    {{"", ALWAYS, ANCHORS},
     {"\\b", AT_WORD_BOUNDARY, BOUNDARIES},
     {"\\B", ALWAYS & ~AT_WORD_BOUNDARY, BOUNDARIES},
     {"\\<", AT_WORD_START, GNU_BOUNDARIES},
     {"\\>", AT_WORD_END, GNU_BOUNDARIES}},
    {{"", ALWAYS, ANCHORS},
     {"$", AT_LINE_END, ANCHORS},
     {"(?=w)", BEFORE_WORD, LOOKAROUND},
     {"(?!w)", ALWAYS & ~BEFORE_WORD, LOOKAROUND},
     {"(?=n)", ALWAYS & ~BEFORE_WORD & ~AT_LINE_END, LOOKAROUND}},
};

enum {
    LISTS = COUNT_OF(tests),
    TESTS = COUNT_OF(tests[0]),
    CLAUSES = TESTS * TESTS * TESTS,
    STEPS_PER_CONDITION = 16 * CLAUSES
};

static const struct test *test_of(size_t clause, size_t list)
{
    for (size_t i = 0; i < list; i++)
        clause /= TESTS;
    return &tests[list][clause % TESTS];
}

struct cover {
    size_t clauses[CONTEXT_COUNT];
    size_t count; /* 0 if the vocabulary falls short */
};

static struct cover cover_of(condition when, condition possible, unsigned vocabulary)
{
    struct cover cover = {0};
    condition missing = when & possible;
    do {
        size_t best_score = 0;
        condition best = NEVER;
        for (size_t clause = 1; clause < CLAUSES; clause++) {
            condition holds_in = ALWAYS;
            unsigned words = 0;
            size_t length = 0;
            for (size_t list = 0; list < LISTS; list++) {
                holds_in &= test_of(clause, list)->when;
                words |= test_of(clause, list)->vocabulary;
                length += strlen(test_of(clause, list)->text);
            }
            if ((words & ~vocabulary) || (holds_in & possible & ~when) ||
                (missing && !(holds_in & missing)))
                continue;
            /* Most of what is missing, then most like the condition, then shortest. */
            const size_t score = count_bits(holds_in & missing) << 16 | count_bits(holds_in & when)
                                                                            << 8;
            if (score + UINT8_MAX - length > best_score) {
                best_score = score + UINT8_MAX - length;
                best = holds_in;
                cover.clauses[cover.count] = clause;
            }
        }
        if (best_score == 0)
            return (struct cover){0};
        cover.count++;
        missing &= (condition)~best;
    } while (missing);
    return cover;
}

static void write_clause(const struct speller *speller, struct writer *out, size_t clause)
{
    const char *word = has_unicode_words(speller) ? PCRE_UNICODE_WORD : PCRE_GNU_WORD;
    for (size_t list = 0; list < LISTS; list++) {
        for (const char *c = test_of(clause, list)->text; *c; c++) {
            if (*c != 'w' && *c != 'n')
                emtb_write_bytes(out, c, 1);
            else if (speller->utf8)
                emtb_write_format(out, "[%s%s]", *c == 'n' ? "^" : "", word);
            else
                emtb_write(out, *c == 'n' ? "\\W" : "\\w");
        }
    }
}

static struct cover cover_in_notation(const struct speller *speller, condition when,
                                      condition possible)
{
    if (speller->notation == NOTATION_PCRE)
        return cover_of(when, possible, ANCHORS | LOOKAROUND | (speller->utf8 ? 0 : BOUNDARIES));
    struct cover cover = {0};
    if (speller->notation == NOTATION_ERE)
        cover = cover_of(when, possible, ANCHORS | BOUNDARIES);
    return cover.count ? cover : cover_of(when, possible, ANCHORS | BOUNDARIES | GNU_BOUNDARIES);
}

void emtb_spell_condition(const struct speller *speller, struct writer *out, condition when,
                          condition possible)
{
    if (when == NEVER) {
        emtb_write(out, speller->notation == NOTATION_ERE ? ".^" : "[^\\s\\S]");
        return;
    }
    struct cover cover = {0};
    if (when != ALWAYS) {
        emtb_spend(speller->space, STEPS_PER_CONDITION);
        cover = cover_in_notation(speller, when, possible);
        if (cover.count == 0)
            emtb_fail(&speller->space->failure, EMTB_ERROR_UNSUPPORTED, 0,
                      "an assertion of the pattern needs lookaround, which only PCRE syntax has");
    }
    emtb_write(out, cover.count == 1 ? "" : group_opening(speller->notation));
    for (size_t i = 0; i < cover.count; i++) {
        emtb_write(out, i > 0 ? "|" : "");
        write_clause(speller, out, cover.clauses[i]);
    }
    emtb_write(out, cover.count == 1 ? "" : ")");
}
