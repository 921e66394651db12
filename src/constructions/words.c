/* For each length, a depth-first walk through the subsets. It takes only those steps after which a
 * word can still end at that length, so it meets no dead end. */
#include "constructions/words.h"

#include "constructions/subsets.h"

/* An arrival is a state and the side of the character that led to it. A set of arrivals has a byte
 * for each state, with a bit for each side. */
typedef uint8_t sides;

/* The walk at one depth. */
struct frame {
    uint32_t subset;
    size_t span;   /* the next one to try, or the one in hand */
    uint32_t done; /* characters of that span */
    size_t length; /* of the word so far, in bytes */
};

struct lister {
    struct workspace *space;
    struct subsets *subsets;
    const struct letter_span *spans;
    size_t span_count;
    const sides *accessible;
    LIST(const sides *) ending_in; /* by n: where a word can end after just n more characters */
    LIST(struct frame) frames;
    struct writer word;
    size_t left;
    word_visitor *visitor;
    void *context;
};

static sides side_bit(enum side side)
{
    return (sides)(1U << side);
}

/* The sides that may stand before a place where the condition holds, given those after it. */
static sides sides_before(condition when, sides after)
{
    sides before = 0;
    for (enum side side = 0; side < SIDE_COUNT; side++)
        if (when >> context_of(side, 0) & after)
            before |= side_bit(side);
    return before;
}

static sides *sides_of_positions(const struct lister *l)
{
    const struct subsets *subsets = l->subsets;
    sides *of_position = NEW(&l->space->arena, sides, subsets->automaton->state_count);
    for (size_t p = 1; p < subsets->automaton->state_count; p++) {
        emtb_spend(l->space, subsets->letters.count);
        for (size_t letter = 0; letter < subsets->letters.count; letter++)
            if (reads_letter(subsets, p, letter))
                of_position[p] |= side_bit(subsets->letters.items[letter].side);
    }
    return of_position;
}

static const sides *find_accessible(const struct lister *l)
{
    struct arrival {
        uint32_t state;
        enum side side;
    };
    const struct automaton *automaton = l->subsets->automaton;
    const sides *readable = sides_of_positions(l);
    sides *accessible = NEW(&l->space->arena, sides, automaton->state_count);
    LIST(struct arrival) stack = {0};
    accessible[0] = side_bit(SIDE_EDGE);
    PUSH(&l->space->arena, stack, (struct arrival){0, SIDE_EDGE});
    while (stack.count > 0) {
        const struct arrival from = stack.items[--stack.count];
        const struct state *state = &automaton->states[from.state];
        for (size_t t = 0; t < state->transition_count; t++) {
            const struct transition next = state->transitions[t];
            for (enum side side = SIDE_WORD; side < SIDE_COUNT; side++) {
                if ((readable[next.to] & ~accessible[next.to] & side_bit(side)) &&
                    holds(next.when, context_of(from.side, side))) {
                    accessible[next.to] |= side_bit(side);
                    PUSH(&l->space->arena, stack, (struct arrival){next.to, side});
                }
            }
        }
    }
    return accessible;
}

/* Adds the next entry of ending_in. Returns false if it is empty, as all later ones then are. */
static bool add_ending(struct lister *l)
{
    const struct automaton *automaton = l->subsets->automaton;
    const sides *later = l->ending_in.count ? l->ending_in.items[l->ending_in.count - 1] : NULL;
    sides *arrivals = NEW(&l->space->arena, sides, automaton->state_count);
    sides any = 0;
    size_t steps = 0;
    for (size_t p = 0; p < automaton->state_count; p++) {
        const struct state *state = &automaton->states[p];
        sides found = later ? 0 : sides_before(state->final, side_bit(SIDE_EDGE));
        for (size_t t = 0; later && t < state->transition_count; t++)
            if (later[state->transitions[t].to])
                found |= sides_before(state->transitions[t].when, later[state->transitions[t].to]);
        arrivals[p] = found & l->accessible[p];
        any |= arrivals[p];
        steps += 2 + 2 * state->transition_count;
    }
    emtb_spend(l->space, steps);
    PUSH(&l->space->arena, l->ending_in, arrivals);
    return any != 0;
}

static bool can_end_in(const struct lister *l, uint32_t number, size_t characters)
{
    const struct subset subset = emtb_subset(l->subsets, number);
    emtb_spend(l->space, 4 + subset.count);
    for (size_t i = 0; i < subset.count; i++)
        if (l->ending_in.items[characters][subset.states[i]] & side_bit(subset.before))
            return true;
    return false;
}

/* Puts the top frame's next character on the word, and a frame on the stack; or pops the frame. */
static void advance(struct lister *l, size_t length)
{
    struct frame *frame = &l->frames.items[l->frames.count - 1];
    const uint32_t *row = emtb_subset_row(l->subsets, frame->subset);
    while (frame->done == 0 && frame->span < l->span_count &&
           !can_end_in(l, row[l->spans[frame->span].letter], length - l->frames.count))
        frame->span++;
    if (frame->span == l->span_count) {
        l->frames.count--;
        return;
    }
    const struct letter_span span = l->spans[frame->span];
    const uint32_t code = span.characters.first + frame->done++;
    if (code == span.characters.last)
        *frame = (struct frame){frame->subset, frame->span + 1, 0, frame->length};
    l->word.length = frame->length;
    emtb_write_character(&l->word, code, l->subsets->alphabet.utf8);
    PUSH(&l->space->arena, l->frames, (struct frame){row[span.letter], 0, 0, l->word.length});
}

/* Returns false on meeting a word beyond those asked for. */
static bool visit_length(struct lister *l, size_t length)
{
    if (can_end_in(l, 0, length))
        PUSH(&l->space->arena, l->frames, (struct frame){0});
    while (l->frames.count > 0) {
        if (l->frames.count <= length) {
            advance(l, length);
            continue;
        }
        if (l->left-- == 0)
            return false;
        l->visitor(l->context, l->word.bytes, l->frames.items[--l->frames.count].length);
    }
    return true;
}

static const struct letter_span *example_spans(struct arena *arena, const struct subsets *subsets)
{
    struct letter_span *spans = NEW(arena, struct letter_span, subsets->letters.count);
    for (uint32_t letter = 0; letter < subsets->letters.count; letter++) {
        const uint32_t example = subsets->letters.items[letter].example;
        spans[letter] = (struct letter_span){{example, example}, letter};
    }
    return spans;
}

bool emtb_visit_words(const struct automaton *positions, enum word_choice choice, size_t count,
                      word_visitor *visitor, void *context)
{
    struct workspace *space = positions->pattern->space;
    struct subsets *subsets = emtb_subsets(positions);
    const bool every = choice == EVERY_WORD;
    struct lister l = {
        .space = space,
        .subsets = subsets,
        .spans = every ? subsets->spans.items : example_spans(&space->arena, subsets),
        .span_count = every ? subsets->spans.count : subsets->letters.count,
        .word = emtb_scratch_writer(space),
        .left = count,
        .visitor = visitor,
        .context = context,
    };
    l.accessible = find_accessible(&l);
    for (size_t length = 0; add_ending(&l); length++)
        if (l.left == 0 || !visit_length(&l, length))
            return true;
    return false;
}
