#include "constructions/built.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "syntax/parse.h"

struct building {
    struct built *built;
    const struct pattern_text *texts;
    size_t count;
};

static void build_all(void *context)
{
    const struct building *building = context;
    struct built *built = building->built;
    struct workspace *space = &built->space;
    const struct tree *tree =
        emtb_parse(&space->arena, building->texts, building->count, &built->options);
    built->pattern = emtb_linearize(space, tree);
    built->zpc = emtb_zpc(built->pattern);
    built->continuations = emtb_continuations(&built->zpc, emtb_unparser(space, tree));
    built->positions = emtb_position_automaton(built->pattern);
    built->equation = emtb_equation_automaton(&built->positions, built->continuations);
    built->follow = emtb_follow_automaton(&built->positions);
}

static struct built *build_union(const struct pattern_text *texts, size_t count,
                                 emtb_options options)
{
    struct built *built = must_reallocate(NULL, sizeof *built);
    built->options = options;
    emtb_workspace_open(&built->space, &built->options);
    struct building building = {built, texts, count};
    cr_assert_eq(emtb_attempt(&built->space.failure, build_all, &building), EMTB_OK, "%s: %s",
                 texts[0].text, built->space.failure.error.message);
    return built;
}

struct built *build(const char *pattern, emtb_options options)
{
    return build_union(&(struct pattern_text){pattern, strlen(pattern)}, 1, options);
}

struct built *build_pair(const char *first, const char *second, emtb_options options)
{
    const struct pattern_text texts[] = {{first, strlen(first)}, {second, strlen(second)}};
    return build_union(texts, COUNT_OF(texts), options);
}

void built_free(struct built *built)
{
    emtb_workspace_close(&built->space);
    free(built);
}

const char *continuation_of(struct built *built, size_t state)
{
    struct writer text = emtb_scratch_writer(&built->space);
    emtb_write_continuation(built->continuations, &text, state);
    return text.bytes;
}

static enum side side_of(const struct tree *tree, uint32_t code)
{
    return emtb_charset_has(tree->words, code) ? SIDE_WORD : SIDE_OTHER;
}

bool accepts(const struct automaton *automaton, size_t state, const struct text *subject,
             size_t from)
{
    const struct tree *tree = automaton->pattern->tree;
    const size_t count = automaton->state_count;
    bool *now = memset(must_reallocate(NULL, 2 * count), 0, 2 * count);
    bool *next = now + count;
    now[state] = true;
    enum side before = SIDE_EDGE;
    for (size_t at = 0; at < subject->length;) {
        const uint8_t *bytes = (const uint8_t *)subject->bytes + at;
        const struct character read =
            tree->utf8 ? utf8_decode(bytes, subject->length - at) : (struct character){*bytes, 1};
        const unsigned context = context_of(before, side_of(tree, read.code));
        if (at >= from) {
            memset(next, 0, count);
            for (size_t s = 0; s < count; s++) {
                for (size_t t = 0; now[s] && t < automaton->states[s].transition_count; t++) {
                    const struct transition step = automaton->states[s].transitions[t];
                    const uint32_t set = node_of_position(automaton->pattern, step.position)->set;
                    if (holds(step.when, context) &&
                        emtb_charset_has(tree->sets.items[set], read.code))
                        next[step.to] = true;
                }
            }
            memcpy(now, next, count);
        }
        before = side_of(tree, read.code);
        at += read.length;
    }
    bool accepted = false;
    for (size_t s = 0; s < count; s++)
        accepted |= now[s] && holds(automaton->states[s].final, context_of(before, SIDE_EDGE));
    free(now);
    return accepted;
}
