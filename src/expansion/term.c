#include "expansion/term.h"

#include <string.h>

#include "base/bits.h"
#include "syntax/tree.h"

enum {
    MAX_RE2_ROUNDS = 1000, /* RE2 and Go refuse repeats that multiply to more */
    /* A product within a product is copied into it, to keep terms shallow, unless it is so long. */
    LONGEST_COPIED_PRODUCT = 512
};

static bool needs_group(enum term_kind whole, const struct term *part)
{
    return whole == TERM_REPEAT ? part->kind != TERM_SET
                                : whole == TERM_PRODUCT && part->kind == TERM_UNION;
}

static size_t length_within(const struct terms *terms, enum term_kind whole,
                            const struct term *part)
{
    return part->length +
           (needs_group(whole, part) ? strlen(group_opening(terms->speller.notation)) + 1 : 0);
}

const struct term *emtb_shorter_term(const struct terms *terms, const struct term *one,
                                     const struct term *other)
{
    return length_within(terms, TERM_PRODUCT, other) < length_within(terms, TERM_PRODUCT, one)
               ? other
               : one;
}

/* ---- Construction ---- */

/* The one object equal to the term. */
static const struct term *share(struct terms *terms, struct term term)
{
    struct arena *arena = &terms->speller.space->arena;
    terms->key.count = 0;
    PUSH(arena, terms->key, (uint32_t)term.kind << 16 | term.null);
    PUSH(arena, terms->key, term.min);
    PUSH(arena, terms->key, term.max);
    for (size_t k = 0; k < term.part_count; k++)
        PUSH(arena, terms->key, term.parts[k]->id);
    for (const char *c = term.text; c && *c; c++)
        PUSH(arena, terms->key, (uint8_t)*c);
    term.id = emtb_number(terms->speller.space, &terms->numbering, terms->key.items,
                          terms->key.count * sizeof(uint32_t));
    if (term.id == terms->by_id.count) {
        const struct term **parts = NEW(arena, const struct term *, term.part_count);
        for (size_t k = 0; k < term.part_count; k++)
            parts[k] = term.parts[k];
        term.parts = parts;
        struct term *kept = NEW(arena, struct term, 1);
        *kept = term;
        PUSH(arena, terms->by_id, kept);
        PUSH(arena, terms->last_union, 0);
    }
    return terms->by_id.items[term.id];
}

const struct term *emtb_term_too_long(struct terms *terms)
{
    return share(terms,
                 (struct term){.kind = TERM_TOO_LONG, .length = terms->longest + 1, .rounds = 1});
}

const struct term *emtb_term_set(struct terms *terms, struct charset set)
{
    if (set.count == 0)
        return emtb_term_assertion(terms, NEVER);
    struct writer text = emtb_scratch_writer(terms->speller.space);
    emtb_spell_set(&terms->speller, &text, set);
    const struct charset words = terms->speller.words;
    const bool has_word = !emtb_charsets_apart(set, words);
    const bool has_other = !emtb_charset_includes(words, set);
    const condition before_other = ALWAYS & ~BEFORE_WORD & ~AT_LINE_END;
    const condition after_other = ALWAYS & ~AFTER_WORD & ~AT_LINE_START;
    return share(terms, (struct term){
                            .kind = TERM_SET,
                            .text = text.bytes,
                            .starts = (has_word ? BEFORE_WORD : 0) | (has_other ? before_other : 0),
                            .ends = (has_word ? AFTER_WORD : 0) | (has_other ? after_other : 0),
                            .length = text.length,
                            .rounds = 1,
                        });
}

const struct term *emtb_term_assertion(struct terms *terms, condition when)
{
    return share(terms, (struct term){.kind = TERM_ASSERTION,
                                      .null = when,
                                      .hollow = true,
                                      .has_assertion = true,
                                      .length = 1,
                                      .rounds = 1});
}

/* Completes a union, product or repeat from its parts. Its length so far is its operators'. */
static const struct term *compose(struct terms *terms, struct term term)
{
    const bool product = term.kind == TERM_PRODUCT;
    condition all = ALWAYS;
    condition any = NEVER;
    bool all_hollow = true;
    bool any_hollow = false;
    for (size_t k = 0; k < term.part_count; k++) {
        const struct term *part = term.parts[k];
        term.length += length_within(terms, term.kind, part);
        if (term.length > terms->longest)
            return emtb_term_too_long(terms);
        term.starts |= product && !all_hollow ? NEVER : part->starts;
        term.ends = part->ends | (product && !part->hollow ? NEVER : term.ends);
        all &= part->null;
        any |= part->null;
        all_hollow &= part->hollow;
        any_hollow |= part->hollow;
        term.has_assertion |= part->has_assertion;
        term.nesting = larger(term.nesting, part->nesting + needs_group(term.kind, part));
        term.rounds = larger(term.rounds, part->rounds);
    }
    const bool optional = term.kind == TERM_REPEAT && term.min == 0;
    term.null = optional ? ALWAYS : product ? all : any;
    term.hollow = optional || (product ? all_hollow : any_hollow);
    if (term.kind == TERM_REPEAT)
        term.rounds *= larger(term.max == UNBOUNDED ? term.min : term.max, 1);
    return share(terms, term);
}

/* The union or product of terms->parts, which is the assertion if_none when there are none. */
static const struct term *compose_parts(struct terms *terms, enum term_kind kind, condition if_none)
{
    const size_t count = terms->parts.count;
    if (count <= 1)
        return count ? terms->parts.items[0] : emtb_term_assertion(terms, if_none);
    return compose(terms, (struct term){.kind = kind,
                                        .parts = terms->parts.items,
                                        .part_count = count,
                                        .length = kind == TERM_UNION ? count - 1 : 0});
}

/* Adds the branches that are new, and returns the condition for those that are assertions. */
static condition add_branches(struct terms *terms, const struct term *term)
{
    if (term->kind == TERM_ASSERTION)
        return term->null;
    /* (ab)?|c is longer than (ab|c)?. */
    if (term->kind == TERM_REPEAT && term->max == 1 && term->parts[0]->kind != TERM_SET)
        return add_branches(terms, term->parts[0]) | ALWAYS;
    condition empty = NEVER;
    if (term->kind == TERM_UNION) {
        for (size_t k = 0; k < term->part_count; k++)
            empty |= add_branches(terms, term->parts[k]);
    } else if (terms->last_union.items[term->id] != terms->union_count) {
        terms->last_union.items[term->id] = terms->union_count;
        PUSH(&terms->speller.space->arena, terms->parts, term);
    }
    return empty;
}

const struct term *emtb_term_union(struct terms *terms, const struct term *const *parts,
                                   size_t count)
{
    terms->parts.count = 0;
    terms->union_count++;
    condition empty = NEVER;
    for (size_t k = 0; k < count; k++)
        empty |= add_branches(terms, parts[k]);
    if (empty != NEVER && empty != ALWAYS)
        PUSH(&terms->speller.space->arena, terms->parts, emtb_term_assertion(terms, empty));
    const struct term *branches = compose_parts(terms, TERM_UNION, NEVER);
    return empty == ALWAYS ? emtb_term_repeat(terms, branches, 0, 1) : branches;
}

static void add_factors(struct terms *terms, const struct term *term)
{
    const size_t count = terms->parts.count;
    if (term->kind == TERM_PRODUCT && term->part_count <= LONGEST_COPIED_PRODUCT) {
        for (size_t k = 0; k < term->part_count; k++)
            add_factors(terms, term->parts[k]);
    } else if (term->kind == TERM_ASSERTION && count > 0 &&
               terms->parts.items[count - 1]->kind == TERM_ASSERTION) {
        const struct term **last = &terms->parts.items[count - 1];
        *last = emtb_term_assertion(terms, (*last)->null & term->null);
    } else if (!is_assertion(term, ALWAYS)) {
        PUSH(&terms->speller.space->arena, terms->parts, term);
    }
}

const struct term *emtb_term_product(struct terms *terms, const struct term *const *parts,
                                     size_t count)
{
    terms->parts.count = 0;
    for (size_t k = 0; k < count; k++)
        add_factors(terms, parts[k]);
    for (size_t k = 0; k < terms->parts.count; k++)
        if (is_assertion(terms->parts.items[k], NEVER))
            return terms->parts.items[k];
    return compose_parts(terms, TERM_PRODUCT, ALWAYS);
}

/* E{min,max} as a product of repeats of at most that many rounds each. */
static const struct term *repeat_in_pieces(struct terms *terms, const struct term *part,
                                           uint32_t min, uint32_t max, uint32_t rounds)
{
    LIST(const struct term *) pieces = {0};
    while (max > 0) {
        const uint32_t fewest = min < rounds ? min : rounds;
        const uint32_t most = max > rounds && (max != UNBOUNDED || min > rounds) ? rounds : max;
        PUSH(&terms->speller.space->arena, pieces, emtb_term_repeat(terms, part, fewest, most));
        min -= fewest;
        if (max != UNBOUNDED || most == UNBOUNDED)
            max -= most;
    }
    return emtb_term_product(terms, pieces.items, pieces.count);
}

/* E{min,max} with no quantifier but ? and *. */
static const struct term *written_out(struct terms *terms, const struct term *part, uint32_t min,
                                      uint32_t max)
{
    const struct term *required = repeat_in_pieces(terms, part, min, min, 1);
    return PRODUCT_OF(terms, required,
                      max == UNBOUNDED ? emtb_term_repeat(terms, part, 0, UNBOUNDED)
                                       : repeat_in_pieces(terms, part, 0, max - min, 1));
}

const struct term *emtb_term_repeat(struct terms *terms, const struct term *part, uint32_t min,
                                    uint32_t max)
{
    if (max == 0 || part->kind == TERM_ASSERTION)
        return emtb_term_assertion(terms, min == 0 ? ALWAYS : part->null);
    if (max == 1 && (min == 1 || part->null == ALWAYS))
        return part;
    if (part->kind == TERM_REPEAT && part->min <= 1 && min <= 1) {
        if (max == UNBOUNDED || part->max == UNBOUNDED)
            return emtb_term_repeat(terms, part->parts[0], min * part->min, UNBOUNDED);
        if (max == 1)
            return emtb_term_repeat(terms, part->parts[0], 0, part->max);
    }
    /* Where glibc copies an assertion to unroll a count or a +, the copies assert nothing. */
    if (terms->speller.notation == NOTATION_ERE && part->has_assertion && max > 1 &&
        (min > 0 || max != UNBOUNDED))
        return written_out(terms, part, min, max);
    if (terms->speller.notation == NOTATION_ERE) {
        const uint32_t rounds = (uint32_t)(MAX_RE2_ROUNDS / part->rounds);
        if ((max == UNBOUNDED ? min : max) > rounds)
            return repeat_in_pieces(terms, part, min, max, rounds);
    }
    return compose(terms, (struct term){.kind = TERM_REPEAT,
                                        .parts = &part,
                                        .part_count = 1,
                                        .min = min,
                                        .max = max,
                                        .length = strlen(emtb_spell_quantifier(min, max).text)});
}

/* ---- Writing ---- */

struct stretch {
    size_t start;
    size_t length;
};

struct scribe {
    const struct terms *terms;
    struct writer *out;
    struct stretch *written; /* by id: where a term without assertions stands already */
    condition **ahead;       /* by id: for a product, what can follow each factor within it */
};

static void write_term(struct scribe *scribe, const struct term *term, condition before,
                       condition after);

static void write_part(struct scribe *scribe, const struct term *whole, size_t k, condition before,
                       condition after)
{
    const bool grouped = needs_group(whole->kind, whole->parts[k]);
    if (grouped)
        emtb_write(scribe->out, group_opening(scribe->terms->speller.notation));
    write_term(scribe, whole->parts[k], before, after);
    if (grouped)
        emtb_write(scribe->out, ")");
}

static void write_product(struct scribe *scribe, const struct term *term, condition before,
                          condition after)
{
    condition **ahead = &scribe->ahead[term->id];
    if (!*ahead)
        *ahead = NEW(&scribe->terms->speller.space->arena, condition, term->part_count);
    for (size_t k = term->part_count; k-- > 0;) {
        (*ahead)[k] = after;
        after = term->parts[k]->starts | (term->parts[k]->hollow ? after : NEVER);
    }
    for (size_t k = 0; k < term->part_count; k++) {
        write_part(scribe, term, k, before, (*ahead)[k]);
        before = term->parts[k]->ends | (term->parts[k]->hollow ? before : NEVER);
    }
}

/* before and after are the contexts that the term's neighbours leave possible at its two ends.
 * They let \< be written \b in front of a letter. They go by characters alone, or two assertions
 * could each be weakened on the strength of the other. */
static void write_term(struct scribe *scribe, const struct term *term, condition before,
                       condition after)
{
    struct writer *out = scribe->out;
    struct stretch *written = &scribe->written[term->id];
    if (written->length > 0) {
        emtb_write_bytes(out, out->bytes + written->start, written->length);
        return;
    }
    const size_t start = out->length;
    if (term->kind == TERM_SET) {
        emtb_write(out, term->text);
    } else if (term->kind == TERM_ASSERTION) {
        emtb_spell_condition(&scribe->terms->speller, out, term->null, before & after);
    } else if (term->kind == TERM_PRODUCT) {
        write_product(scribe, term, before, after);
    } else if (term->kind == TERM_UNION) {
        for (size_t k = 0; k < term->part_count; k++) {
            emtb_write(out, k > 0 ? "|" : "");
            write_part(scribe, term, k, before, after);
        }
    } else {
        const bool again = term->max > 1;
        write_part(scribe, term, 0, before | (again ? term->ends : NEVER),
                   after | (again ? term->starts : NEVER));
        emtb_write(out, emtb_spell_quantifier(term->min, term->max).text);
    }
    if (!term->has_assertion)
        *written = (struct stretch){start, out->length - start};
}

void emtb_write_term(const struct terms *terms, const struct term *term)
{
    struct workspace *space = terms->speller.space;
    emtb_writer_expect(&space->output, term->length);
    if (term->nesting > MAX_EXPANSION_NESTING)
        emtb_fail(&space->failure, EMTB_ERROR_LIMIT, 0,
                  "the nesting of groups in the expansion exceeds the limit of %d",
                  MAX_EXPANSION_NESTING);
    struct scribe scribe = {terms, &space->output,
                            NEW(&space->arena, struct stretch, terms->by_id.count),
                            NEW(&space->arena, condition *, terms->by_id.count)};
    write_term(&scribe, term, ALWAYS, ALWAYS);
}
