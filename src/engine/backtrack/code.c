#include "engine/backtrack/code.h"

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

static void find_ranges(struct run_bytes *set)
{
    size_t count = 0;
    for (size_t first = 0; first < BYTE_COUNT && count <= MAX_RANGES; first++) {
        /* A bound cannot say all 256 bytes, so those are two ranges. */
        size_t size = 0;
        while (first + size < BYTE_COUNT && size < UINT8_MAX && set->has[first + size])
            size++;
        if (size > 0 && count++ < MAX_RANGES) {
            set->biases[count - 1] += (uint8_t)(ASCII_COUNT - first);
            set->bounds[count - 1] += (int8_t)((int)size + INT8_MIN);
        }
        first += size - (size > 0);
    }
    set->in_ranges = count <= MAX_RANGES;
    for (; count < MAX_RANGES; count++)
        set->bounds[count] += INT8_MIN;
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
    for (size_t byte = 0; byte < BYTE_COUNT; byte++) {
        const bool is_whole = byte <= MAX_ASCII || !alphabet->utf8;
        reader->single.has[byte] = is_whole && guard_of(book->order, pc)[byte];
        reader->may_begin[byte] = !is_whole && guard_of(book->order, pc)[byte];
        reader->uncounted.has[byte] = is_whole ? reader->single.has[byte] : has_all_high;
    }
    find_ranges(&reader->single);
    find_ranges(&reader->uncounted);
    return book->readers[set] = reader;
}

static const struct run_bytes *skipped_by(struct coder *c, const struct operation *repeat)
{
    static const struct run_bytes none = {0};
    if (repeat->kind == RUN_SETTLED || c->skip_tables++ >= MAX_SKIP_TABLES)
        return &none;
    struct run_bytes *skipped = NEW(&c->book->arena, struct run_bytes, 1);
    for (size_t byte = 0; byte < BYTE_COUNT; byte++)
        skipped->has[byte] = !repeat->rest_guard[byte] &&
                             (repeat->kind == RUN_GREEDY || repeat->reader->single.has[byte]);
    find_ranges(skipped);
    return skipped;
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

/* Appends the set to the literal if it is one byte, or two that differ in one bit. */
static bool extend_literal(const struct coder *c, struct operation *literal, uint32_t pc)
{
    const struct instruction *read = &c->instructions[pc];
    if (read->kind != DO_READ || read->max != 1 || literal->value == MAX_LITERAL)
        return false;
    const struct run_reader *reader = reader_of(c, pc);
    const bool *first = memchr(reader->single.has, true, BYTE_COUNT);
    if (!first || memchr(reader->may_begin, true, BYTE_COUNT))
        return false;
    const size_t byte = (size_t)(first - reader->single.has);
    const bool *second = memchr(first + 1, true, UINT8_MAX - byte);
    const size_t last = second ? (size_t)(second - reader->single.has) : byte;
    if (count_bits(byte ^ last) > 1 ||
        memchr(&reader->single.has[last] + 1, true, UINT8_MAX - last))
        return false;
    const size_t shift = 8 * (size_t)literal->value++;
    literal->bytes = (literal->bytes & ~((uint64_t)UINT8_MAX << shift)) | (uint64_t)last << shift;
    literal->ignored =
        (literal->ignored & ~((uint64_t)UINT8_MAX << shift)) | (uint64_t)(byte ^ last) << shift;
    return true;
}

/* Each add_* returns the instruction that comes next. */

static uint32_t add_repeat(struct coder *c, uint32_t pc, bool optional)
{
    const struct instruction *read = &c->instructions[pc];
    const bool settles = read->settles || (!optional && read->min == read->max);
    struct operation repeat = {settles      ? RUN_SETTLED
                               : read->lazy ? RUN_LAZY
                                            : RUN_GREEDY,
                               .reader = reader_of(c, pc),
                               .rest_guard = guard_of(c->book->order, read->next),
                               .min = optional ? 0 : read->min, .max = read->max};
    repeat.skipped = skipped_by(c, &repeat);
    add(c, repeat);
    return read->next;
}

/* Whether, after the read, another character of its set can only lead back to it, as in (a|bc)*d.
 */
static bool goes_round_alone(const struct coder *c, uint32_t pc)
{
    const struct order *order = c->book->order;
    const bool *own = guard_of(order, pc);
    uint32_t way = c->instructions[pc].next;
    while (c->instructions[way].kind == DO_FORK) {
        const struct instruction *fork = &c->instructions[way];
        bool by_next = false;
        bool by_other = false;
        for (size_t byte = 0; byte < BYTE_COUNT; byte++) {
            by_next |= own[byte] && guard_of(order, fork->next)[byte];
            by_other |= own[byte] && guard_of(order, fork->other)[byte];
        }
        way = by_next == by_other ? FAILED : by_next ? fork->next : fork->other;
    }
    return way == pc;
}

static uint32_t add_read(struct coder *c, uint32_t pc)
{
    if (c->instructions[pc].max == 1 && goes_round_alone(c, pc)) {
        add(c,
            (struct operation){RUN_SETTLED, .reader = reader_of(c, pc), .min = 1, .max = NO_MAX});
        return c->instructions[pc].next;
    }
    struct operation literal = {RUN_LITERAL, .bytes = UINT64_MAX, .ignored = UINT64_MAX};
    while (extend_literal(c, &literal, pc))
        pc = c->instructions[pc].next;
    if (literal.value > 0) {
        add(c, literal);
        return pc;
    }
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

static uint32_t add_instruction(struct coder *c, uint32_t pc)
{
    const struct instruction *instruction = &c->instructions[pc];
    struct operation operation = {RUN_TEST, instruction->value, .instruction = instruction};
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
        operation.kind = RUN_WHEN;
        break;
    case DO_REFERENCE:
        operation.kind = RUN_REFERENCE;
        break;
    case DO_LOOK:
    case DO_ATOMIC:
        operation.kind = RUN_INNER;
        operation.inner = make_code(c->book, c->work, &c->book->order->inner[instruction->value]);
        break;
    case DO_PEEK:
    case DO_END:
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
