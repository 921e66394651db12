#include "support/generate.h"

#include "base/bits.h"

struct writer {
    struct random *random;
    unsigned features;
    struct text *pattern;
    size_t *groups; /* how many have begun to capture */
    bool looking;   /* within lookaround */
};

static bool chooses(const struct writer *writer, enum feature feature, size_t one_in)
{
    return (writer->features & feature) && random_one_in(writer->random, one_in);
}

#define WRITE_ONE_OF(writer, choices)                                                              \
    text_add((writer)->pattern, RANDOM_ITEM((writer)->random, choices))

static void write_set(const struct writer *writer)
{
    static const char *const letters[] = {"a", "a", "a", "b", "b", "b", "c", "c", " "};
    static const char *const classes[] = {
        ".",   ".",   "[ab]", "[bc]", "[^a]", "[^ab]", "[a-c]", "[^ ]",  "\\w",     "\\w",
        "\\W", "\\d", "\\s",  "\\S",  "\\D",  "[A-Z]", "[a-z]", "[ -@]", "[qz0_~]", "[\\w.-]"};
    static const char *const wide[] = {"é", "É", "я", "ж", "中", "—", "😀"};
    static const char *const wide_classes[] = {"[aé]",    "[^é]",      "[а-я]", "[é中😀]",
                                               "[一-龥]", "[^a-zа-я]", "[ -é]"};
    static const char *const odd[] = {"\\r",   "\\n",      "\\x00",     "\\x7f",        "\\t",
                                      "k",     "s",        "[^\\n]",    "[[:upper:]]",  "[\\r ]",
                                      "\\xe9", "[^\\x7f]", "[z-\\x7f]", "[\\x7f-\\xe9]"};
    static const char *const odd_wide[] = {"\\p{Lu}", "\\P{L}", "\\p{Cyrillic}", "ſ", "σ", "ß"};

    if (chooses(writer, WITH_ODDITIES, 16)) {
        if (chooses(writer, WITH_NON_ASCII, 3))
            WRITE_ONE_OF(writer, odd_wide);
        else
            WRITE_ONE_OF(writer, odd);
    } else if (chooses(writer, WITH_CLASSES, 3)) {
        if (chooses(writer, WITH_NON_ASCII, 4))
            WRITE_ONE_OF(writer, wide_classes);
        else
            WRITE_ONE_OF(writer, classes);
    } else if (chooses(writer, WITH_NON_ASCII, 4)) {
        WRITE_ONE_OF(writer, wide);
    } else {
        WRITE_ONE_OF(writer, letters);
    }
}

static void write_string(const struct writer *writer)
{
    static const char *const letters[] = {"q", "z", "x", "k", "s", "Q", "Z", "7", "@", "e", "a"};
    for (size_t i = random_between(writer->random, 1, 6); i > 0; i--) {
        if (random_one_in(writer->random, 4))
            write_set(writer);
        else
            WRITE_ONE_OF(writer, letters);
    }
}

static void write_count(const struct writer *writer, size_t most)
{
    const size_t max = random_between(writer->random, 1, most);
    const size_t min = random_below(writer->random, max + 1);
    switch (random_below(writer->random, 4)) {
    case 0:
        text_add_format(writer->pattern, "{%zu}", random_one_in(writer->random, 4) ? min : max);
        break;
    case 1:
        text_add_format(writer->pattern, "{%zu,}", min);
        break;
    default:
        text_add_format(writer->pattern, "{%zu,%zu}", min, max);
    }
}

static void write_greed(const struct writer *writer, bool of_set)
{
    if (chooses(writer, IN_PERL, 3))
        text_add(writer->pattern, "?");
    else if ((writer->features & (of_set ? WITH_LOOKAROUND | WITH_ATOMICS : WITH_ATOMICS)) &&
             chooses(writer, IN_PERL, 5))
        text_add(writer->pattern, "+");
}

static void write_quantifier(const struct writer *writer, bool of_set)
{
    static const char *const quantifiers[] = {"?", "?", "*", "+", "", "", "", "", ""};
    static const char *const emptying[] = {"?", "*", "*", "+"};
    const size_t start = writer->pattern->length;
    if (chooses(writer, WITH_COUNTS, 7))
        write_count(writer, 4);
    else if (chooses(writer, WITH_EMPTY_ROUNDS, 2))
        WRITE_ONE_OF(writer, emptying);
    else
        WRITE_ONE_OF(writer, quantifiers);
    if (writer->pattern->length > start)
        write_greed(writer, of_set);
}

/* Takes one part's share of the atoms, leaving at least one for each part after it. */
static size_t take_share(const struct writer *writer, size_t *atoms, size_t parts)
{
    const size_t most = smaller(*atoms - (parts - 1), 2 * *atoms / parts);
    const size_t share = parts == 1 ? *atoms : random_between(writer->random, 1, most);
    *atoms -= share;
    return share;
}

static void write_factor(const struct writer *writer, size_t atoms);

static void write_factors(const struct writer *writer, size_t atoms, size_t factors)
{
    for (; factors > 0; factors--)
        write_factor(writer, take_share(writer, &atoms, factors));
}

static void write_union(const struct writer *writer, size_t atoms)
{
    size_t branches = 1;
    if (random_one_in(writer->random, 3))
        branches = random_between(writer->random, 1, smaller(atoms, 4));
    for (; branches > 0; branches--) {
        const size_t share = take_share(writer, &atoms, branches);
        if (!chooses(writer, WITH_ODDITIES, 30) && !chooses(writer, WITH_EMPTY_ROUNDS, 8))
            write_factors(writer, share, random_between(writer->random, (share + 2) / 3, share));
        text_add(writer->pattern, branches > 1 ? "|" : "");
    }
}

/* Each run has its mark from one random word, so a run that is drawn twice keeps it. */
static void write_ranged_product(const struct writer *writer, size_t atoms)
{
    const size_t factors = random_between(writer->random, (atoms + 1) / 2, atoms);
    const uint64_t tildes = random_next(writer->random);
    text_add(writer->pattern, "(?{");
    for (size_t left = random_between(writer->random, 1, factors + 1); left > 0; left--) {
        const size_t first = random_between(writer->random, 1, factors);
        const size_t most =
            random_one_in(writer->random, 4) ? factors : smaller(factors, first + 2);
        const size_t last = random_between(writer->random, first, most);
        const char mark = tildes & bit_at(first * 9 + last) ? '~' : '_';
        text_add_format(writer->pattern, "%c%zu-%zu%c", mark, first, last, left > 1 ? ',' : '}');
    }
    write_factors(writer, atoms, factors);
}

static void write_fixed_lookbehind(const struct writer *writer)
{
    static const char *const followers[] = {"{2}", "\\b", "(?=a)", "(?<!ab)"};
    for (size_t branches = random_between(writer->random, 1, 2); branches > 0; branches--) {
        for (size_t sets = random_between(writer->random, 1, 3); sets > 0; sets--) {
            const bool captures = random_one_in(writer->random, 4);
            *writer->groups += captures;
            text_add(writer->pattern, captures ? "(" : "");
            write_set(writer);
            text_add(writer->pattern, captures ? ")" : "");
            if (random_one_in(writer->random, 4))
                WRITE_ONE_OF(writer, followers);
        }
        text_add(writer->pattern, branches > 1 ? "|" : "");
    }
}

static void write_lookaround(const struct writer *writer, size_t atoms)
{
    const bool behind = random_one_in(writer->random, 2);
    text_add_format(writer->pattern, "(?%s%c", behind ? "<" : "",
                    random_one_in(writer->random, 2) ? '=' : '!');
    struct writer within = *writer;
    within.looking = true;
    if (behind && (writer->features & FIXED_LOOKBEHIND))
        write_fixed_lookbehind(&within);
    else
        write_union(&within, atoms);
    text_add(writer->pattern, ")");
}

static void write_opening(const struct writer *writer)
{
    static const char *const marks[] = {"(?~", "(?_"};
    static const char *const flags[] = {"(?:", "(?:", "(?:", "(?m:", "(?s:", "(?-s:"};
    if (chooses(writer, WITH_MARKS, 3)) {
        WRITE_ONE_OF(writer, marks);
    } else if (chooses(writer, WITH_ODDITIES, 8)) {
        text_add(writer->pattern, "(?i:");
    } else if ((writer->features & IN_PERL) && chooses(writer, WITH_ATOMICS, 4)) {
        text_add(writer->pattern, "(?>");
    } else if (chooses(writer, WITH_LOOKAROUND, 4)) {
        WRITE_ONE_OF(writer, flags);
    } else {
        text_add(writer->pattern, "(");
        ++*writer->groups;
    }
}

static void write_group(const struct writer *writer, size_t atoms)
{
    if (chooses(writer, WITH_MARKS, 3)) {
        write_ranged_product(writer, atoms);
    } else {
        write_opening(writer);
        write_union(writer, atoms);
    }
    text_add(writer->pattern, ")");
}

static void write_anchor(const struct writer *writer)
{
    static const char *const assertions[] = {"^", "$", "\\b", "\\b", "\\B", "\\<", "\\>"};
    static const char *const others[] = {"\\A", "\\z", "\\Z", "(?m:^)", "(?m:$)"};
    if (chooses(writer, WITH_LOOKAROUND, 3))
        WRITE_ONE_OF(writer, others);
    else
        text_add(writer->pattern,
                 assertions[random_below(
                     writer->random, COUNT_OF(assertions) - (writer->features & IN_PERL ? 2 : 0))]);
}

static void write_one_set(const struct writer *writer)
{
    static const size_t bounds[] = {10, 20, 70, 140, 300};
    write_set(writer);
    if (chooses(writer, WITH_LONG_COUNTS, 6)) {
        write_count(writer, RANDOM_ITEM(writer->random, bounds));
        write_greed(writer, true);
    } else {
        write_quantifier(writer, true);
    }
}

/* Returns whether it wrote one of the factors that only a full tree has. */
static bool write_full_factor(const struct writer *writer, size_t atoms)
{
    if (chooses(writer, WITH_LOOKAROUND, 5)) {
        write_lookaround(writer, atoms);
        if (random_one_in(writer->random, 8))
            write_quantifier(writer, false);
    } else if (atoms == 1 && !writer->looking && chooses(writer, WITH_LOOKAROUND, 12)) {
        text_add(writer->pattern, random_one_in(writer->random, 5) ? "\\R" : "\\K");
    } else if (atoms == 1 && *writer->groups > 0 && chooses(writer, WITH_REFERENCES, 3)) {
        text_add_format(writer->pattern, "\\g{-%zu}",
                        random_between(writer->random, 1, *writer->groups));
        write_quantifier(writer, false);
    } else {
        return false;
    }
    return true;
}

static void write_factor(const struct writer *writer, size_t atoms)
{
    if (write_full_factor(writer, atoms))
        return;
    if (atoms > 1 || random_one_in(writer->random, 12) || chooses(writer, WITH_REFERENCES, 3)) {
        write_group(writer, atoms);
        write_quantifier(writer, false);
    } else if (chooses(writer, WITH_ASSERTIONS, 7)) {
        write_anchor(writer);
    } else if (chooses(writer, WITH_STRINGS, 4)) {
        text_add(writer->pattern, "(");
        ++*writer->groups;
        write_string(writer);
        text_add(writer->pattern, ")");
        write_quantifier(writer, false);
    } else {
        write_one_set(writer);
    }
}

void random_pattern(struct random *random, unsigned features, size_t atoms, struct text *pattern)
{
    size_t groups = 0;
    const struct writer writer = {random, features, pattern, &groups, false};
    atoms = larger(atoms, 1);
    if (chooses(&writer, WITH_MARKS, 3)) {
        write_ranged_product(&writer, atoms);
        text_add(pattern, ")");
    } else {
        write_union(&writer, atoms);
    }
}
