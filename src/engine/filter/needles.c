/* Everything here may err towards matching more: assertions and most bars are ignored, and a needle
 * is closed wherever the pattern gets too various to follow. */
#include "engine/filter/needles.h"

#include <string.h>

#include "engine/filter/frequency.h"

enum {
    MAX_DEPTH = 16,      /* each level has lists on the stack */
    MAX_EFFORT = 100000, /* needles extended */
    MAX_SPELLED_OUT = 128,
    PROBED_BYTES = 4
};

static const double too_common = 0.02;

/* A set of characters as byte sets, once for each length of its members in UTF-8. */
struct spelling {
    bool known;
    bool exact;
    size_t count; /* 0 if it is no use */
    struct {
        uint16_t sets[MAX_UTF8_LENGTH];
        uint8_t length;
    } forms[MAX_UTF8_LENGTH];
};

struct needle_search {
    struct arena *work;
    const struct tree *tree;
    bool own_null; /* the caller's Null function may skip any factor */
    bool enters_lookahead;
    struct spelling *spellings;
    LIST(struct byte_set) sets;
    LIST(double) frequencies;
    uint64_t
        *distrusted; /* a bit for each set below distrusted_end that is taken to be everywhere */
    size_t distrusted_end;
    size_t effort;
    bool exact;
    bool in_perls_order;
};

struct choice {
    struct needle_list list;
    struct lead lead;
    double cost;
};

struct byte_set emtb_needle_set(const struct needles *needles, uint16_t set)
{
    struct byte_set one = {0};
    if (set >= 256)
        return needles->sets[set - 256];
    bit_set(one.bits, set);
    return one;
}

static size_t size_of(const struct byte_set *set)
{
    size_t size = 0;
    for (size_t w = 0; w < COUNT_OF(set->bits); w++)
        size += count_bits(set->bits[w]);
    return size;
}

static uint16_t name_set(struct needle_search *f, const struct byte_set *set)
{
    for (size_t w = 0; w < COUNT_OF(set->bits) && size_of(set) == 1; w++)
        if (set->bits[w])
            return (uint16_t)(64 * w + lowest_bit(set->bits[w]));
    PUSH(f->work, f->sets, *set);
    PUSH(f->work, f->frequencies, emtb_frequency(set));
    return (uint16_t)(255 + f->sets.count);
}

/* Adds the bytes of the characters first to last, which are all of one length. */
static void add_characters(struct byte_set *bytes, uint32_t first, uint32_t last, bool utf8)
{
    uint8_t low[MAX_UTF8_LENGTH] = {(uint8_t)first};
    uint8_t high[MAX_UTF8_LENGTH] = {(uint8_t)last};
    const size_t length = utf8 ? utf8_encode(first, low) : 1;
    if (utf8)
        utf8_encode(last, high);
    bool same_so_far = true;
    for (size_t i = 0; i < length; i++) {
        if (!same_so_far)
            bytes[i].bits[2] = UINT64_MAX;
        for (size_t byte = low[i]; same_so_far && byte <= high[i]; byte++)
            bit_set(bytes[i].bits, byte);
        same_so_far &= low[i] == high[i];
    }
}

static void spell(struct needle_search *f, struct charset set, struct spelling *spelling)
{
    static const uint32_t firsts[] = {0, 0x80, 0x800, 0x10000, MAX_CODE_POINT + 1};
    const bool utf8 = f->tree->utf8;
    *spelling = (struct spelling){.known = true, .exact = true};
    if (set.count > MAX_SPELLED_OUT || f->sets.count > UINT16_MAX / 2 ||
        emtb_charset_has(set, INVALID_BYTE))
        return;
    for (size_t length = 1; length <= (utf8 ? MAX_UTF8_LENGTH : 1); length++) {
        struct byte_set bytes[MAX_UTF8_LENGTH] = {0};
        size_t members = 0;
        for (size_t i = 0; i < set.count; i++) {
            const uint32_t first = (uint32_t)larger(set.intervals[i].first, firsts[length - 1]);
            const uint32_t last =
                (uint32_t)smaller(set.intervals[i].last, utf8 ? firsts[length] - 1 : UINT8_MAX);
            if (first <= last) {
                add_characters(bytes, first, last, utf8);
                members += last - first + 1;
            }
        }
        if (members == 0)
            continue;
        size_t spelled = 1;
        for (size_t i = 0; i < length; i++) {
            spelling->forms[spelling->count].sets[i] = name_set(f, &bytes[i]);
            spelled *= size_of(&bytes[i]);
        }
        spelling->forms[spelling->count++].length = (uint8_t)length;
        spelling->exact &= spelled == members;
    }
    /* A surrogate has a spelling, but in the text that is three invalid bytes. */
    spelling->exact &= !emtb_charset_meets(set, FIRST_SURROGATE, LAST_SURROGATE);
}

static size_t count_open(const struct needle_list *list)
{
    size_t open = 0;
    for (size_t n = 0; n < list->count; n++)
        open += !list->items[n].closed;
    return open;
}

static void close_all(struct needle_search *f, struct needle_list *list)
{
    f->exact = false;
    for (size_t n = 0; n < list->count; n++)
        list->items[n].closed = true;
}

static bool has_needle(const struct needle_list *list, const struct needle *needle)
{
    for (const struct needle *other = list->items; other < list->items + list->count; other++)
        if (other->length == needle->length && other->closed == needle->closed &&
            memcmp(other->sets, needle->sets, needle->length * sizeof *needle->sets) == 0)
            return true;
    return false;
}

static void add_needles(struct needle_list *list, const struct needle_list *more, bool closed,
                        bool open)
{
    for (size_t n = 0; n < more->count; n++)
        if ((more->items[n].closed ? closed : open) && !has_needle(list, &more->items[n]))
            list->items[list->count++] = more->items[n];
}

/* Each extend_* appends a node's words to the open needles, keeping the list within room. */
static void extend(struct needle_search *f, struct needle_list *list, const struct node *node,
                   size_t room, size_t depth);

static void extend_by_set(struct needle_search *f, struct needle_list *list, uint32_t set,
                          size_t room)
{
    struct spelling *spelling = &f->spellings[set];
    if (!spelling->known)
        spell(f, f->tree->sets.items[set], spelling);
    if (spelling->count == 0 || list->count + count_open(list) * (spelling->count - 1) > room) {
        close_all(f, list);
        return;
    }
    f->exact &= spelling->exact;
    f->in_perls_order &= spelling->count == 1;
    for (size_t n = 0, count = list->count; n < count; n++) {
        struct needle *needle = &list->items[n];
        if (needle->length + spelling->forms[spelling->count - 1].length > MAX_NEEDLE_LENGTH) {
            needle->closed = true;
            f->exact = false;
        }
        for (size_t form = spelling->count; !needle->closed && form-- > 0;) {
            struct needle *longer = form == 0 ? needle : &list->items[list->count++];
            *longer = *needle;
            for (size_t i = 0; i < spelling->forms[form].length; i++)
                longer->sets[longer->length++] = spelling->forms[form].sets[i];
        }
    }
}

enum times {
    ONCE,
    AT_MOST_ONCE,
    ANY_TIMES
};

/* By any one of the node's children. */
static void extend_by_any(struct needle_search *f, struct needle_list *list,
                          const struct node *node, enum times times, size_t room, size_t depth)
{
    struct needle_list all;
    struct needle_list branch;
    f->in_perls_order &= times == ONCE && list->count == 1;
    all.count = 0;
    add_needles(&all, list, true, times != ONCE);
    if (all.count + count_open(list) * node->child_count > room) {
        close_all(f, list);
        return;
    }
    for (size_t k = 0; k < node->child_count; k++) {
        branch.count = 0;
        add_needles(&branch, list, false, true);
        extend(f, &branch, node->children[k], (room - all.count) / (node->child_count - k), depth);
        if (times == ANY_TIMES)
            close_all(f, &branch);
        add_needles(&all, &branch, true, true);
    }
    list->count = 0;
    add_needles(list, &all, true, true);
}

static void extend_by_least(struct needle_search *f, struct needle_list *list,
                            const struct node *repeat, size_t room, size_t depth)
{
    for (size_t copy = 0; copy < repeat->min && count_open(list) > 0; copy++)
        extend(f, list, repeat->children[0], room, depth);
}

/* Which factors a tilde may take away. */
static const bool *under_tildes(struct needle_search *f, const struct node *product)
{
    if (product->range_count == 0)
        return NULL;
    f->exact = false;
    f->effort += product->child_count + product->range_count;
    uint32_t *reach = NEW(f->work, uint32_t, product->child_count);
    for (size_t r = 0; r < product->range_count; r++) {
        const struct range range = product->ranges[r];
        if (range.mark == EMTB_MARK_TILDE && range.last > reach[range.first - 1])
            reach[range.first - 1] = range.last;
    }
    bool *covered = NEW(f->work, bool, product->child_count);
    for (size_t k = 0, end = 0; k < product->child_count; k++) {
        end = larger(end, reach[k]);
        covered[k] = k < end || f->own_null;
    }
    return covered;
}

static void extend_by_factors(struct needle_search *f, struct needle_list *list,
                              const struct node *product, size_t room, size_t depth)
{
    const bool *covered = under_tildes(f, product);
    for (size_t k = 0; k < product->child_count && count_open(list) > 0; k++) {
        if (covered && covered[k])
            close_all(f, list);
        else
            extend(f, list, product->children[k], room, depth);
    }
}

static bool is_barred(const struct needle_search *f, const struct node *product)
{
    for (size_t r = 0; r < product->range_count; r++)
        if (product->ranges[r].first == 1 && product->ranges[r].last == product->child_count)
            return product->ranges[r].mark == EMTB_MARK_BAR && !f->own_null;
    return false;
}

/* A needle that comes through still open and no longer has read the empty word, which is barred. */
static void extend_by_barred(struct needle_search *f, struct needle_list *list,
                             const struct node *product, size_t room, size_t depth)
{
    struct needle_list all;
    struct needle_list branch;
    all.count = 0;
    add_needles(&all, list, true, false);
    for (size_t n = 0, left = count_open(list); left > 0; n++) {
        if (list->items[n].closed)
            continue;
        branch.count = 1;
        branch.items[0] = list->items[n];
        extend_by_factors(f, &branch, product, (room - all.count) / left--, depth);
        for (size_t b = branch.count; b-- > 0;)
            if (!branch.items[b].closed && branch.items[b].length == list->items[n].length)
                branch.items[b] = branch.items[--branch.count];
        add_needles(&all, &branch, true, true);
    }
    list->count = 0;
    add_needles(list, &all, true, true);
}

static void extend(struct needle_search *f, struct needle_list *list, const struct node *node,
                   size_t room, size_t depth)
{
    f->effort += list->count;
    if (depth > MAX_DEPTH || f->effort > MAX_EFFORT) {
        close_all(f, list);
    } else if (node->kind == NODE_SET) {
        extend_by_set(f, list, node->set, room);
    } else if (node->kind == NODE_ASSERTION) {
        f->exact &= node->when == ALWAYS;
    } else if (node->kind == NODE_LOOK) {
        f->exact = false;
    } else if (node->kind == NODE_UNION) {
        extend_by_any(f, list, node, ONCE, room, depth + 1);
    } else if (node->kind == NODE_REPEAT) {
        extend_by_least(f, list, node, room, depth + 1);
        if (node->max > node->min && count_open(list) > 0)
            extend_by_any(f, list, node, node->max == node->min + 1 ? AT_MOST_ONCE : ANY_TIMES,
                          room, depth + 1);
    } else if (is_barred(f, node)) {
        extend_by_barred(f, list, node, room, depth + 1);
    } else {
        extend_by_factors(f, list, node, room, depth + 1);
    }
}

static double frequency_of(const struct needle_search *f, uint16_t set)
{
    if (set < f->distrusted_end && bit_test(f->distrusted, set))
        return 1;
    return set < 256 ? emtb_byte_frequency(set) : f->frequencies.items[set - 256];
}

/* About how often a filter would stop: for a needle's rarest bytes, and at more expense for all of
 * it. Many needles share buckets, which blurs them. */
static double cost_of(const struct needle_search *f, const struct needle_list *list)
{
    double cost = 0;
    for (size_t n = 0; n < list->count; n++) {
        double rarest[PROBED_BYTES] = {1, 1, 1, 1};
        double whole = 1;
        for (size_t i = 0; i < list->items[n].length; i++) {
            double frequency = frequency_of(f, list->items[n].sets[i]);
            whole *= frequency;
            for (size_t r = 0; r < PROBED_BYTES; r++) {
                const double other = rarest[r];
                rarest[r] = frequency < other ? frequency : other;
                frequency = frequency < other ? other : frequency;
            }
        }
        cost += rarest[0] * rarest[1] * rarest[2] * rarest[3] / 4 + whole + 1e-5;
    }
    return list->count > 8 ? cost * (double)list->count / 4 : cost;
}

/* Whether finding another of the list's needles, a shorter or an earlier one, finds this one too.
 */
static bool is_redundant(const struct needle_list *list, const struct needle *needle)
{
    for (const struct needle *other = list->items; other < list->items + list->count; other++)
        if ((other->length < needle->length ||
             (other->length == needle->length && other < needle)) &&
            memcmp(other->sets, needle->sets, other->length * sizeof *needle->sets) == 0)
            return true;
    return false;
}

static void consider(struct needle_search *f, struct choice *best, const struct needle_list *list,
                     struct lead lead)
{
    struct needle_list needed;
    needed.count = 0;
    f->effort += list->count * list->count / 8;
    for (size_t n = 0; n < list->count; n++)
        if (!is_redundant(list, &list->items[n]))
            needed.items[needed.count++] = list->items[n];
    const double cost = cost_of(f, &needed);
    if (cost < best->cost && needed.count > 0) {
        best->cost = cost;
        best->lead = lead;
        best->list.count = needed.count;
        memcpy(best->list.items, needed.items, needed.count * sizeof *needed.items);
    }
}

static void start_list(struct needle_list *list)
{
    list->count = 1;
    list->items[0] = (struct needle){0};
}

/* Tries the needles that begin with the first of these factors. They may begin at the last copies
 * of a repeat, however many come before. */
static void try_factors(struct needle_search *f, struct choice *best,
                        const struct node *const *factors, const bool *covered, size_t count,
                        struct lead lead, size_t room, size_t depth)
{
    if (factors[0]->kind == NODE_REPEAT && factors[0]->max > factors[0]->min) {
        struct node spare = *factors[0];
        spare.max = spare.max == UNBOUNDED ? UNBOUNDED : spare.max - spare.min;
        spare.min = 0;
        lead = emtb_lead_past(lead, f->tree, &spare);
    }
    struct needle_list list;
    start_list(&list);
    for (size_t k = 0; k < count && !(covered && covered[k]) && count_open(&list) > 0; k++) {
        if (k == 0 && factors[0]->kind == NODE_REPEAT)
            extend_by_least(f, &list, factors[0], room, depth);
        else
            extend(f, &list, factors[k], room, depth);
        consider(f, best, &list, lead);
    }
}

/* Improves best with needles from anywhere in the node, which comes after the lead. */
static void search(struct needle_search *f, struct choice *best, const struct node *node,
                   struct lead lead, size_t room, size_t depth);

static void search_union(struct needle_search *f, struct choice *best, const struct node *node,
                         struct lead lead, size_t room, size_t depth)
{
    struct needle_list all;
    struct choice branch;
    struct lead all_leads = {.lengths = {NO_BOUND, 0}};
    all.count = 0;
    for (size_t k = 0; k < node->child_count; k++) {
        branch.list.count = 0;
        branch.lead = lead;
        branch.cost = 1;
        search(f, &branch, node->children[k], lead, (room - all.count) / (node->child_count - k),
               depth);
        if (branch.cost >= 1)
            return;
        add_needles(&all, &branch.list, true, true);
        all_leads = emtb_either_lead(all_leads, branch.lead);
    }
    consider(f, best, &all, all_leads);
}

static void search(struct needle_search *f, struct choice *best, const struct node *node,
                   struct lead lead, size_t room, size_t depth)
{
    if (depth > MAX_DEPTH || f->effort > MAX_EFFORT || room == 0)
        return;
    if (node->kind == NODE_UNION) {
        search_union(f, best, node, lead, room, depth + 1);
    } else if (node->kind == NODE_PRODUCT) {
        const bool *covered = under_tildes(f, node);
        for (size_t k = 0; k < node->child_count && f->effort <= MAX_EFFORT; k++) {
            struct lead next = emtb_lead_past(lead, f->tree, node->children[k]);
            if (covered && covered[k]) {
                next.lengths.least = lead.lengths.least;
            } else {
                try_factors(f, best, node->children + k, covered ? covered + k : NULL,
                            node->child_count - k, lead, room, depth + 1);
                if (node->children[k]->child_count > 0)
                    search(f, best, node->children[k], lead, room, depth + 1);
            }
            lead = next;
        }
    } else {
        try_factors(f, best, &node, NULL, 1, lead, room, depth + 1);
        if ((node->kind == NODE_LOOK && f->enters_lookahead) ||
            (node->kind == NODE_REPEAT && node->min > 0))
            search(f, best, node->children[0], lead, room, depth + 1);
    }
}

static void choose(struct needle_search *f, struct needles *needles)
{
    struct choice *best = NEW(f->work, struct choice, 1);
    best->cost = too_common;
    search(f, best, f->tree->root, (struct lead){0}, MAX_NEEDLES, 0);
    needles->list = best->list;
    needles->lead = best->lead;
}

/* The best needles for a text that is full of these. */
static struct needles *choose_rivals(struct needle_search *f, const struct needle_list *list)
{
    f->distrusted_end = 256 + f->sets.count;
    f->distrusted = NEW(f->work, uint64_t, words_for(f->distrusted_end));
    for (size_t n = 0; n < list->count; n++)
        for (size_t i = 0; i < list->items[n].length; i++)
            bit_set(f->distrusted, list->items[n].sets[i]);
    struct needles *rivals = NEW(f->work, struct needles, 1);
    choose(f, rivals);
    rivals->sets = f->sets.items;
    return rivals->list.count > 0 ? rivals : NULL;
}

const struct needles *emtb_needles(struct arena *work, const struct tree *tree,
                                   const emtb_options *options)
{
    struct needle_search f = {
        .work = work,
        .tree = tree,
        .own_null = options->null_function != NULL,
        .spellings = NEW(work, struct spelling, tree->sets.count),
        .exact = true,
        .in_perls_order = true,
    };
    struct needles *needles = NEW(work, struct needles, 1);
    start_list(&needles->list);
    extend(&f, &needles->list, tree->root, 8, 0);
    needles->exact = f.exact;
    needles->in_perls_order = f.in_perls_order;
    for (size_t n = 0; n < needles->list.count; n++)
        needles->exact &= needles->list.items[n].length > 0;

    if (!needles->exact)
        choose(&f, needles);
    /* What the automaton reads is preferred, since a line that lacks it is the cheapest to refuse.
     */
    f.enters_lookahead = true;
    if (needles->list.count == 0 && emtb_holds_kind(tree->root, NODE_LOOK))
        choose(&f, needles);
    if (!needles->exact && needles->list.count > 0)
        needles->rivals = choose_rivals(&f, &needles->list);
    needles->sets = f.sets.items;
    return needles->list.count > 0 ? needles : NULL;
}
