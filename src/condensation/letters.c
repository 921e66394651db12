#include "condensation/letters.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Only the speller knows the named classes, one of which a larger set is likely to be. */
    MOST_LISTED_INTERVALS = 256
};

static void write_character(struct letters *letters, struct writer *out, uint32_t code)
{
    /* At the start of a pattern file it would be taken for a mark. */
    if (code == BYTE_ORDER_MARK)
        emtb_write(out, "\\x{FEFF}");
    else
        emtb_spell_set(&letters->speller, out, (struct charset){&(struct interval){code, code}, 1});
}

static void write_member(struct letters *letters, struct writer *out, uint32_t code)
{
    if (code >= ' ' && code <= '~')
        emtb_write_format(out, "%s%c", strchr("\\[]^-", (int)code) ? "\\" : "", (int)code);
    else
        write_character(letters, out, code);
}

/* Unlike the speller it has \d and a bare hyphen, and no negation or class for (?i) to change. */
static void write_list(struct letters *letters, struct writer *out, struct charset set)
{
    emtb_write(out, "[");
    bool hyphen = false;
    for (size_t i = 0; i < set.count; i++) {
        const struct interval interval = set.intervals[i];
        if (interval.first == '0' && interval.last == '9') {
            emtb_write(out, "\\d");
        } else if (interval.last - interval.first >= 2) {
            write_member(letters, out, interval.first);
            emtb_write(out, "-");
            write_member(letters, out, interval.last);
        } else {
            for (uint32_t code = interval.first; code <= interval.last; code++) {
                hyphen |= code == '-';
                if (code != '-')
                    write_member(letters, out, code);
            }
        }
    }
    emtb_write(out, hyphen ? "-]" : "]");
}

static struct writer *fresh_spelling(struct letters *letters)
{
    letters->spellings[1].length = 0;
    return &letters->spellings[1];
}

/* Keeps the shorter of the two spellings first. */
static void keep_shorter(struct letters *letters)
{
    struct writer *spellings = letters->spellings;
    if (spellings[0].length > 0 && spellings[0].length <= spellings[1].length)
        return;
    const struct writer longer = spellings[0];
    spellings[0] = spellings[1];
    spellings[1] = longer;
}

static bool is_interval(struct charset set, uint32_t first, uint32_t last)
{
    return set.count == 1 && set.intervals[0].first == first && set.intervals[0].last == last;
}

static const char *spell_members(struct letters *letters)
{
    struct speller *speller = &letters->speller;
    struct writer *best = &letters->spellings[0];
    if (!best->arena) {
        letters->spellings[0] = emtb_scratch_writer(speller->space);
        letters->spellings[1] = emtb_scratch_writer(speller->space);
    }
    best->length = 0;
    const struct charset set = emtb_charset_built(&letters->members);
    const uint32_t first = set.intervals[0].first;
    if (is_interval(set, '0', '9'))
        return "\\d";
    if (is_interval(set, first, first)) {
        write_character(letters, best, first);
    } else if (letters->caseless ||
               (set.count <= MOST_LISTED_INTERVALS && !emtb_charset_has(set, INVALID_BYTE))) {
        write_list(letters, best, set);
    }
    if (!letters->caseless && (best->length == 0 || best->length > strlen("\\x{10FFFF}"))) {
        emtb_spell_set(speller, fresh_spelling(letters), set);
        keep_shorter(letters);
        /* No line holds a line feed, and . and \s are shorter with it. */
        emtb_charset_add_interval(&letters->members, '\n', '\n');
        if (letters->subsets) {
            emtb_spell_set(speller, fresh_spelling(letters), emtb_charset_built(&letters->members));
            keep_shorter(letters);
        }
    }
    return emtb_arena_copy(&speller->space->arena, best->bytes, best->length + 1, 1);
}

static int compare_letters(const void *one, const void *other)
{
    return (int)*(const uint32_t *)one - (int)*(const uint32_t *)other;
}

/* Those of the letters in the key. */
static void gather_members(struct letters *letters)
{
    const struct subsets *subsets = letters->subsets;
    struct charset_builder *members = &letters->members;
    members->arena = &letters->speller.space->arena;
    emtb_charset_clear(members);
    if (!subsets) {
        for (size_t k = 0; k < letters->key.count; k++)
            emtb_charset_add_interval(members, letters->key.items[k], letters->key.items[k]);
        return;
    }
    emtb_spend(letters->speller.space, subsets->spans.count);
    for (size_t s = 0; s < subsets->spans.count; s++) {
        const struct letter_span span = subsets->spans.items[s];
        if (bsearch(&span.letter, letters->key.items, letters->key.count, sizeof span.letter,
                    compare_letters))
            emtb_charset_add_interval(members, span.characters.first, span.characters.last);
    }
}

const struct form *emtb_form_of_arcs(struct letters *letters, const struct arc *arcs, size_t count)
{
    struct workspace *space = letters->speller.space;
    const bool lone_ascii = count == 1 && arcs[0].letter <= MAX_ASCII;
    if (lone_ascii && letters->lone[arcs[0].letter])
        return letters->lone[arcs[0].letter];
    letters->key.count = 0;
    for (size_t a = 0; a < count; a++)
        PUSH(&space->arena, letters->key, arcs[a].letter);
    const uint32_t number =
        emtb_number(space, &letters->sets, letters->key.items, count * sizeof(uint32_t));
    if (number == letters->forms.count) {
        gather_members(letters);
        PUSH(&space->arena, letters->forms, emtb_form_text(space, spell_members(letters), 1));
    }
    if (lone_ascii)
        letters->lone[arcs[0].letter] = letters->forms.items[number];
    return letters->forms.items[number];
}
