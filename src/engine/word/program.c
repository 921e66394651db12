#include "engine/word/program.h"

enum {
    MAX_LISTED_TARGETS = 8, /* a junction with more becomes a hub */
    MAX_DISTANCE = 63
};

/* Bits first to last of a state, on a condition. */
struct target {
    uint32_t first;
    uint32_t last;
    condition when;
};

/* What lies behind a vertex: a slice of the builder's targets, and the sink. */
struct successors {
    uint32_t start;
    uint32_t end;
    condition sink;
};

struct builder {
    struct arena *arena;
    struct arena *work;
    struct word_program *program;
    const struct graph *graph;
    struct flow flow;
    enum direction direction;
    uint32_t *first_bit;      /* by vertex */
    struct successors *reach; /* by vertex */
    LIST(struct target) targets;
    LIST(struct move) moves;
    LIST(struct mover) hubs;
};

static uint64_t *new_states(struct builder *b, size_t count)
{
    return emtb_arena_allocate(b->arena, count, b->program->words * sizeof(uint64_t), 64);
}

static uint64_t bits_in_word(struct target target, size_t w)
{
    const uint64_t through_last = bits_below(target.last + 1 - 64 * w);
    return target.first > 64 * w ? through_last & ~bits_below(target.first - 64 * w) : through_last;
}

static void add_bits(uint64_t *state, struct target target)
{
    fill_bits(state, target.first, target.last + 1, true);
}

static bool is_position(const struct builder *b, size_t v)
{
    return b->graph->vertices.items[v].kind == VERTEX_POSITION;
}

/* A counted vertex is a row of positions that begins at its first and may end from its min on. */
static struct target end_of_row(const struct builder *b, size_t v, bool beginning)
{
    const struct vertex *vertex = &b->graph->vertices.items[v];
    const uint32_t first = b->first_bit[v];
    if (beginning)
        return (struct target){first, first, ALWAYS};
    return (struct target){first + vertex->min - 1, first + positions_of(vertex) - 1, ALWAYS};
}

static struct target ways_in(const struct builder *b, size_t v)
{
    return end_of_row(b, v, b->direction == FORWARD);
}

static struct target ways_out(const struct builder *b, size_t v)
{
    return end_of_row(b, v, b->direction == BACKWARD);
}

static void add_target(struct builder *b, struct target target, condition when)
{
    target.when &= when;
    if (target.when != NEVER)
        PUSH(b->work, b->targets, target);
}

static struct successors gather_reach(struct builder *b, uint32_t v)
{
    struct successors reach = {.start = (uint32_t)b->targets.count};
    for (size_t a = b->flow.first_arc[v]; a < b->flow.first_arc[v + 1]; a++) {
        const struct arc arc = b->flow.arcs[a];
        if (arc.to == b->flow.sink) {
            reach.sink |= arc.when;
        } else if (is_position(b, arc.to)) {
            add_target(b, ways_in(b, arc.to), arc.when);
        } else {
            reach.sink |= (condition)(b->reach[arc.to].sink & arc.when);
            for (size_t t = b->reach[arc.to].start; t < b->reach[arc.to].end; t++)
                add_target(b, b->targets.items[t], arc.when);
        }
    }
    reach.end = (uint32_t)b->targets.count;
    return reach;
}

/* Appends to the mover whose moves begin at first_move. */
static void add_moves(struct builder *b, size_t first_move, struct target target)
{
    for (uint32_t w = target.first / 64; w <= target.last / 64; w++) {
        struct move *last =
            b->moves.count > first_move ? &b->moves.items[b->moves.count - 1] : NULL;
        if (last && last->word == w && last->when == target.when)
            last->targets |= bits_in_word(target, w);
        else
            PUSH(b->work, b->moves, (struct move){bits_in_word(target, w), w, target.when});
    }
}

static struct successors make_hub(struct builder *b, struct successors reach)
{
    const uint32_t first_move = (uint32_t)b->moves.count;
    for (size_t t = reach.start; t < reach.end; t++)
        add_moves(b, first_move, b->targets.items[t]);
    const uint32_t bit = (uint32_t)(64 * b->program->words + b->hubs.count);
    PUSH(b->work, b->hubs, (struct mover){first_move, (uint32_t)b->moves.count, 0});
    b->targets.count = reach.start;
    add_target(b, (struct target){bit, bit, ALWAYS}, ALWAYS);
    return (struct successors){reach.start, reach.start + 1, reach.sink};
}

static void find_reach(struct builder *b)
{
    b->reach = NEW(b->work, struct successors, b->flow.vertex_count);
    b->targets.items = emtb_arena_reserve(b->work, NULL, &b->targets.capacity,
                                          2 * (size_t)b->flow.vertex_count, sizeof(struct target));
    for (size_t j = b->flow.junction_count; j-- > 0;) {
        const struct successors reach = gather_reach(b, b->flow.junctions[j]);
        b->reach[b->flow.junctions[j]] =
            reach.end - reach.start > MAX_LISTED_TARGETS ? make_hub(b, reach) : reach;
    }
    for (uint32_t v = 0; v < b->graph->vertices.count; v++)
        if (is_position(b, v))
            b->reach[v] = gather_reach(b, v);
}

/* Whether the step from a position to a target could lie on a diagonal, and on which. Steps out of
 * a row's many ends cannot: they all lead to one place, and share one mover. */
static bool is_diagonal(const struct builder *b, struct target from, struct target to,
                        unsigned *distance)
{
    *distance = b->direction == FORWARD ? to.first - from.first : from.first - to.first;
    return from.first == from.last && to.first == to.last && to.when == ALWAYS &&
           *distance <= MAX_DISTANCE && to.first < b->graph->position_count;
}

static void add_diagonal(struct builder *b, unsigned distance)
{
    b->program->diagonals[b->program->diagonal_count++] =
        (struct diagonal){distance, new_states(b, 1)};
}

static void choose_diagonals(struct builder *b)
{
    size_t at_distance[MAX_DISTANCE + 1] = {0};
    add_diagonal(b, SAME);
    add_diagonal(b, AHEAD);
    if (b->program->words == 1)
        return;
    for (size_t v = 0; v < b->graph->vertices.count; v++) {
        unsigned distance = 0;
        for (size_t t = b->reach[v].start; t < b->reach[v].end && is_position(b, v); t++)
            if (is_diagonal(b, ways_out(b, v), b->targets.items[t], &distance))
                at_distance[distance]++;
    }
    at_distance[SAME] = at_distance[AHEAD] = 0;
    while (b->program->diagonal_count < MAX_DIAGONALS) {
        unsigned fullest = 0;
        for (unsigned distance = 0; distance <= MAX_DISTANCE; distance++)
            if (at_distance[distance] > at_distance[fullest])
                fullest = distance;
        if (at_distance[fullest] < b->program->words / WIDEST_VECTOR_WORDS)
            break;
        add_diagonal(b, fullest);
        at_distance[fullest] = 0;
    }
}

static bool put_on_diagonal(struct builder *b, struct target from, struct target to)
{
    unsigned distance = 0;
    for (size_t d = 0; d < b->program->diagonal_count && is_diagonal(b, from, to, &distance); d++) {
        if (b->program->diagonals[d].distance == distance) {
            bit_set(b->program->diagonals[d].targets, to.first);
            return true;
        }
    }
    return false;
}

static void link_position(struct builder *b, size_t v)
{
    struct word_program *program = b->program;
    const struct vertex *vertex = &b->graph->vertices.items[v];
    const uint32_t first = b->first_bit[v];
    const uint32_t last = first + positions_of(vertex) - 1;
    for (uint32_t p = first; p < last; p++)
        bit_set(program->diagonals[AHEAD].targets, b->direction == FORWARD ? p + 1 : p);
    if (vertex->max == UNBOUNDED)
        bit_set(program->diagonals[SAME].targets, last);

    const struct target from = ways_out(b, v);
    const uint32_t first_move = (uint32_t)b->moves.count;
    for (size_t t = b->reach[v].start; t < b->reach[v].end; t++)
        if (!put_on_diagonal(b, from, b->targets.items[t]))
            add_moves(b, first_move, b->targets.items[t]);
    if (b->moves.count == first_move)
        return;
    add_bits(program->irregular, from);
    for (size_t p = from.first; p <= from.last; p++)
        program->position_movers[p] =
            (struct mover){first_move, (uint32_t)b->moves.count, bits_in_word(from, p / 64)};
}

static void add_in_contexts(const struct builder *b, uint64_t *states, struct target target,
                            condition when)
{
    for (unsigned context = 0; context < CONTEXT_COUNT; context++)
        if (holds(when, context))
            add_bits(states + context * b->program->words, target);
}

static void find_first_and_last(struct builder *b)
{
    struct word_program *program = b->program;
    condition *reached = NEW(b->work, condition, b->flow.vertex_count);
    emtb_flow_next(&b->flow, b->flow.source, reached);
    program->first = new_states(b, CONTEXT_COUNT);
    program->last = new_states(b, CONTEXT_COUNT);
    condition begins = program->null;
    for (size_t v = 0; v < b->graph->vertices.count; v++) {
        if (is_position(b, v)) {
            add_in_contexts(b, program->first, ways_in(b, v), reached[v]);
            add_in_contexts(b, program->last, ways_out(b, v), b->reach[v].sink);
            begins |= reached[v];
        }
    }
    program->anchored = b->direction == FORWARD && (begins & ~AT_LINE_START) == NEVER;
}

/* Takes the positions of a word that have the same set together, as a set may have many symbols. */
static uint64_t *find_readers(struct builder *b)
{
    const struct alphabet *alphabet = &b->program->symbols->alphabet;
    const size_t count = b->graph->position_count;
    uint32_t *sets = NEW(b->work, uint32_t, count);
    for (size_t v = 0; v < b->graph->vertices.count; v++)
        for (size_t p = b->first_bit[v]; p < b->first_bit[v + 1]; p++)
            sets[p] = b->graph->vertices.items[v].set;

    uint64_t *readers = new_states(b, alphabet->symbol_count);
    for (size_t word = 0; word < words_for(count); word++) {
        for (uint64_t left = bits_below(count - 64 * word); left;) {
            const uint32_t set = sets[64 * word + lowest_bit(left)];
            uint64_t alike = 0;
            for (uint64_t rest = left; rest; rest &= rest - 1)
                alike |= sets[64 * word + lowest_bit(rest)] == set ? rest & -rest : 0;
            left &= ~alike;
            const uint64_t *members = symbols_of_set(alphabet, set);
            for (size_t w = 0; w < alphabet->set_words; w++)
                for (uint64_t rest = members[w]; rest; rest &= rest - 1)
                    readers[(64 * w + lowest_bit(rest)) * b->program->words + word] |= alike;
        }
    }
    return readers;
}

static struct window tabulate_moves(struct builder *b, unsigned context, size_t shift)
{
    const uint64_t irregular = b->program->irregular[0] >> shift & 255;
    uint64_t *state = NEW(b->work, uint64_t, state_words(b->program));
    uint64_t *moved = NEW(b->arena, uint64_t, irregular + 1);
    for (uint64_t choice = irregular & -irregular; choice;
         choice = (choice - irregular) & irregular) {
        const uint64_t one = choice & -choice;
        if (choice == one) {
            const uint64_t from = one << shift;
            state[0] = 0;
            run_moves(b->program, &from, context, state);
            moved[one] = state[0];
        }
        moved[choice] = moved[one] | moved[choice ^ one];
    }
    return (struct window){moved, (uint32_t)shift, (uint32_t)irregular};
}

static const struct window *make_windows(struct builder *b, unsigned context)
{
    struct window *windows = NEW(b->arena, struct window, 64 / 8 + 1);
    size_t count = 0;
    for (uint64_t rest = b->program->irregular[0]; rest; rest &= ~bits_below(lowest_bit(rest) + 8))
        windows[count++] = tabulate_moves(b, context, lowest_bit(rest));
    return windows;
}

static void make_narrow_contexts(struct builder *b)
{
    struct word_program *program = b->program;
    bool conditional = false;
    for (size_t m = 0; m < b->moves.count; m++)
        conditional |= b->moves.items[m].when != ALWAYS;

    program->narrow = NEW(b->arena, struct narrow_context, CONTEXT_COUNT);
    for (unsigned context = 0; context < CONTEXT_COUNT; context++) {
        struct narrow_context *narrow = &program->narrow[context];
        narrow->first = program->first[context];
        narrow->last = program->last[context];
        narrow->null = holds(program->null, context);
        /* No step from one position to another is taken at an edge, so any table will do there. */
        const bool own_table = conditional && !holds(AT_LINE_START | AT_LINE_END, context);
        narrow->windows =
            context == 0 || own_table ? make_windows(b, context) : program->narrow[0].windows;
    }
}

const struct word_program *emtb_word_program(struct arena *arena, struct arena *work,
                                             const struct graph *graph,
                                             const struct symbols *symbols,
                                             const struct word_program *forward)
{
    struct word_program *program = NEW(arena, struct word_program, 1);
    const size_t words = words_for(graph->position_count);
    program->symbols = symbols;
    program->words =
        words <= 1 ? 1
                   : (words + WIDEST_VECTOR_WORDS - 1) / WIDEST_VECTOR_WORDS * WIDEST_VECTOR_WORDS;
    program->null = graph->null;

    struct builder b = {
        .arena = arena,
        .work = work,
        .program = program,
        .graph = graph,
        .flow = emtb_flow(work, graph, forward ? BACKWARD : FORWARD),
        .direction = forward ? BACKWARD : FORWARD,
        .first_bit = NEW(work, uint32_t, graph->vertices.count + 1),
    };
    for (size_t v = 0; v < graph->vertices.count; v++)
        b.first_bit[v + 1] = b.first_bit[v] + positions_of(&graph->vertices.items[v]);
    program->readers = forward ? forward->readers : find_readers(&b);
    find_reach(&b);
    find_first_and_last(&b);
    choose_diagonals(&b);

    program->irregular = new_states(&b, 1);
    program->position_movers = NEW(arena, struct mover, graph->position_count);
    for (size_t v = 0; v < graph->vertices.count; v++)
        if (is_position(&b, v))
            link_position(&b, v);
    program->moves = KEEP(arena, b.moves);
    program->hub_movers = KEEP(arena, b.hubs);
    program->hub_words = words_for(b.hubs.count);
    if (program->words == 1)
        make_narrow_contexts(&b);
    return program;
}
