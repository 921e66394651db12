/* Ways to write a language in the default dialect. Forms share their parts, and know their size
 * before they are written. */
#ifndef EMTB_CONDENSATION_FORM_H
#define EMTB_CONDENSATION_FORM_H

#include "workspace/workspace.h"

enum form_kind {
    FORM_EMPTY_WORD,
    FORM_TEXT,    /* text: a set, or else a whole pattern that nothing is made of */
    FORM_GROUP,   /* text, which opens it, and first */
    FORM_REPEAT,  /* first, min to max times */
    FORM_PRODUCT, /* first, which is no product, and rest */
    FORM_UNION,   /* first or rest */
    FORM_OR_EMPTY /* first, or an empty branch */
};

/* The counts stop growing once they are past every limit. */
struct form {
    enum form_kind kind : 8;
    uint16_t nesting; /* of groups, at most */
    uint32_t length;  /* in bytes, as a pattern or a branch */
    uint32_t positions;
    uint32_t factors; /* that it brings to a product */
    const struct form *first;
    union {
        const char *text;
        const struct form *rest;
        struct {
            uint32_t min;
            uint32_t max;
        };
    };
};

extern const struct form emtb_empty_word_form;
extern const struct form emtb_no_word_form;

/* With the parentheses that it needs in a product. */
static inline size_t length_as_factor(const struct form *form)
{
    return form->length + (form->kind >= FORM_UNION ? 2 : 0);
}

/* Either may be NULL. On a tie, the first. */
static inline const struct form *shorter_form(const struct form *one, const struct form *other)
{
    return !one || (other && other->length < one->length) ? other : one;
}

/* The texts must last. */
const struct form *emtb_form_text(struct workspace *space, const char *text, size_t positions);
const struct form *emtb_form_group(struct workspace *space, const char *opening,
                                   const struct form *contents);
const struct form *emtb_form_union(struct workspace *space, const struct form *one,
                                   const struct form *other);
const struct form *emtb_form_optional(struct workspace *space, const struct form *form);
/* Where the two meet, what repeats gets a count. It takes time for each factor of the first. */
const struct form *emtb_form_product(struct workspace *space, const struct form *one,
                                     const struct form *other);
/* The same, but every factor stays as it is, so that ranges can count them. */
const struct form *emtb_form_row(struct workspace *space, const struct form *one,
                                 const struct form *other);

void emtb_write_form(struct writer *out, const struct form *form);

#endif
