/* The parts from which a scenario draws a case: first its patterns, then its texts. */
#ifndef EMTB_TESTS_SUPPORT_DRAFT_H
#define EMTB_TESTS_SUPPORT_DRAFT_H

#include "support/compare.h"
#include "support/generate.h"

enum {
    MAX_TEXTS = 10
};

struct draft {
    struct random *random;
    enum noise noise;
    struct recipe recipe;
    struct text source; /* the patterns, end to end */
    struct pattern_text *patterns;
    struct naive *naive;
    const struct tree *tree;
    struct text texts[MAX_TEXTS];
    size_t text_count;
};

/* Draws the flags, the null rule and the noise. */
struct draft start_draft(struct random *random);
/* Some of the allowed features. Bytes have no Unicode properties. */
unsigned some_features(const struct draft *draft, unsigned allowed);
/* Most often one that does not match every line, which would hide a wrong choice of lines. */
void add_selective(struct draft *draft, unsigned features, size_t atoms);
/* The same in a group. */
void add_piece(struct draft *draft, unsigned features, size_t most_atoms);
/* Ends the writing of patterns, which LF separates in the source. */
void read_patterns(struct draft *draft);

struct text *new_text(struct draft *draft);
void end_line(const struct draft *draft, struct text *text);
/* The last of the lines has no ending yet. */
void add_lines(const struct draft *draft, size_t count, struct text *text);
/* A subject that may have its line to itself. */
struct text lone_subject(const struct draft *draft);
/* At least so many bytes of words, close together. */
void add_dense_words(const struct draft *draft, size_t size, struct text *text);
/* Adds exactly so many bytes, or characters, that few patterns match. */
void add_filler(const struct draft *draft, size_t amount, bool in_bytes, struct text *text);
/* Pads the text and adds the piece so that the edge falls within it, and frees the piece. */
void lay_across(const struct draft *draft, size_t edge, bool in_bytes, struct text *piece,
                struct text *text);

void drop_draft(struct draft *draft);
/* Returns whether the engines get it right, and frees it. */
bool finish_draft(struct draft *draft, const struct engines *engines, enum oracle oracle);

#endif
