/* Whether single rules match a line at all, which needs no order among their matches. */
#ifndef EMTB_ENGINE_SPANS_ASKING_H
#define EMTB_ENGINE_SPANS_ASKING_H

#include "engine/spans/waking.h"

/* It holds nothing from one line to the next that a search in between could spoil. */
struct asking {
    emtb_matcher *matcher;
    const struct scan *text;
    bool whole;    /* a match must be the whole line */
    bool *matched; /* by text; if NULL, the first rule that matches settles a line */
    emtb_status status;
    size_t key; /* in the line */
    struct inquiry inquiry;
    struct trial trial;
    struct trie_cursor cursor;
};

void emtb_begin_asking(struct asking *asking, emtb_matcher *matcher, const struct scan *text);
void emtb_end_asking(struct asking *asking);

/* Each returns EMTB_OK, EMTB_NO_MATCH or an error. */

/* About the line that the inquiry is at. */
emtb_status emtb_ask_body(struct asking *asking, const struct body *body);
/* Leaves the inquiry at the first line from at on that a keyed rule matches, or that fails. */
emtb_status emtb_ask_keyed(struct asking *asking, size_t at);

#endif
