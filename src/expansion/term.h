/* Plain regular expressions under construction. Equal terms are one object, so a term that would
 * be written many times over costs its memory once, and its length is known before it is written.
 */
#ifndef EMTB_EXPANSION_TERM_H
#define EMTB_EXPANSION_TERM_H

#include "spelling/spelling.h"
#include "workspace/numbering.h"

enum {
    MAX_EXPANSION_NESTING = 1000 /* as deep as RE2 and Go read */
};

enum term_kind {
    TERM_SET,
    TERM_ASSERTION, /* ALWAYS is the empty word, and NEVER no word */
    TERM_UNION,
    TERM_PRODUCT,
    TERM_REPEAT,
    TERM_TOO_LONG /* stands for any term past terms.longest */
};

struct term {
    enum term_kind kind;
    uint32_t id;
    const struct term *const *parts;
    size_t part_count;
    const char *text; /* TERM_SET */
    uint32_t min;     /* TERM_REPEAT */
    uint32_t max;
    condition null;
    bool hollow;      /* it would match the empty word if every assertion held */
    condition starts; /* the contexts that the first character of a word allows */
    condition ends;
    bool has_assertion;
    size_t length;  /* as written, but for assertions, which count 1 */
    size_t nesting; /* of groups */
    size_t rounds;  /* the largest product of nested repeat counts */
};

/* Set the first two members and zero the rest. */
struct terms {
    struct speller speller;
    size_t longest;
    size_t search_steps; /* spent so far on looking for shorter terms */
    struct numbering numbering;
    LIST(const struct term *) by_id;
    LIST(const struct term *) parts; /* of the term in the making */
    LIST(uint32_t) key;              /* likewise */
    LIST(size_t) last_union;         /* by id: the number of the last union that held it */
    size_t union_count;
};

static inline bool is_assertion(const struct term *term, condition when)
{
    return term->kind == TERM_ASSERTION && term->null == when;
}

/* The constructors simplify. */
const struct term *emtb_term_set(struct terms *terms, struct charset set);
const struct term *emtb_term_assertion(struct terms *terms, condition when);
const struct term *emtb_term_union(struct terms *terms, const struct term *const *parts,
                                   size_t count);
const struct term *emtb_term_product(struct terms *terms, const struct term *const *parts,
                                     size_t count);
const struct term *emtb_term_repeat(struct terms *terms, const struct term *part, uint32_t min,
                                    uint32_t max);
const struct term *emtb_term_too_long(struct terms *terms);

#define TERMS_(...)                                                                                \
    (const struct term *[]){__VA_ARGS__}, COUNT_OF(((const struct term *[]){__VA_ARGS__}))
#define UNION_OF(terms, ...) emtb_term_union(terms, TERMS_(__VA_ARGS__))
#define PRODUCT_OF(terms, ...) emtb_term_product(terms, TERMS_(__VA_ARGS__))

/* The one that is shorter as a factor; on a tie, the first. */
const struct term *emtb_shorter_term(const struct terms *terms, const struct term *one,
                                     const struct term *other);

/* Writes it to the workspace's output. */
void emtb_write_term(const struct terms *terms, const struct term *term);

#endif
