/* What the constructions that can blow up work in: memory, a count of steps and an output, each
 * with a limit at which it fails. */
#ifndef EMTB_WORKSPACE_WORKSPACE_H
#define EMTB_WORKSPACE_WORKSPACE_H

#include "base/arena.h"
#include "base/options.h"

/* A growing string, which may hold NUL. Set the first two members and zero the rest. */
struct writer {
    struct arena *arena;
    size_t limit;
    char *bytes; /* NULL until the first write; then followed by a NUL */
    size_t length;
    size_t capacity;
};

/* It points into itself, so it must not move. */
struct workspace {
    const emtb_options *options;
    struct failure failure;
    struct arena arena;
    struct arena output_arena;
    struct writer output;
    size_t steps;
    size_t step_limit;
};

/* The output that work is budgeted for: the limit, or the default one if that is more. So a small
 * limit changes no choice that a construction makes, and refuses no result that fits. */
size_t emtb_longest_output(const emtb_options *options);

void emtb_workspace_open(struct workspace *space, const emtb_options *options);
void emtb_workspace_close(struct workspace *space);

/* Counts steps, each about one look at a table. The limit is 4 for each byte of longest output. */
void emtb_spend(struct workspace *space, size_t steps);

/* An empty string in the working memory. */
struct writer emtb_scratch_writer(struct workspace *space);

/* Fails if so many more bytes would not fit. */
void emtb_writer_expect(const struct writer *writer, size_t length);
/* The bytes may lie within the writer. */
void emtb_write_bytes(struct writer *writer, const char *bytes, size_t length);
void emtb_write(struct writer *writer, const char *string);
void emtb_write_times(struct writer *writer, const char *string, size_t times);
void emtb_write_format(struct writer *writer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* In UTF-8, where INVALID_BYTE becomes the byte 0xFF; or else as one byte. */
void emtb_write_character(struct writer *writer, uint32_t code, bool utf8);

#endif
