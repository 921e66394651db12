#include "engine/dfa/states.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 1 << 12, /* words */
    MAX_CAPACITY = 1 << 21,
    WORDS_FOR_BUCKET = 32,
    MAX_SORTED = 128,
    OPENING_CREDIT = 1 << 21,
    MAX_CREDIT = 1 << 25,
    STATE_COST = 150,
    VISIT_COST = 10
};

struct header {
    uint32_t thread_count;
    uint32_t entry;
    uint32_t memory; /* of the last character */
    uint8_t mode;
    uint8_t flags;
    uint16_t enters; /* a match may begin here */
    uint32_t same_bucket;
};

enum {
    HEADER_WORDS = sizeof(struct header) / sizeof(uint32_t),
    KEY_SIZE = offsetof(struct header, same_bucket)
};

static size_t words_of_state(const struct order *order, size_t thread_count)
{
    return 2 * thread_count + HEADER_WORDS + 3 + final_lf_column(order) + 1;
}

static struct header header_of(const struct dfa *dfa, uint32_t state)
{
    struct header header;
    memcpy(&header, dfa->table + state - HEADER_WORDS, sizeof header);
    return header;
}

static const uint32_t *threads_of(const struct dfa *dfa, uint32_t state, size_t count)
{
    return dfa->table + state - HEADER_WORDS - 2 * count;
}

static size_t words_with_buckets(size_t capacity)
{
    return capacity + capacity / WORDS_FOR_BUCKET;
}

static void use_memory(struct dfa *dfa, uint32_t *memory, size_t capacity)
{
    dfa->buckets = memory;
    dfa->table = memory + capacity / WORDS_FOR_BUCKET;
    dfa->capacity = capacity;
    dfa->used = FIRST_STATE;
}

struct dfa *emtb_dfa_new(struct arena *arena, const struct order *order)
{
    struct dfa *dfa = NEW(arena, struct dfa, 1);
    dfa->order = order;
    dfa->credit = OPENING_CREDIT + 64 * (int64_t)order->instruction_count;
    dfa->threads = NEW(arena, struct thread, order->widest + 1);
    dfa->pending = NEW(arena, uint32_t, order->instruction_count + 1);
    dfa->seen = NEW(arena, uint32_t, 2 * order->instruction_count);
    size_t capacity = FIRST_CAPACITY;
    while (capacity < FIRST_STATE + words_of_state(order, order->widest))
        capacity *= 2;
    use_memory(dfa, NEW(arena, uint32_t, words_with_buckets(capacity)), capacity);
    return dfa;
}

void emtb_dfa_free(struct dfa *dfa)
{
    if (dfa)
        free(dfa->grown);
}

/* Takes more memory if it can; the memory that it has will always do. */
static void start_afresh(struct dfa *dfa)
{
    uint32_t *grown = dfa->capacity < MAX_CAPACITY
                          ? malloc(words_with_buckets(8 * dfa->capacity) * sizeof *grown)
                          : NULL;
    if (grown) {
        free(dfa->grown);
        use_memory(dfa, dfa->grown = grown, 8 * dfa->capacity);
    }
    dfa->used = FIRST_STATE;
    dfa->emptyings++;
    memset(dfa->buckets, 0, dfa->capacity / WORDS_FOR_BUCKET * sizeof *dfa->buckets);
    memset(dfa->starts, 0, sizeof dfa->starts);
}

static uint32_t *bucket_of(const struct dfa *dfa, const struct header *header)
{
    uint64_t hash =
        ((uint64_t)header->entry << 32 | header->memory << 8 | header->mode) * HASH_MULTIPLIER;
    for (size_t i = 0; i < dfa->thread_count; i++)
        hash = (hash ^ hash >> 29 ^ dfa->threads[i].pc ^ (uint64_t)dfa->threads[i].count << 32) *
               HASH_MULTIPLIER;
    return &dfa->buckets[hash >> 40 & (dfa->capacity / WORDS_FOR_BUCKET - 1)];
}

/* The state with this header and the threads in hand. Tells whether the table was emptied. */
static uint32_t intern(struct dfa *dfa, struct header header, bool *emptied)
{
    const size_t count = header.thread_count = (uint32_t)dfa->thread_count;
    const size_t size = count * sizeof *dfa->threads;
    for (uint32_t state = *bucket_of(dfa, &header); state;) {
        const struct header other = header_of(dfa, state);
        if (memcmp(&other, &header, KEY_SIZE) == 0 &&
            memcmp(threads_of(dfa, state, count), dfa->threads, size) == 0)
            return state;
        state = other.same_bucket;
    }

    *emptied = dfa->used + words_of_state(dfa->order, count) > dfa->capacity;
    if (*emptied)
        start_afresh(dfa);
    size_t row = dfa->used + 2 * count + HEADER_WORDS;
    row += (header.flags - row) % 4;
    uint32_t *bucket = bucket_of(dfa, &header);
    header.same_bucket = *bucket;
    memcpy(dfa->table + row - HEADER_WORDS - 2 * count, dfa->threads, size);
    memcpy(dfa->table + row - HEADER_WORDS, &header, sizeof header);
    dfa->used = row + final_lf_column(dfa->order) + 1;
    memset(dfa->table + row, UNKNOWN, (dfa->used - row) * sizeof *dfa->table);
    return *bucket = (uint32_t)row;
}

uint32_t emtb_dfa_start(struct dfa *dfa, uint32_t entry, enum dfa_mode mode, uint32_t memory)
{
    bool emptied = false;
    dfa->thread_count = 0;
    return intern(
        dfa, (struct header){0, entry, memory, (uint8_t)mode, mode == SEEK ? IDLE : 0, true, 0},
        &emptied);
}

/* One step in the making. */
struct stepping {
    struct dfa *dfa;
    struct place place;
    enum dfa_mode mode;
    bool matched;
    size_t visits;
};

/* In Perl's order a match ends all that would be tried after it. */
static bool is_settled(const struct stepping *s)
{
    return s->matched && (s->mode < TOKENS || s->dfa->order->first_wins);
}

static bool is_new(struct dfa *dfa, uint32_t pc, bool looped)
{
    uint32_t *seen = &dfa->seen[2 * (size_t)pc + looped];
    const bool unseen = *seen != dfa->round;
    *seen = dfa->round;
    return unseen;
}

static void add_thread(const struct stepping *s, uint32_t pc, uint32_t count)
{
    struct dfa *dfa = s->dfa;
    if (reads_symbol(dfa->order, dfa->order->instructions[pc].value, s->place.after))
        dfa->threads[dfa->thread_count++] = (struct thread){pc, count};
}

/* Adds, in order, the positions that paths from there reach and that read the next character. */
static void follow(struct stepping *s, uint32_t from)
{
    struct dfa *dfa = s->dfa;
    const struct order *order = dfa->order;
    size_t depth = 0;
    dfa->pending[depth++] = from;
    while (depth > 0 && !is_settled(s)) {
        const uint32_t pc = dfa->pending[--depth];
        const struct instruction *instruction = &order->instructions[pc];
        s->visits++;
        if (pc == FAILED ||
            (s->place.after < ASCII_COUNT && !guard_of(order, pc)[s->place.after]) ||
            !is_new(dfa, pc, false))
            continue;
        if (instruction->kind == DO_READ) {
            add_thread(s, pc, 1);
        } else if (instruction->kind == DO_ACCEPT) {
            s->matched = true;
        } else if (instruction->kind == DO_SAVE || instruction->kind == DO_COMMIT) {
            dfa->pending[depth++] = instruction->next;
        } else if (instruction->kind == DO_FORK || instruction->kind == DO_LOOK) {
            dfa->pending[depth++] = instruction->other;
            dfa->pending[depth++] = instruction->next;
        } else {
            dfa->pending[depth++] = past_test(order, instruction, s->place);
        }
    }
}

static void advance(struct stepping *s, struct thread thread)
{
    const struct instruction *read = &s->dfa->order->instructions[thread.pc];
    const bool may_leave = thread.count >= read->min;
    if (may_leave && read->lazy)
        follow(s, read->next);
    if (is_settled(s))
        return;
    if (read->max == NO_MAX && thread.count + 1 >= read->min) {
        if (is_new(s->dfa, thread.pc, read->min > 1))
            add_thread(s, thread.pc, read->min);
    } else if (thread.count < read->max) {
        add_thread(s, thread.pc, thread.count + 1);
    }
    if (may_leave && !read->lazy)
        follow(s, read->next);
}

static bool comes_before(struct thread one, struct thread other)
{
    return one.pc != other.pc ? one.pc < other.pc : one.count < other.count;
}

/* Where the order does not matter, equal sets should be one state. And of the threads that may
 * leave a repeat, the one that has read least can do all that the others can. */
static void normalise(struct dfa *dfa)
{
    struct thread *threads = dfa->threads;
    for (size_t i = 1; i < dfa->thread_count && dfa->thread_count <= MAX_SORTED; i++) {
        const struct thread thread = threads[i];
        size_t place = i;
        for (; place > 0 && comes_before(thread, threads[place - 1]); place--)
            threads[place] = threads[place - 1];
        threads[place] = thread;
    }
    size_t kept = smaller(dfa->thread_count, 1);
    for (size_t i = 1; i < dfa->thread_count; i++) {
        const struct thread last = threads[kept - 1];
        if (last.pc != threads[i].pc || last.count > threads[i].count ||
            last.count < dfa->order->instructions[last.pc].min)
            threads[kept++] = threads[i];
    }
    dfa->thread_count = kept;
}

static uint32_t symbol_of_column(const struct order *order, uint32_t column)
{
    if (column < edge_column(order))
        return order->columns.examples[column];
    return column == edge_column(order) ? NO_SYMBOL : '\n';
}

static void begin_round(struct dfa *dfa)
{
    dfa->thread_count = 0;
    if (++dfa->round == 0) {
        memset(dfa->seen, 0, 2 * dfa->order->instruction_count * sizeof *dfa->seen);
        dfa->round = 1;
    }
}

uint32_t emtb_dfa_step(struct dfa *dfa, uint32_t state, uint32_t column)
{
    const struct order *order = dfa->order;
    struct header header = header_of(dfa, state);
    const struct place place = {symbol_of_column(order, header.memory),
                                symbol_of_column(order, column), column >= edge_column(order)};
    struct stepping s = {dfa, place, (enum dfa_mode)header.mode, .visits = header.thread_count};
    begin_round(dfa);
    const uint32_t *threads = threads_of(dfa, state, header.thread_count);
    for (size_t i = 0; i < header.thread_count && !is_settled(&s); i++)
        advance(&s, (struct thread){threads[2 * i], threads[2 * i + 1]});
    /* A token begins where there is none, or where one ends and can go no further. */
    const bool was_idle = header.thread_count == 0;
    const bool token_ends = s.mode == TOKENS && s.matched && dfa->thread_count == 0;
    const bool token_begins =
        s.mode == TOKENS && (was_idle || token_ends) && place.after != NO_SYMBOL;
    if (token_begins) {
        s.matched = false;
        begin_round(dfa);
    }
    if (s.mode == TOKENS ? token_begins : header.enters)
        follow(&s, header.entry);

    const uint64_t cost = STATE_COST + VISIT_COST * s.visits + order->columns.count / 4;
    dfa->work += cost;
    dfa->credit = (dfa->credit < MAX_CREDIT ? dfa->credit : MAX_CREDIT) - (int64_t)cost;
    const bool ends = (s.mode < TOKENS && s.matched) || place.after == NO_SYMBOL ||
                      (dfa->thread_count == 0 && s.mode != SEEK && !token_begins);
    if (ends)
        return dfa->table[state + column] = s.matched ? MATCHED : DEAD;

    if (s.mode < TOKENS || !order->first_wins)
        normalise(dfa);
    header.memory = order->columns.memories[order->columns.of_symbol[place.after]];
    if (s.mode == TOKENS)
        header.flags = (token_ends ? AFTER_MATCH : 0) | (token_begins ? AFTER_START : 0);
    else
        header.flags = s.matched ? AFTER_MATCH : dfa->thread_count == 0 ? IDLE : 0;
    header.enters = s.mode == SEEK;
    bool emptied = false;
    const uint32_t next = intern(dfa, header, &emptied);
    if (!emptied)
        dfa->table[state + column] = next;
    return next;
}
