#include "engine/dfa/walk.h"

bool emtb_dfa_test(struct dfa *dfa, const struct body *body, struct subject subject, size_t from,
                   size_t until, bool *matches)
{
    struct dfa_walk walk =
        begin_walk(dfa, body, body->anchored ? SEEK_ANCHORED : SEEK, subject, from, false);
    const size_t end = usual_end(dfa->order, subject);
    for (const size_t stop = smaller(end, until); walk.at < stop && take_character(&walk);)
        continue;
    while (walk.state >= FIRST_STATE && walk.at >= end)
        take_unusual(&walk);
    reckon(&walk);
    *matches = walk.state == MATCHED;
    return walk.state == MATCHED || walk.state == DEAD;
}

struct tokens emtb_dfa_tokens(struct dfa *dfa, const struct body *body, struct subject subject,
                              size_t from, emtb_span *spans, size_t room)
{
    struct dfa_walk walk = begin_walk(dfa, body, TOKENS, subject, from, false);
    const size_t end = smaller(usual_end(dfa->order, subject), from + MAX_TOKEN_TEXT);
    size_t count = 0;
    size_t start = from;
    for (size_t before = from; count < room && walk.at < end && take_character(&walk);
         before = walk.at) {
        spans[count].start = start;
        spans[count].end = before;
        count += walk.state & AFTER_MATCH;
        start = walk.state & AFTER_START ? before : start;
    }
    reckon(&walk);
    return (struct tokens){count, start, walk.at};
}

struct dfa_result emtb_dfa_seek(struct dfa *dfa, const struct body *body, struct subject subject,
                                size_t from, size_t until, bool stubborn)
{
    struct dfa_walk walk = begin_walk(dfa, body, SEEK, subject, from, stubborn);
    const size_t end = usual_end(dfa->order, subject);
    const size_t stop = smaller(end, body->anchored ? 1 : until + 1);
    size_t idle = from;
    while (walk.at < stop && take_character(&walk))
        idle = walk.state & IDLE ? walk.at : idle;
    if (walk.state >= FIRST_STATE)
        while (walk.at < end && !(walk.state & IDLE) && take_character(&walk))
            continue;
    if (walk.state >= FIRST_STATE && walk.at >= end)
        while (take_unusual(&walk))
            continue;
    reckon(&walk);
    if (walk.state == MATCHED || walk.state == GAVE_UP)
        return (struct dfa_result){walk.state == MATCHED ? DFA_MATCH : DFA_GAVE_UP, idle, walk.at};
    const bool none_left = walk.state == DEAD || body->anchored;
    return (struct dfa_result){DFA_NO_MATCH, none_left ? subject.length + 1 : walk.at, walk.at};
}
