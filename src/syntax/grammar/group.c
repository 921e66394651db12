#include "syntax/grammar/group.h"

/* Reads an opening that is always spelt the same, if one is next. */
static bool read_fixed_opening(struct cursor *cursor, struct opening *opening)
{
    static const struct {
        char spellings[3][22];
        enum group_kind kind;
        bool behind;
        bool negated;
    } forms[] = {
        {{"?=", "*pla:", "*positive_lookahead:"}, GROUP_LOOK, false, false},
        {{"?!", "*nla:", "*negative_lookahead:"}, GROUP_LOOK, false, true},
        {{"?<=", "*plb:", "*positive_lookbehind:"}, GROUP_LOOK, true, false},
        {{"?<!", "*nlb:", "*negative_lookbehind:"}, GROUP_LOOK, true, true},
        {{"?>", "*atomic:"}, GROUP_ATOMIC, false, false},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        for (size_t k = 0; k < COUNT_OF(forms[i].spellings) && forms[i].spellings[k][0]; k++) {
            if (!skip(cursor, forms[i].spellings[k]))
                continue;
            *opening = (struct opening){
                .kind = forms[i].kind, .behind = forms[i].behind, .negated = forms[i].negated};
            return true;
        }
    }
    return false;
}

/* The cursor is just past the (. GNU grep -E would drop a star there, but a search for the word
 * SKIP is not what was meant. */
static void refuse_unsupported_forms(const struct cursor *cursor, size_t start)
{
    static const struct {
        char spellings[6][34];
        char form[32];
    } refusals[] = {
        {{"?("}, "conditional groups are"},
        {{"?|"}, "branch resets, (?|...), are"},
        {{"?C"}, "callouts are"},
        {{"?["}, "operations on sets are"},
        {{"?R", "?&", "?P>", "?+"}, "recursion is"},
        {{"*sr:", "*asr:", "*script_run:", "*atomic_script_run:"}, "script runs are"},
        {{"?*", "?<*", "*napla:", "*naplb:", "*non_atomic_positive_lookahead:",
          "*non_atomic_positive_lookbehind:"},
         "non-atomic lookaround is"},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        for (size_t k = 0; k < COUNT_OF(refusals[i].spellings) && refusals[i].spellings[k][0]; k++)
            if (sees(cursor, refusals[i].spellings[k]))
                UNSUPPORTED(cursor, start, "%s not supported", refusals[i].form);
    const int next = peek(cursor, 1);
    if (sees(cursor, "?") && is_digit(next == '-' ? peek(cursor, 2) : next))
        UNSUPPORTED(cursor, start, "recursion is not supported");
    if (sees(cursor, "*") && ((next >= 'A' && next <= 'Z') || next == ':'))
        UNSUPPORTED(cursor, start, "verbs such as (*SKIP) and (*UCP) are not supported");
}

static unsigned read_letters(struct cursor *cursor)
{
    static const struct {
        char letters[3];
        unsigned modes;
    } flags[] = {
        {"i", MODE_CASELESS},
        {"m", MODE_MULTILINE},
        {"n", MODE_NO_CAPTURE},
        {"s", MODE_DOT_ALL},
        {"xx", MODE_SPACED | MODE_SPACED_BRACKETS},
        {"x", MODE_SPACED},
        {"J", MODE_REPEATED_NAMES},
        {"U", MODE_UNGREEDY},
    };
    unsigned modes = 0;
    while (is_letter(peek(cursor, 0))) {
        size_t i = 0;
        while (i < COUNT_OF(flags) && !skip(cursor, flags[i].letters))
            i++;
        if (i == COUNT_OF(flags))
            UNSUPPORTED(cursor, cursor->at,
                        "the flag %c is not supported; the flags are i, m, n, s, x, xx, J and U",
                        peek(cursor, 0));
        modes |= flags[i].modes;
    }
    return modes;
}

/* Reads the rest of (?:, (?i-x:, (?^i) and their like. */
static enum group_kind read_flags(struct cursor *cursor, size_t start)
{
    const bool reset = skip(cursor, "^");
    const unsigned set = read_letters(cursor);
    const bool has_hyphen = !reset && skip(cursor, "-");
    unsigned cleared = has_hyphen ? read_letters(cursor) : 0;
    const bool setting = skip(cursor, ")");
    const bool says_nothing = has_hyphen ? !cleared : setting && !set && !reset;
    if ((!setting && !skip(cursor, ":")) || (says_nothing && !is_perl(cursor)))
        MALFORMED(cursor, start,
                  "unknown kind of group; (? may go on with ~ _ { : = ! <= <! <name> or flags");
    if ((cleared & MODE_SPACED) || ((set & MODE_SPACED) && !(set & MODE_SPACED_BRACKETS)))
        cleared |= MODE_SPACED_BRACKETS;
    if (reset)
        cursor->modes &= MODE_REPEATED_NAMES | MODE_UNGREEDY;
    cursor->modes = (cursor->modes | set) & ~cleared;
    return setting ? GROUP_SETTING : GROUP_PLAIN;
}

static void read_perl_opening(struct cursor *cursor, struct opening *opening)
{
    const size_t start = cursor->at - 1;
    if (read_fixed_opening(cursor, opening))
        return;
    refuse_unsupported_forms(cursor, start);
    if (skip(cursor, "?<") || skip(cursor, "?P<"))
        *opening = (struct opening){GROUP_CAPTURING, .name = emtb_read_name(cursor, ">")};
    else if (skip(cursor, "?'"))
        *opening = (struct opening){GROUP_CAPTURING, .name = emtb_read_name(cursor, "'")};
    else if (skip(cursor, "?"))
        opening->kind = read_flags(cursor, start);
}

struct opening emtb_read_opening(struct cursor *cursor, struct arena *arena)
{
    struct opening opening = {.kind =
                                  cursor->modes & MODE_NO_CAPTURE ? GROUP_PLAIN : GROUP_CAPTURING};
    if (cursor->dialect == EMTB_DIALECT_BASIC || !(sees(cursor, "?") || sees(cursor, "*")))
        return opening;
    if (sees(cursor, "?~") || sees(cursor, "?_")) {
        cursor->at++;
        opening.kind = GROUP_MARKED;
        opening.mark = emtb_read_mark(cursor);
    } else if (skip(cursor, "?{")) {
        opening.kind = GROUP_LISTED;
        opening.list = emtb_read_range_list(cursor, arena);
    } else if (has_perl_forms(cursor)) {
        read_perl_opening(cursor, &opening);
    }
    return opening;
}
