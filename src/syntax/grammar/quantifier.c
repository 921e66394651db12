#include "syntax/grammar/quantifier.h"

#include "base/options.h"
#include "syntax/tree.h"

static bool read_count(struct cursor *cursor, bool after_operand, struct quantifier *count)
{
    const size_t start = cursor->at;
    if (!skip_operator(cursor, '{'))
        return false;
    const bool has_min = read_number(cursor, &count->min);
    const bool has_comma = skip(cursor, ",");
    if (!has_comma)
        count->max = count->min;
    else if (!read_number(cursor, &count->max))
        count->max = UNBOUNDED;
    const bool closed = skip_operator(cursor, '}');

    if (is_perl(cursor) && !(closed && (has_min || (has_comma && count->max != UNBOUNDED)))) {
        cursor->at = start;
        return false;
    }
    if (closed && (has_min || has_comma) && count->min <= count->max) {
        if ((count->max == UNBOUNDED ? count->min : count->max) > MAX_REPEAT_COUNT)
            emtb_fail(cursor->failure, EMTB_ERROR_LIMIT, start,
                      "the repeat count exceeds the limit of %d", MAX_REPEAT_COUNT);
        return true;
    }
    if ((after_operand || is_perl(cursor)) && closed && count->min > count->max)
        MALFORMED(cursor, start, "reversed repeat count: its minimum is above its maximum");
    if (cursor->dialect == EMTB_DIALECT_BASIC)
        MALFORMED(cursor, start, "\\{ must open a repeat count such as \\{2\\} or \\{2,5\\}");
    if (after_operand && (closed || sees(cursor, ",")))
        MALFORMED(cursor, start, "a repeat count is {n}, {n,}, {,m} or {n,m}; a brace is \\{");
    cursor->at = start;
    return false;
}

bool emtb_read_quantifier(struct cursor *cursor, bool after_operand, struct quantifier *quantifier)
{
    if (cursor->quoting)
        return false;
    if (skip(cursor, "*"))
        *quantifier = (struct quantifier){.min = 0, .max = UNBOUNDED};
    else if (skip_operator(cursor, '+'))
        *quantifier = (struct quantifier){.min = 1, .max = UNBOUNDED};
    else if (skip_operator(cursor, '?'))
        *quantifier = (struct quantifier){.min = 0, .max = 1};
    else if (!read_count(cursor, after_operand, quantifier))
        return false;
    emtb_skip_ignored(cursor);
    const bool turned = has_perl_forms(cursor) && skip_operator(cursor, '?');
    quantifier->lazy = turned != ((cursor->modes & MODE_UNGREEDY) != 0);
    quantifier->possessive = !turned && is_perl(cursor) && skip_operator(cursor, '+');
    return true;
}
