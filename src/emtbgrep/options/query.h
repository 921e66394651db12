/* The compiled patterns, and what compiling them found out. */
#ifndef EMTBGREP_OPTIONS_QUERY_H
#define EMTBGREP_OPTIONS_QUERY_H

#include "emtbgrep/options/config.h"

/* It is constant once searching starts. */
struct query {
    const struct config *config;
    emtb_pattern *pattern;
    struct text_format format; /* the configuration's, as the patterns need it */
    bool selects_nothing;      /* whatever the text, so that no file need be opened */
    bool non_ascii;
    bool anchored;  /* cutting a line in two may make a match */
    bool crlf;      /* a CR before LF belongs to the line's ending */
    bool has_spans; /* the library will say where the matches are */
};

/* If the patterns are refused it says why and returns false. */
bool query_compile(struct query *query, const struct config *config);
void query_free(struct query *query);

#endif
