/* A set is written as the named classes that lie within it and a list of the rest, or as the
 * negation of that for its complement. */
#include <stdio.h>
#include <string.h>

#include "base/bits.h"
#include "spelling/spelling.h"
#include "unicode/tables.h"

enum {
    /* A class of fewer intervals is listed, as a reader's tables may be too old to know it. */
    FEWEST_NAMED_INTERVALS = 5,
    STEPS_PER_INTERVAL = 32
};

enum builder_role {
    INSIDE,
    OUTSIDE,
    UNNAMED,
    LISTED,
    TRIAL
};

static struct charset_builder *cleared(struct speller *speller, enum builder_role role)
{
    struct charset_builder *builder = &speller->builders[role];
    builder->arena = &speller->space->arena;
    emtb_charset_clear(builder);
    return builder;
}

/* ---- Named classes ---- */

static struct charset load_class(struct speller *speller, class_id id)
{
    struct charset_builder builder = {.arena = &speller->space->arena};
    emtb_charset_load_class(&builder, id, speller->utf8);
    return emtb_charset_built(&builder);
}

static void add_class(struct speller *speller, const char *text, struct charset members)
{
    struct named_class named = {.members = members};
    (void)snprintf(named.text, sizeof named.text, "%s", text);
    PUSH(&speller->space->arena, speller->classes, named);
}

/* A category's short name, or a script's full name rather than its code of four letters. */
static const char *property_name(size_t id)
{
    const char *best = NULL;
    for (size_t i = 0; i < emtb_property_names_count; i++) {
        const char *name = emtb_property_names[i].name;
        if (emtb_property_names[i].id == id &&
            (!best || (id < FIRST_SCRIPT_CLASS ? strlen(name) < strlen(best) : strlen(best) == 4)))
            best = name;
    }
    return best;
}

static void add_properties(struct speller *speller)
{
    for (size_t id = FIRST_CATEGORY_CLASS; id < FIRST_EXTENDED_SCRIPT_CLASS; id++) {
        const char *name = property_name(id);
        if (!name)
            continue;
        /* To PCRE2 a script's bare name means its extensions too. */
        const bool prefixed = id >= FIRST_SCRIPT_CLASS && speller->notation == NOTATION_PCRE;
        char text[sizeof speller->classes.items[0].text];
        (void)snprintf(text, sizeof text, "\\p{%s%c%s}", prefixed ? "sc=" : "", name[0] - 'a' + 'A',
                       name + 1);
        const struct charset members = load_class(speller, (class_id)id);
        if (members.count >= FEWEST_NAMED_INTERVALS)
            add_class(speller, text, members);
    }
}

static void load_classes(struct speller *speller)
{
    static const char posix[][6] = {"print", "graph", "alnum", "alpha", "punct",
                                    "upper", "lower", "space", "blank", "cntrl"};
    if (speller->utf8 && speller->notation != NOTATION_ERE)
        add_class(speller, speller->notation == NOTATION_PCRE ? PCRE_UNICODE_WORD : "\\w",
                  emtb_unicode_word_characters());
    if (speller->notation == NOTATION_PCRE) {
        add_class(speller, speller->utf8 ? PCRE_GNU_WORD : "\\w",
                  emtb_word_characters(speller->utf8));
    } else {
        for (size_t i = 0; i < COUNT_OF(posix); i++) {
            class_id id = 0;
            char text[sizeof "[:alnum:]"];
            (void)emtb_find_posix_class(posix[i], strlen(posix[i]), &id);
            (void)snprintf(text, sizeof text, "[:%.5s:]", posix[i]);
            add_class(speller, text, load_class(speller, id));
        }
    }
    if (speller->utf8 && speller->notation != NOTATION_ERE)
        add_properties(speller);
}

/* ---- Set algebra ---- */

static struct charset without(struct speller *speller, enum builder_role role, struct charset set,
                              struct charset removed)
{
    emtb_spend(speller->space, STEPS_PER_INTERVAL * (set.count + removed.count));
    struct charset_builder *builder = cleared(speller, role);
    emtb_charset_add(builder, set);
    emtb_charset_complement(builder, speller->utf8);
    emtb_charset_add(builder, removed);
    emtb_charset_complement(builder, speller->utf8);
    return emtb_charset_built(builder);
}

/* As \w, \W and [\w.-] are. */
static bool is_made_with_unicode_words(const struct speller *speller, struct charset set)
{
    const struct charset words = speller->words;
    return has_unicode_words(speller) && set.count > words.count / 2 &&
           (emtb_charsets_apart(set, words) || emtb_charset_includes(set, words));
}

/* The characters that a notation cannot name, and that the spelling may therefore get wrong. */
static struct charset unnamed(struct speller *speller, struct charset set)
{
    static const struct interval intervals[] = {{'\0', '\0'},
                                                {'\n', '\n'},
                                                {FIRST_SURROGATE, LAST_SURROGATE},
                                                {INVALID_BYTE, INVALID_BYTE}};
    const size_t first = speller->notation == NOTATION_ERE ? 0 : 2;
    const struct charset always = {intervals + first,
                                   (speller->utf8 ? COUNT_OF(intervals) : 2) - first};
    if (speller->notation != NOTATION_ERE || !is_made_with_unicode_words(speller, set))
        return always;
    /* Rather than list every mark, take an ERE's word characters for the tree's. */
    (void)without(speller, UNNAMED, speller->words, emtb_word_characters(true));
    emtb_charset_add(&speller->builders[UNNAMED], always);
    return emtb_charset_built(&speller->builders[UNNAMED]);
}

/* ---- Lists of characters ---- */

static bool is_control(uint32_t code)
{
    return code < ' ' || code == MAX_ASCII;
}

/* In a UTF-8 locale, GNU grep refuses a range that leaves ASCII or orders it by collation. */
static bool allows_range_to(const struct speller *speller, uint32_t last)
{
    return last <= MAX_ASCII || !speller->utf8 || speller->notation != NOTATION_ERE;
}

/* About the length of the list, with a surcharge on what cannot be seen. */
static size_t cost_of_list(const struct speller *speller, struct charset set)
{
    size_t cost = 0;
    for (size_t i = 0; i < set.count; i++) {
        const struct interval interval = set.intervals[i];
        const size_t size = interval.last - interval.first + 1;
        const size_t each = is_control(interval.first) ? 8 : interval.last > MAX_ASCII ? 3 : 1;
        cost += each * (allows_range_to(speller, interval.last) ? smaller(size, 3) : size);
    }
    return cost;
}

static bool is_visible(struct speller *speller, uint32_t code)
{
    if (code <= MAX_ASCII)
        return !is_control(code);
    if (speller->visible.count == 0)
        speller->visible = load_class(speller, CLASS_GRAPH);
    return emtb_charset_has(speller->visible, code);
}

static bool is_among(uint32_t code, const char *characters)
{
    return code != '\0' && code <= MAX_ASCII && strchr(characters, (int)code);
}

/* The characters in special take a backslash. */
static void write_literal(struct speller *speller, struct writer *out, uint32_t code,
                          const char *special)
{
    if (speller->notation == NOTATION_ERE || is_visible(speller, code)) {
        emtb_write(out, is_among(code, special) ? "\\" : "");
        emtb_write_character(out, code, speller->utf8);
    } else if (is_among(code, "\t\n\r")) {
        emtb_write(out, code == '\t' ? "\\t" : code == '\n' ? "\\n" : "\\r");
    } else if (code <= UINT8_MAX) {
        emtb_write_format(out, "\\x%02X", code);
    } else {
        emtb_write_format(out, "\\x{%X}", code);
    }
}

static void write_interval(struct speller *speller, struct writer *out, uint32_t first,
                           uint32_t last, const char *special)
{
    const uint32_t range_end = allows_range_to(speller, last) ? last : MAX_ASCII;
    if (first + 2 <= range_end) {
        write_literal(speller, out, first, special);
        emtb_write(out, "-");
        write_literal(speller, out, range_end, special);
        first = range_end + 1;
    }
    for (; first <= last; first++)
        write_literal(speller, out, first, special);
}

/* POSIX has no escapes in brackets, so unless they lie inside a range, ] goes first and [ ^ - go
 * where they start nothing. RE2 has escapes, so a backslash is doubled, which to POSIX names it
 * twice. */
static void write_ere_list(struct speller *speller, struct writer *out, struct charset set,
                           const char *classes, bool negated)
{
    static const char awkward[] = "-[\\]^";
    bool apart[MAX_ASCII + 1] = {false};
    struct writer rest = emtb_scratch_writer(speller->space);
    for (size_t i = 0; i < set.count; i++) {
        struct interval interval = set.intervals[i];
        while (interval.first <= interval.last && is_among(interval.first, awkward))
            apart[interval.first++] = true;
        while (interval.first <= interval.last && is_among(interval.last, awkward))
            apart[interval.last--] = true;
        write_interval(speller, &rest, interval.first, interval.last, "");
    }
    const size_t start = out->length;
    emtb_write_format(out, "%s%s%s%s%s", apart[']'] ? "]" : "", classes, rest.bytes,
                      apart['\\'] ? "\\\\" : "", apart['['] ? "[" : "");
    if (!apart['^'])
        emtb_write(out, apart['-'] ? "-" : "");
    else if (out->length == start && !negated)
        emtb_write(out, "-^");
    else
        emtb_write(out, apart['-'] ? "^-" : "^");
}

/* Names the classes that keep clear of the excluded characters and shorten the list, and returns
 * what is left of it. */
static struct charset take_classes(struct speller *speller, struct charset list,
                                   struct charset excluded, struct writer *names)
{
    if (cost_of_list(speller, list) <= strlen("[:alnum:]"))
        return list;
    if (speller->classes.count == 0)
        load_classes(speller);
    for (;;) {
        const struct named_class *best = NULL;
        size_t best_cost = cost_of_list(speller, list);
        emtb_spend(speller->space, STEPS_PER_INTERVAL * speller->classes.count);
        for (size_t i = 0; i < speller->classes.count; i++) {
            const struct named_class *named = &speller->classes.items[i];
            if (!emtb_charsets_apart(named->members, excluded) ||
                emtb_charsets_apart(named->members, list))
                continue;
            const size_t cost =
                strlen(named->text) +
                cost_of_list(speller, without(speller, TRIAL, list, named->members));
            if (cost < best_cost) {
                best = named;
                best_cost = cost;
            }
        }
        if (!best)
            return list;
        emtb_write(names, best->text);
        const struct charset rest = without(speller, TRIAL, list, best->members);
        struct charset_builder *kept = cleared(speller, LISTED);
        emtb_charset_add(kept, rest);
        list = emtb_charset_built(kept);
    }
}

static void write_brackets(struct speller *speller, struct writer *out, struct charset list,
                           struct charset excluded, bool negated)
{
    struct writer names = emtb_scratch_writer(speller->space);
    list = take_classes(speller, list, excluded, &names);
    const bool underscore_alone =
        list.count == 1 && list.intervals[0].first == '_' && list.intervals[0].last == '_';
    const bool gnu_w = !speller->utf8 || speller->notation == NOTATION_ERE;
    if ((gnu_w && underscore_alone && strcmp(names.bytes, "[:alnum:]") == 0) ||
        (list.count == 0 && strcmp(names.bytes, "\\w") == 0)) {
        emtb_write(out, negated ? "\\W" : "\\w");
        return;
    }
    if (list.count == 0 && strncmp(names.bytes, "\\p", 2) == 0 && !strchr(names.bytes, '}')[1]) {
        emtb_write_format(out, "\\%c%s", negated ? 'P' : 'p', names.bytes + 2);
        return;
    }
    emtb_write(out, negated ? "[^" : "[");
    if (speller->notation == NOTATION_ERE) {
        write_ere_list(speller, out, list, names.bytes, negated);
    } else {
        emtb_write(out, names.bytes);
        for (size_t i = 0; i < list.count; i++)
            write_interval(speller, out, list.intervals[i].first, list.intervals[i].last, "\\[]^-");
    }
    emtb_write(out, "]");
}

static bool is_one_character(struct charset set)
{
    return set.count == 1 && set.intervals[0].first == set.intervals[0].last;
}

void emtb_spell_set(struct speller *speller, struct writer *out, struct charset set)
{
    const struct interval all = {0, last_character(speller->utf8)};
    const struct charset loose = unnamed(speller, set);
    const struct charset inside = without(speller, INSIDE, set, loose);
    const struct charset outside =
        without(speller, OUTSIDE, without(speller, TRIAL, (struct charset){&all, 1}, set), loose);
    /* Only a negation takes in bytes that are not UTF-8. */
    const bool negated = speller->utf8 && speller->notation != NOTATION_ERE
                             ? emtb_charset_has(set, INVALID_BYTE)
                             : cost_of_list(speller, outside) < cost_of_list(speller, inside);

    if (inside.count == 0 && speller->notation == NOTATION_ERE)
        emtb_fail(&speller->space->failure, EMTB_ERROR_UNSUPPORTED, 0,
                  "an ERE of one line cannot name a line feed, a NUL or an invalid byte; PCRE "
                  "syntax can name the first two");
    if (negated && outside.count == 0)
        emtb_write(out, ".");
    else if (!negated && inside.count == 0)
        emtb_spell_condition(speller, out, NEVER, ALWAYS);
    else if (!negated && is_one_character(inside))
        write_literal(speller, out, inside.intervals[0].first, "\\.[()*+?{|^$");
    else if (negated)
        write_brackets(speller, out, outside, inside, true);
    else
        write_brackets(speller, out, inside, outside, false);
}
