/* A condition on a place in the text: a truth table over what stands on its two sides. */
#ifndef EMTB_SYNTAX_CONDITION_H
#define EMTB_SYNTAX_CONDITION_H

#include <stdbool.h>
#include <stdint.h>

enum side {
    SIDE_EDGE, /* of the line */
    SIDE_WORD,
    SIDE_OTHER,
    SIDE_COUNT
};

enum {
    CONTEXT_COUNT = SIDE_COUNT * SIDE_COUNT
};

/* Bit context_of(before, after) is the truth there, so & and | are "and" and "or". */
typedef uint16_t condition;

/* Each octal digit is one value of before, and each bit in it one value of after. */
enum {
    NEVER = 0,
    ALWAYS = 0777,
    AT_LINE_START = 0007,
    AT_LINE_END = 0111,
    AFTER_WORD = 0070,
    BEFORE_WORD = 0222,
    AT_WORD_START = BEFORE_WORD & ~AFTER_WORD,
    AT_WORD_END = AFTER_WORD & ~BEFORE_WORD,
    AT_WORD_BOUNDARY = AT_WORD_START | AT_WORD_END
};

static inline unsigned context_of(enum side before, enum side after)
{
    return (unsigned)before * SIDE_COUNT + (unsigned)after;
}

static inline bool holds(condition when, unsigned context)
{
    return ((unsigned)when >> context) & 1U;
}

/* Whether a condition's truth can change when one side changes between these two. */
static inline bool tells_apart(condition when, enum side one, enum side other)
{
    const unsigned rows = (unsigned)when >> (SIDE_COUNT * one) ^ when >> (SIDE_COUNT * other);
    const unsigned columns = (unsigned)when >> one ^ when >> other;
    return ((rows & AT_LINE_START) | (columns & AT_LINE_END)) != 0;
}

#endif
