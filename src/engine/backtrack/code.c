#include "engine/backtrack/code.h"

#include <string.h>

#include "engine/backtrack/laps.h"

enum {
    MIN_CASES = 4,
    MAX_CASES = 1024,
    MAX_SWITCHES = 64,
    MAX_SKIP_TABLES = 256
};

/* An offset that must be set once an instruction has its place. */
struct loose_end {
    size_t from; /* an operation */
    uint32_t pc;
};

struct coder {
    struct codebook *book;
    struct arena *work;
    const struct body *body;
    const struct instruction *instructions;
    LIST(struct operation) code;
    LIST(struct loose_end) loose;
    uint32_t *places; /* by instruction of the body, 1 + the index of its operation */
    size_t switches;
    size_t skip_tables;
};

static const struct operation *make_code(struct codebook *book, struct arena *work,
                                         const struct body *body);

static uint64_t members_of_page(const struct run_reader *reader, uint32_t first)
{
    const uint32_t *pages = reader->symbols->pages;
    const size_t count =
        !pages || (pages[first / PAGE_CHARACTERS] & UNIFORM_PAGE) ? 1 : PAGE_CHARACTERS;
    uint64_t members = 0;
    for (uint32_t i = 0; i < count; i++)
        members |= (uint64_t)bit_test(reader->members, symbol_of_code(reader->symbols, first + i))
                   << i;
    return count == 1 ? -members : members;
}

static void note_pairs(struct run_reader *reader, struct byte_set paired)
{
    paired.bits[2] = UINT64_MAX;
    for (uint32_t page = ASCII_COUNT / 64; page < COUNT_OF(reader->pairs); page++) {
        reader->pairs[page] = members_of_page(reader, 64 * page);
        if (reader->pairs[page] == UINT64_MAX)
            bit_set(paired.bits, 0xC0 + page);
    }
    emtb_make_byte_class(&reader->paired, &paired);
}

static const struct run_reader *reader_of(const struct coder *c, uint32_t pc)
{
    struct codebook *book = c->book;
    const uint32_t set = c->instructions[pc].value;
    if (book->readers[set])
        return book->readers[set];
    const struct alphabet *alphabet = &book->order->symbols->alphabet;
    struct run_reader *reader = NEW(&book->arena, struct run_reader, 1);
    reader->symbols = book->order->symbols;
    reader->members = symbols_of_set(alphabet, set);
    bool has_all_high = alphabet->utf8;
    for (size_t symbol = ASCII_COUNT; symbol < alphabet->symbol_count && has_all_high; symbol++)
        has_all_high = bit_test(reader->members, symbol);
    struct byte_set single = {0};
    for (size_t byte = 0; byte < BYTE_COUNT; byte++) {
        if (!guard_of(book->order, pc)[byte])
            continue;
        if (byte <= MAX_ASCII || !alphabet->utf8)
            bit_set(single.bits, byte);
        else
            reader->has_longer = reader->may_begin[byte] = true;
    }
    emtb_make_byte_class(&reader->single, &single);
    if (reader->has_longer)
        note_pairs(reader, single);
    reader->is_range = !reader->has_longer && emtb_is_byte_range(single, &reader->range);
    if (has_all_high)
        single.bits[2] = single.bits[3] = UINT64_MAX;
    emtb_make_byte_class(&reader->uncounted, &single);
    return book->readers[set] = reader;
}

static const struct byte_class *skipped_by(struct coder *c, const struct operation *repeat)
{
    static const struct byte_class none = {0};
    if (c->skip_tables++ >= MAX_SKIP_TABLES)
        return &none;
    struct byte_set members = {0};
    for (size_t byte = 0; byte < BYTE_COUNT; byte++)
        if (!repeat->rest_guard[byte] &&
            (repeat->kind == RUN_GREEDY || repeat->reader->single.table[byte]))
            bit_set(members.bits, byte);
    return emtb_byte_class(&c->book->arena, members);
}

static void add(struct coder *c, struct operation operation)
{
    PUSH(c->work, c->code, operation);
}

static void add_branching(struct coder *c, struct operation operation, uint32_t other)
{
    PUSH(c->work, c->loose, (struct loose_end){c->code.count, other});
    add(c, operation);
}

/* Whether the instruction reads a fixed number of bytes from a range. */
static bool reads_range(const struct coder *c, uint32_t pc, struct byte_range *range)
{
    const struct instruction *read = &c->instructions[pc];
    if (read->kind != DO_READ || read->min != read->max)
        return false;
    *range = reader_of(c, pc)->range;
    return reader_of(c, pc)->is_range;
}

/* Gathers single bytes from there on, each perhaps in both cases. Returns what follows them. */
static uint32_t gather_literal(const struct coder *c, uint32_t pc, struct literal *literal,
                               uint32_t *length)
{
    uint8_t bytes[MAX_LITERAL];
    uint8_t ignored[MAX_LITERAL];
    memset(bytes, UINT8_MAX, sizeof bytes);
    memset(ignored, UINT8_MAX, sizeof ignored);
    struct byte_range range;
    for (*length = 0; *length < MAX_LITERAL && c->instructions[pc].max == 1 &&
                      reads_range(c, pc, &range) && range.span == 0;
         pc = c->instructions[pc].next) {
        bytes[*length] = range.first;
        ignored[(*length)++] = range.ignored;
    }
    memcpy(&literal->bytes, bytes, sizeof bytes);
    memcpy(&literal->ignored, ignored, sizeof ignored);
    return pc;
}

/* Likewise ranges. Returns FAILED if they are no better than a literal or a single read. */
static uint32_t gather_sequence(const struct coder *c, uint32_t pc, struct sequence *sequence,
                                uint32_t *length)
{
    bool is_literal = true;
    struct byte_range range;
    for (*length = 0;
         reads_range(c, pc, &range) && *length + c->instructions[pc].min <= MAX_SEQUENCE;
         pc = c->instructions[pc].next) {
        const size_t count = c->instructions[pc].min;
        memset(sequence->ignored + *length, range.ignored, count);
        memset(sequence->firsts + *length, range.first, count);
        memset(sequence->spans + *length, range.span, count);
        *length += (uint32_t)count;
        is_literal &= range.span == 0 && count == 1;
    }
    return *length > (is_literal ? MAX_LITERAL : 1) ? pc : FAILED;
}

/* Each add_* returns the instruction that comes next. */

/* For an operation that can also do a save that comes next. */
static uint32_t add_noting(struct coder *c, struct operation operation, uint32_t next)
{
    const struct instruction *save = &c->instructions[next];
    const bool notes = save->kind == DO_SAVE && save->certain;
    operation.noted = notes ? save->value : UNUSED_SLOT;
    add(c, operation);
    return notes ? save->next : next;
}

static uint32_t past_saves(const struct coder *c, uint32_t pc)
{
    while (c->instructions[pc].kind == DO_SAVE)
        pc = c->instructions[pc].next;
    return pc;
}

/* Where no count matters, a set with every character outside ASCII is passed as bytes. */
static struct operation repeat_of(enum operation_kind kind, const struct run_reader *reader,
                                  uint16_t min, uint16_t max)
{
    const size_t most = kind == RUN_LAZY ? min : max;
    const bool is_uncounted = reader->uncounted.all_high && min <= 1 && most == NO_MAX;
    return (struct operation){kind,
                              .min = min,
                              .max = max,
                              .reader = reader,
                              .passed = is_uncounted ? &reader->uncounted : &reader->single,
                              .most = most == NO_MAX ? PTRDIFF_MAX : most,
                              .has_longer = reader->has_longer && !is_uncounted};
}

static uint32_t add_repeat(struct coder *c, uint32_t pc, bool optional)
{
    const struct instruction *read = &c->instructions[pc];
    const uint32_t rest = past_saves(c, read->next);
    /* A match that ends with the run cannot be bettered by giving back. */
    const bool settles = read->settles || (!optional && read->min == read->max) ||
                         (!read->lazy && c->instructions[rest].kind == DO_ACCEPT);
    const enum operation_kind choosing = read->lazy ? RUN_LAZY : RUN_GREEDY;
    struct operation repeat = repeat_of(settles ? RUN_SETTLED : choosing, reader_of(c, pc),
                                        optional ? 0 : read->min, read->max);
    if (settles)
        return add_noting(c, repeat, read->next);
    repeat.rest_guard = guard_of(c->book->order, read->next);
    repeat.skipped = skipped_by(c, &repeat);
    gather_literal(c, rest, &repeat.literal, &repeat.value);
    add(c, repeat);
    return read->next;
}

/* Returns whether the laps take all of the read's set, and so stand for the read too. */
static bool add_laps(struct coder *c, uint32_t pc)
{
    const struct order *order = c->book->order;
    struct lap lap = emtb_lap_of(order, pc);
    if (!has_bytes(lap.bytes))
        return false;
    const struct byte_set own = bytes_allowed(guard_of(order, pc));
    const uint32_t followed = 1U + lap.captures + lap.falls_back;
    if (followed == 1 && memcmp(&own, &lap.bytes, sizeof own) == 0)
        return true;
    if (order->symbols->alphabet.utf8)
        lap.bytes = ascii_bytes(lap.bytes);
    if (c->skip_tables++ < MAX_SKIP_TABLES)
        add(c, (struct operation){RUN_LAPS, followed,
                                  .passed = emtb_byte_class(&c->book->arena, lap.bytes)});
    return false;
}

static uint32_t add_read(struct coder *c, uint32_t pc)
{
    if (c->instructions[pc].max == 1 && add_laps(c, pc))
        return add_noting(c, repeat_of(RUN_SETTLED, reader_of(c, pc), 1, NO_MAX),
                          c->instructions[pc].next);
    struct sequence sequence = {0};
    struct operation fixed = {.kind = RUN_SEQUENCE};
    uint32_t next = gather_sequence(c, pc, &sequence, &fixed.value);
    if (next != FAILED) {
        fixed.sequence = emtb_arena_copy(&c->book->arena, &sequence, 1, sizeof sequence);
        return add_noting(c, fixed, next);
    }
    next = gather_literal(c, pc, &fixed.literal, &fixed.value);
    fixed.kind = fixed.value == 1 ? RUN_BYTE : RUN_LITERAL;
    if (fixed.value > 0)
        return add_noting(c, fixed, next);
    if (c->instructions[pc].max != 1)
        return add_repeat(c, pc, false);
    add(c, (struct operation){RUN_ONE, .reader = reader_of(c, pc)});
    return c->instructions[pc].next;
}

/* A group is closed by one instruction if it is empty, and by another if not. */
static bool are_alike(const struct coder *c, uint32_t one, uint32_t other)
{
    const struct instruction *all = c->instructions;
    while (one != other && (all[one].kind == DO_SAVE || all[one].kind == DO_COMMIT) &&
           all[one].kind == all[other].kind && all[one].value == all[other].value) {
        one = all[one].next;
        other = all[other].next;
    }
    return one == other;
}

/* The DO_READ of the fork, if all that the fork does is to make that optional; else FAILED. */
static uint32_t optional_read(const struct coder *c, const struct instruction *fork)
{
    for (size_t lazy = 0; lazy < 2; lazy++) {
        const uint32_t pc = lazy ? fork->other : fork->next;
        const struct instruction *read = &c->instructions[pc];
        if (read->kind == DO_READ && read->min == 1 && read->lazy == lazy &&
            are_alike(c, read->next, lazy ? fork->next : fork->other))
            return pc;
    }
    return FAILED;
}

/* Lists in order where a tree of forks leads. Returns how many, or 0 if they are too many. */
static size_t list_cases(const struct coder *c, uint32_t root, uint32_t cases[static MAX_CASES])
{
    /* The ways still to be looked at are stacked from the far end. */
    size_t count = 0;
    size_t top = MAX_CASES - 1;
    for (cases[top] = root; top < MAX_CASES;) {
        const struct instruction *fork = &c->instructions[cases[top]];
        if (fork->kind != DO_FORK) {
            cases[count++] = cases[top++];
        } else if (top == count) {
            return 0;
        } else {
            cases[top--] = fork->other;
            cases[top] = fork->next;
        }
    }
    return count;
}

/* Tries the cases that the byte allows, in order. */
static void add_cases(struct coder *c, const uint32_t *cases, size_t count, size_t byte)
{
    const struct order *order = c->book->order;
    uint32_t held = FAILED;
    for (size_t k = 0; k < count; k++) {
        if (!guard_of(order, cases[k])[byte])
            continue;
        if (held != FAILED) {
            add(c, (struct operation){RUN_FORK, 0, 2 * sizeof(struct operation),
                                      .next_guard = guard_of(order, held),
                                      .other_guard = order->guards[ANYTHING].allows});
            add_branching(c, (struct operation){.kind = RUN_JUMP}, held);
        }
        held = cases[k];
    }
    add_branching(c, (struct operation){.kind = RUN_JUMP}, held);
}

static bool add_switch(struct coder *c, uint32_t pc)
{
    uint32_t cases[MAX_CASES];
    const size_t count = c->switches < MAX_SWITCHES ? list_cases(c, pc, cases) : 0;
    if (count < MIN_CASES)
        return false;
    c->switches++;
    ptrdiff_t *table = NEW(&c->book->arena, ptrdiff_t, AT_END + 1);
    const size_t origin = c->code.count;
    add(c, (struct operation){RUN_SWITCH, .cases = table});
    for (size_t byte = 0; byte <= AT_END; byte++) {
        bool as_before = byte > 0;
        for (size_t k = 0; k < count && as_before; k++)
            as_before = guard_of(c->book->order, cases[k])[byte] ==
                        guard_of(c->book->order, cases[k])[byte - 1];
        table[byte] = as_before ? table[byte - 1]
                                : (ptrdiff_t)((c->code.count - origin) * sizeof(struct operation));
        if (!as_before)
            add_cases(c, cases, count, byte);
    }
    return true;
}

#define NOTHING_NEXT UINT32_MAX

static uint32_t add_fork(struct coder *c, uint32_t pc)
{
    const struct instruction *fork = &c->instructions[pc];
    const uint32_t read = optional_read(c, fork);
    if (read != FAILED)
        return add_repeat(c, read, true);
    if (add_switch(c, pc))
        return NOTHING_NEXT;
    add_branching(c,
                  (struct operation){RUN_FORK, .next_guard = guard_of(c->book->order, fork->next),
                                     .other_guard = guard_of(c->book->order, fork->other)},
                  fork->other);
    return fork->next;
}

static struct operation inner_of(const struct coder *c, const struct instruction *instruction)
{
    const struct order *order = c->book->order;
    const struct body *body = &order->inner[instruction->value];
    const struct operation *code = make_code(c->book, c->work, body);
    const bool is_look = instruction->kind == DO_LOOK;
    if (is_look && (code->kind == RUN_BYTE || code->kind == RUN_LITERAL) &&
        code->noted == UNUSED_SLOT && code[1].kind == RUN_ACCEPT)
        return (struct operation){RUN_LITERAL_LOOK, code->value, .literal = code->literal,
                                  .behind = body->behind ? code->value : 0};
    return (struct operation){RUN_INNER, .instruction = instruction, .inner = code,
                              .inner_guard = is_look && !body->behind
                                                 ? guard_of(order, body->entry)
                                                 : order->guards[ANYTHING].allows};
}

static uint32_t add_instruction(struct coder *c, uint32_t pc)
{
    const struct instruction *instruction = &c->instructions[pc];
    struct operation operation = {RUN_PEEK, instruction->value, .instruction = instruction};
    switch ((enum instruction_kind)instruction->kind) {
    case DO_FAIL:
    case DO_ACCEPT:
        operation.kind = instruction->kind == DO_FAIL ? RUN_FAIL : RUN_ACCEPT;
        add(c, operation);
        return NOTHING_NEXT;
    case DO_READ:
        return add_read(c, pc);
    case DO_FORK:
        return add_fork(c, pc);
    case DO_JUMP:
        return instruction->next;
    case DO_SAVE:
    case DO_COMMIT:
        operation.kind = instruction->kind == DO_COMMIT ? RUN_COMMIT
                         : instruction->certain         ? RUN_NOTE
                                                        : RUN_SAVE;
        add(c, operation);
        return instruction->next;
    case DO_WHEN:
        operation.kind = instruction->value == AT_LINE_START ? RUN_START : RUN_WHEN;
        break;
    case DO_REFERENCE:
        operation.kind = RUN_REFERENCE;
        break;
    case DO_LOOK:
    case DO_ATOMIC:
        operation = inner_of(c, instruction);
        break;
    case DO_END:
        operation.kind = RUN_END;
        break;
    case DO_PEEK:
        operation.members = symbols_of_set(&c->book->order->symbols->alphabet, instruction->value);
        break;
    }
    add_branching(c, operation, instruction->other);
    return instruction->next;
}

static uint32_t *place_of(const struct coder *c, uint32_t pc)
{
    return &c->places[pc == FAILED ? 0 : pc - c->body->instructions.first + 1];
}

/* Lays out the usual way from there, until it ends or meets code that is there already. */
static void add_way(struct coder *c, uint32_t pc)
{
    while (pc != NOTHING_NEXT && !*place_of(c, pc)) {
        *place_of(c, pc) = (uint32_t)c->code.count + 1;
        pc = add_instruction(c, pc);
    }
    if (pc != NOTHING_NEXT)
        add_branching(c, (struct operation){.kind = RUN_JUMP}, pc);
}

static const struct operation *make_code(struct codebook *book, struct arena *work,
                                         const struct body *body)
{
    if (book->by_entry[body->entry])
        return book->by_entry[body->entry];
    struct coder c = {
        book, work, body, book->order->instructions,
        .places = NEW(work, uint32_t, body->instructions.end - body->instructions.first + 1)};
    add_way(&c, body->entry);
    while (c.loose.count > 0) {
        const struct loose_end end = c.loose.items[--c.loose.count];
        if (!*place_of(&c, end.pc))
            add_way(&c, end.pc);
        c.code.items[end.from].other =
            ((ptrdiff_t)*place_of(&c, end.pc) - 1 - (ptrdiff_t)end.from) *
            (ptrdiff_t)sizeof(struct operation);
    }
    for (struct operation *op = c.code.items; op + 1 < c.code.items + c.code.count; op++)
        if (op->kind == RUN_SETTLED && op->max == NO_MAX && !op->has_longer &&
            op[1].kind == RUN_BYTE)
            op->kind = RUN_FIELD;
    return book->by_entry[body->entry] = KEEP(&book->arena, c.code);
}

struct coding {
    struct codebook *book;
    struct arena work;
    const struct body *body;
};

static void code_body(void *context)
{
    struct coding *coding = context;
    struct codebook *book = coding->book;
    if (!book->by_entry) {
        book->readers = NEW(&book->arena, const struct run_reader *, book->order->set_count);
        book->by_entry =
            NEW(&book->arena, const struct operation *, book->order->instruction_count);
    }
    make_code(book, &coding->work, coding->body);
}

const struct operation *emtb_make_code(struct codebook *book, const struct body *body)
{
    struct failure failure;
    struct coding coding = {book, {&failure, SIZE_MAX, .limit_name = "a matcher"}, body};
    book->arena.failure = &failure;
    book->arena.limit = SIZE_MAX;
    book->arena.limit_name = coding.work.limit_name;
    const emtb_status status = emtb_attempt(&failure, code_body, &coding);
    emtb_arena_free(&coding.work);
    book->arena.failure = NULL;
    return status == EMTB_OK ? book->by_entry[body->entry] : NULL;
}
