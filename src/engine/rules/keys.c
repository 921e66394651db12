#include "engine/rules/keys.h"

#include <math.h>
#include <string.h>

#include "automata/extent.h"

enum {
    MIN_GOOD_KEY = 3, /* bytes */
    MAX_KEY = 24,
    MAX_KEYS_OF_RULE = 64
};

/* A set that is one character, or some of its cases. */
struct letter {
    uint8_t bytes[MAX_UTF8_LENGTH];
    uint8_t length; /* 0 for any other set */
    bool caseless;
};

struct run {
    uint8_t bytes[MAX_KEY + MAX_UTF8_LENGTH];
    size_t length;
    bool caseless;
    size_t lead;
};

/* Its keys are the chooser's from first on. */
struct choice {
    size_t first;
    double cost; /* infinite if it has none */
    size_t lead;
};

/* It goes through the rules twice: to count who has each run, and to choose. */
struct chooser {
    struct arena *work;
    const struct tree *tree;
    struct letter *letters; /* by set */
    size_t shortest;
    bool counting;
    struct dictionary numbers;
    LIST(uint32_t) holders; /* by the number of a run */
    LIST(struct run) keys;  /* of the rule in hand */
};

static struct letter letter_of(struct charset set, bool utf8, struct charset_builder *cases)
{
    struct letter letter = {0};
    if (set.count == 0)
        return letter;
    const uint32_t code = set.intervals[0].first;
    if (code == INVALID_BYTE || code == '\n' || code == '\r' || code == '\0' ||
        emtb_charset_meets(set, FIRST_SURROGATE, LAST_SURROGATE))
        return letter;
    emtb_charset_clear(cases);
    emtb_charset_add_interval(cases, code, code);
    emtb_charset_close_case(cases, utf8);
    for (size_t i = 0; i < set.count; i++)
        for (uint32_t member = set.intervals[i].first; member <= set.intervals[i].last; member++)
            if (!emtb_charset_has(emtb_charset_built(cases), member))
                return letter;
    letter.caseless = set.count > 1 || set.intervals[0].last > code;
    letter.bytes[0] = (uint8_t)code;
    letter.length = (uint8_t)(utf8 ? utf8_encode(code, letter.bytes) : 1);
    return letter;
}

/* A guess at how often the run would wake a rule in vain. A short one blunts the filter for all. */
static double cost_of(struct chooser *c, const struct run *run)
{
    static const double by_length[] = {INFINITY, 5e3, 50, 1e-3, 1e-4, 2e-5, 5e-6, 2e-6, 1e-6};
    uint32_t number = 0;
    if (!emtb_dictionary_find(&c->numbers, run->bytes, run->length, &number)) {
        number = (uint32_t)c->holders.count;
        emtb_dictionary_add(c->work, &c->numbers,
                            emtb_arena_copy(c->work, run->bytes, run->length, 1), run->length,
                            number);
        PUSH(c->work, c->holders, 0);
    }
    const double holders = c->holders.items[number] += c->counting;
    return by_length[smaller(run->length, COUNT_OF(by_length) - 1)] * holders * holders;
}

/* Keeps the better of the best and of a rival whose keys follow its own. */
static void keep_better(struct chooser *c, struct choice *best, struct choice rival)
{
    const size_t count = c->keys.count - rival.first;
    if (count > 0 && rival.cost < best->cost) {
        memmove(c->keys.items + best->first, c->keys.items + rival.first,
                count * sizeof(struct run));
        *best = (struct choice){best->first, rival.cost, rival.lead};
        c->keys.count = best->first + count;
    } else {
        c->keys.count = rival.first;
    }
}

static void end_run(struct chooser *c, struct choice *best, struct run *run)
{
    if (run->length >= c->shortest) {
        PUSH(c->work, c->keys, *run);
        keep_better(c, best, (struct choice){c->keys.count - 1, cost_of(c, run), run->lead});
    }
    run->length = 0;
    run->caseless = false;
}

static struct choice choose(struct chooser *c, const struct node *node, size_t lead);

static struct choice choose_of_each(struct chooser *c, const struct node *node, size_t lead)
{
    struct choice all = {c->keys.count, 0, 0};
    for (size_t k = 0; k < node->child_count && all.cost < INFINITY; k++) {
        const struct choice branch = choose(c, node->children[k], lead);
        all.cost = c->keys.count - all.first > MAX_KEYS_OF_RULE ? INFINITY : all.cost + branch.cost;
        all.lead = larger(all.lead, branch.lead);
    }
    return all;
}

/* Goes through the node as one more factor, after lead bytes at most. Returns the lead after it. */
static size_t add_factor(struct chooser *c, struct choice *best, struct run *run,
                         const struct node *node, size_t lead)
{
    if (node->kind == NODE_ASSERTION)
        return lead;
    if (is_plain_product(node)) {
        for (size_t k = 0; k < node->child_count; k++)
            lead = add_factor(c, best, run, node->children[k], lead);
        return lead;
    }
    const struct letter *letter = node->kind == NODE_SET ? &c->letters[node->set] : NULL;
    if (!letter || letter->length == 0 || run->length >= MAX_KEY)
        end_run(c, best, run);
    if (letter && letter->length > 0) {
        run->lead = run->length == 0 ? lead : run->lead;
        memcpy(run->bytes + run->length, letter->bytes, letter->length);
        run->length += letter->length;
        run->caseless |= letter->caseless;
    } else if (node->kind == NODE_UNION) {
        keep_better(c, best, choose_of_each(c, node, lead));
    } else if (node->kind == NODE_REPEAT && node->min > 0) {
        keep_better(c, best, choose(c, node->children[0], lead));
    }
    return smaller(lead + emtb_lengths(c->tree, node, IN_BYTES).most, NO_BOUND);
}

static struct choice choose(struct chooser *c, const struct node *node, size_t lead)
{
    struct choice best = {c->keys.count, INFINITY, 0};
    struct run run = {0};
    add_factor(c, &best, &run, node, lead);
    end_run(c, &best, &run);
    return best;
}

struct strings *emtb_keys(struct arena *work, const struct tree *tree,
                          const struct node *const *rules, size_t count, bool any_will_do,
                          size_t *leads)
{
    struct chooser c = {work, tree, NEW(work, struct letter, tree->sets.count),
                        any_will_do ? 1 : MIN_GOOD_KEY, .counting = true};
    struct charset_builder cases = {.arena = work};
    for (size_t s = 0; s < tree->sets.count; s++)
        c.letters[s] = letter_of(tree->sets.items[s], tree->utf8, &cases);
    for (size_t r = 0; r < count; r++, c.keys.count = 0)
        if (rules[r])
            choose(&c, rules[r], 0);

    c.counting = false;
    struct strings *keys = NEW(work, struct strings, 1);
    *keys = (struct strings){.before = ALWAYS, .after = ALWAYS};
    LIST(struct string) strings = {0};
    LIST(uint32_t) owners = {0};
    for (size_t r = 0; r < count; r++, c.keys.count = 0) {
        const struct choice best = rules[r] ? choose(&c, rules[r], 0) : (struct choice){0};
        leads[r] = best.lead;
        for (size_t k = 0; k < c.keys.count; k++) {
            const struct run *key = &c.keys.items[k];
            PUSH(work, strings,
                 (struct string){emtb_arena_copy(work, key->bytes, key->length, 1),
                                 .length = key->length});
            PUSH(work, owners, (uint32_t)r);
            keys->caseless |= key->caseless;
            for (size_t i = 0; i < key->length; i++)
                keys->non_ascii |= key->bytes[i] > MAX_ASCII;
        }
    }
    keys->strings = strings.items;
    keys->rules = owners.items;
    keys->count = strings.count;
    return keys;
}
