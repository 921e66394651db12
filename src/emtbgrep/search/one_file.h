/* One file's search, from opening it to reporting on it. */
#ifndef EMTBGREP_SEARCH_ONE_FILE_H
#define EMTBGREP_SEARCH_ONE_FILE_H

#include "emtbgrep/output/json.h"
#include "emtbgrep/select/selector.h"
#include "emtbgrep/walk/walk.h"

/* Threads pay for themselves on this many blocks' worth of input. */
#define BLOCKS_WORTH_THREADS 8

/* What a thread keeps from file to file. */
struct searcher {
    const struct query *query;
    const struct config *config;
    struct reader reader;
    struct selector selector;
    struct selection selection;
    byte_array path;
};

/* What has come of some files. */
struct outcome {
    struct statistics statistics;
    bool trouble;
};

struct searcher *searcher_new(const struct query *query);
void searcher_free(struct searcher *searcher);

/* The directory is NULL for an operand. */
struct outcome search_file(struct searcher *searcher, const struct directory *directory,
                           const struct entry *entry, struct output *output);

#endif
