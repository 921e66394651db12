/* The compiled patterns, and what compiling them found out. */
#ifndef EMTBGREP_OPTIONS_QUERY_H
#define EMTBGREP_OPTIONS_QUERY_H

#include "emtbgrep/options/config.h"
#include "emtbgrep/options/replacement.h"

/* It is constant once searching starts. */
struct query {
    const struct config *config;
    emtb_pattern *pattern;
    ARRAY(emtb_pattern *) clauses; /* one for each of the configuration's */
    struct replacement replacement;
    struct text_format format; /* the configuration's, as the patterns need it */

    bool selects_nothing; /* whatever the text, so that no file need be opened */
    bool looks_basic;     /* the pattern has what only -G reads as an operator */
    bool misspells_lf;    /* as \n, which this dialect reads as n */
    bool non_ascii;
    bool anchored;       /* cutting a rejected line in two may make a selected one */
    bool crlf;           /* a CR before LF belongs to the line's ending */
    bool has_spans;      /* the library will say where the matches are */
    bool backtracks;     /* a line may run into the step limit */
    bool crosses_lines;  /* a match may, or may depend on other lines */
    bool counts_matches; /* although it does not print them */
};

/* If the patterns are refused it says why and returns false. Free the query either way. */
bool query_compile(struct query *query, const struct config *config);
/* Whether the pattern or any clause has the trait. */
bool query_has(const struct query *query, emtb_trait trait);
void query_free(struct query *query);

#endif
