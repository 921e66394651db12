/* What the output formats share: the file being printed, and the matches in its current block. */
#ifndef EMTBGREP_OUTPUT_PRINTER_H
#define EMTBGREP_OUTPUT_PRINTER_H

#include "emtbgrep/output/job_output.h"
#include "emtbgrep/output/replacer.h"

/* How the command line comes to a file. */
enum mention {
    FILE_FOUND, /* in a directory */
    FILE_NAMED,
    FILE_STDIN
};

struct printer {
    const struct query *query;
    const struct config *config;
    struct output *output;
    emtb_matcher *matcher;
    const char *name;
    size_t name_length;
    enum mention mention;
    bool show_name;
    size_t number_width;

    /* These start as zero. */
    struct matches matches;
    struct replacer replacer;
    uint64_t match_count; /* for JSON, and if the query counts matches */
    bool begun;
    uint64_t begun_at; /* the position in the output */
};

#endif
