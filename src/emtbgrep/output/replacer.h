/* Puts the text of --replace in the place of matches. */
#ifndef EMTBGREP_OUTPUT_REPLACER_H
#define EMTBGREP_OUTPUT_REPLACER_H

#include "emtbgrep/output/matches.h"

/* Empty when zeroed. Each call overwrites what the last one left. */
struct replacer {
    byte_array text;
    span_array spans; /* of the replacements in a line's text */
    span_array groups;
};

/* Leaves in the text the replacement for the match that has just been handed out. */
void replace_match(struct replacer *replacer, struct matches *matches, const struct line *line,
                   emtb_span match);
/* Returns false if the line has no match. Otherwise *replaced is the new line, which has an ending
 * unless nothing at all is left of it, and the spans are filled in if they are wanted. */
bool replace_line(struct replacer *replacer, struct matches *matches, const struct line *line,
                  bool with_spans, struct line *replaced);
void replacer_free(struct replacer *replacer);

#endif
