/* Writes a stream program. Each emtb_op_* returns an operation, which may be an earlier one. */
#ifndef EMTB_ENGINE_STREAM_BUILDER_H
#define EMTB_ENGINE_STREAM_BUILDER_H

#include "engine/stream/slots.h"

/* Links the operations that have the same a, newest first. */
struct twins {
    uint32_t first_reader;
    uint32_t next;
};

struct builder {
    struct arena *arena;
    struct arena *work;
    struct stream_program *program;
    size_t word_set; /* the alphabet keeps the word characters after the tree's sets */
    op_list ops;
    LIST(struct twins) twins;
    LIST(struct source) sources;
    LIST(uint32_t) next_run; /* by source: links a class to its runs */
    uint32_t *class_of_set;  /* as sources; 0 until needed */
    uint32_t source_of_condition[ALWAYS + 1];
    bool sees_cr;
    bool is_wide; /* the word kernel would need more than a word, so giving up is dear */
};

struct builder *emtb_start_program(struct arena *arena, struct arena *work, size_t set_count,
                                   const struct symbols *symbols, uint8_t terminator);
/* null is where empty matches must fall on the edges of characters. */
const struct stream_program *emtb_finish_program(struct builder *b, const uint32_t *results,
                                                 size_t result_count, condition null, bool crlf);

uint32_t emtb_add_source(struct builder *b, struct source source);
uint32_t emtb_add_class(struct builder *b, enum source_kind kind, struct byte_set members,
                        bool has_terminator);
/* Shares nothing with earlier operations. */
uint32_t emtb_add_op(struct builder *b, struct op op);

uint32_t emtb_class_source(struct builder *b, size_t set);

uint32_t emtb_op_where(struct builder *b, uint32_t from, condition when);
uint32_t emtb_op_either(struct builder *b, uint32_t one, uint32_t other);
uint32_t emtb_op_both(struct builder *b, uint32_t one, uint32_t other, bool negated);
/* Reads from min to max characters of the set. */
uint32_t emtb_op_repeat(struct builder *b, uint32_t from, size_t set, uint32_t min, uint32_t max);

#endif
