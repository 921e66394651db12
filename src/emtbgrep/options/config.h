/* What the command line and the environment ask for. It is constant once they are read. */
#ifndef EMTBGREP_OPTIONS_CONFIG_H
#define EMTBGREP_OPTIONS_CONFIG_H

#include <sys/types.h>

#include "emtb.h"
#include "emtbgrep/base/array.h"
#include "emtbgrep/input/reader.h"
#include "emtbgrep/options/colors.h"
#include "emtbgrep/walk/scope.h"

#define UNLIMITED SIZE_MAX

struct pattern_source {
    const char *argument;
    bool is_file;
};

/* Of --and or --not. */
struct clause {
    const char *argument;
    bool negated;
};

enum letter_case {
    CASE_HEEDED,
    CASE_IGNORED,
    CASE_SMART
};

enum report {
    REPORT_LINES,
    REPORT_COUNT,
    REPORT_FILES_WITH,
    REPORT_FILES_WITHOUT,
    REPORT_NOTHING
};

/* In the order of the option's choices. */
enum binary_files {
    BINARY_REPORT,
    BINARY_AS_TEXT,
    BINARY_SKIP
};

enum names {
    NAMES_NEVER,
    NAMES_IN_DIRECTORIES,
    NAMES_ALWAYS
};

struct config {
    bool as_gnu_grep; /* the program was called as grep, egrep or fgrep */

    /* The patterns */
    ARRAY(struct pattern_source) sources;
    ARRAY(struct clause) clauses;
    char dialect; /* the letter of its option, or 0 */
    emtb_null_rule null_rule;
    size_t pattern_limit;
    size_t step_limit;
    enum letter_case letter_case;
    bool multiline;
    bool whole_words;
    bool whole_lines;

    /* The files */
    struct scope scope;
    bool lists_files; /* and searches none */

    /* Their text */
    struct text_format format;
    enum binary_files binary_files;
    bool utf8;
    bool invalid_is_binary; /* a line that is not UTF-8 */

    /* The search */
    bool invert;
    size_t max_count; /* lowered where fewer lines settle the result */
    size_t max_count_given;
    size_t threads;
    bool threads_by_default;

    /* The output */
    enum report report;
    bool count_matches; /* in place of lines */
    bool exit_on_match;
    bool no_messages;
    bool hints; /* at a likely cause of a miss */
    bool line_buffered;
    bool json;
    bool only_matching;
    bool vimgrep;
    size_t excerpt;
    const char *replacement; /* NULL for none */
    enum names names;
    const char *label;
    bool nul_after_names;
    bool line_numbers;
    bool columns;
    bool byte_offsets;
    bool initial_tab;
    size_t before;
    size_t after;
    const char *group_separator; /* NULL for none */
    struct colors colors;

    /* The regular file that standard output goes to, if reading it could go on for ever */
    bool guard_output;
    dev_t output_device;
    ino_t output_inode;
};

/* The formats that come from ripgrep have its name for it. */
static inline const char *name_of_stdin(const struct config *config)
{
    if (config->label)
        return config->label;
    return config->json || config->vimgrep || config->lists_files ? "<stdin>" : "(standard input)";
}

/* Whether the output is wrong without the place of each match, and not merely colourless. */
static inline bool prints_spans(const struct config *config)
{
    return config->only_matching || config->json || config->excerpt != UNLIMITED ||
           config->columns || config->replacement;
}

#endif
