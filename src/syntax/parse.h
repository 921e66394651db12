/* Pattern text to syntax tree, in any dialect. */
#ifndef EMTB_SYNTAX_PARSE_H
#define EMTB_SYNTAX_PARSE_H

#include "base/options.h"
#include "syntax/tree.h"

struct pattern_text {
    const char *text;
    size_t length;
};

/* The full tree of the union of the patterns; of none, the assertion NEVER. Under EMTB_WHOLE_WORDS
 * or EMTB_WHOLE_LINES the root is a product of three: an anchor, that union, an anchor. All uses of
 * a set share one node, and no node has a source. The depth of the tree is at most a small multiple
 * of MAX_NESTING. It points into the texts. */
struct tree *emtb_parse_full(struct arena *arena, const struct pattern_text *patterns, size_t count,
                             const emtb_options *options);

/* Likewise a plain tree, which is for the language of one line: groups leave no node, no node is
 * shared, every anchor of a line or subject is an assertion, and other forms that need a full tree
 * are refused. */
struct tree *emtb_parse(struct arena *arena, const struct pattern_text *patterns, size_t count,
                        const emtb_options *options);

/* Whether EMTB_IGNORE_CASE is set, or EMTB_SMART_CASE is and the patterns name some character but
 * no capital letter. It parses only those that are not plain strings, and fails as parsing does. */
bool emtb_ignores_case(struct arena *arena, const struct pattern_text *patterns, size_t count,
                       const emtb_options *options);

/* What \w matches in the dialect and mode. */
struct charset emtb_dialect_words(const emtb_options *options);

/* Whether emtb_parse would accept the pattern and read each character as itself. This spares a
 * long list of words its tree. A character that is special only in some places counts as special.
 */
bool emtb_is_plain_string(struct pattern_text pattern, const emtb_options *options);

#endif
