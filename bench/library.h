/* libemtb as an entrant. */
#ifndef EMTB_BENCH_LIBRARY_H
#define EMTB_BENCH_LIBRARY_H

#include "cases.h"
#include "contest.h"

/* Each counts the lines of a text that match. The second runs one kernel without filters, and the
 * processor must have the instruction set. */
struct entrant library_lines(struct query query);
struct entrant library_kernel(struct query query, emtb_kernel kernel, emtb_isa isa);

/* Counts those of settings.subject_count subjects that match, by emtb_test or else by emtb_find. */
struct entrant library_subjects(struct query query, const struct text *subjects, bool find);

struct entrant library_matches(struct query query, enum question question);

/* Compiles the pattern and frees it. */
struct entrant library_compiler(struct query query);

/* Adds the cells for the pattern's positions and its compiled size. */
void report_library_size(struct entrant entrant);

/* The query as another engine is to have it: itself if it is portable, otherwise its expansion,
 * in which case has no part. If it is refused, the pattern is NULL and *problem says why. */
struct query translate(struct query query, emtb_syntax syntax, struct problem *problem);

#endif
