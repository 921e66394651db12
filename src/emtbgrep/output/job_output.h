/* What one job prints, on standard output and standard error. It is held until the job's turn
 * comes, so that threads print just what a single one would. When the jobs hold too much, they
 * wait. */
#ifndef EMTBGREP_OUTPUT_JOB_OUTPUT_H
#define EMTBGREP_OUTPUT_JOB_OUTPUT_H

#include <stdatomic.h>
#include <stdint.h>
#include <string.h>

#include "emtbgrep/base/array.h"
#include "emtbgrep/output/stdout_buffer.h"
#include "emtbgrep/threads/pipeline.h"

/* What the outputs of all jobs share. */
struct destination {
    struct pipeline *pipeline;
    size_t buffer_size; /* at which a job whose turn it is passes its output on */
    size_t budget;
    atomic_size_t held; /* the capacity of all buffers */

    /* For the job whose turn it is */
    struct stdout_buffer out;
    bool has_group;
    bool has_hint;
    bool dropping; /* the separator before the first group */
};

/* Set the first two members and zero the rest. */
struct output {
    struct destination *destination;
    size_t slot;
    char *bytes;
    size_t length;
    size_t capacity;
    uint64_t delivered;
    bool has_group;
    ARRAY(struct note) notes;
};

void output_append_slowly(struct output *output, const char *bytes, size_t length);

static inline void output_append(struct output *output, const char *bytes, size_t length)
{
    if (length >= output->capacity - output->length) {
        output_append_slowly(output, bytes, length);
        return;
    }
    memcpy(output->bytes + output->length, bytes, length);
    output->length += length;
}

static inline void output_byte(struct output *output, char byte)
{
    output_append(output, &byte, 1);
}

static inline void output_string(struct output *output, const char *string)
{
    output_append(output, string, strlen(string));
}

/* In decimal, with spaces before it up to the width. */
void output_number(struct output *output, uint64_t number, size_t width);
/* The number of bytes appended so far. */
uint64_t output_position(const struct output *output);

/* What is appended between these two separates a group of lines from the one before. It is dropped
 * if the group turns out to be the first of all. */
void output_begin_separator(struct output *output);
void output_end_separator(struct output *output);
/* Starts a group with no separator before it. */
void output_skip_separator(struct output *output);

/* A line for standard error, about the named file. */
void output_message(struct output *output, const char *name, const char *message);
/* The same, but only the first of all is shown. */
void output_hint(struct output *output, const char *name, const char *message);

/* Writes out all there is so far, if it is the job's turn. */
void output_flush(struct output *output);
/* In the job's turn: passes the rest on to standard output, and frees the output. */
void output_finish(struct output *output);

#endif
