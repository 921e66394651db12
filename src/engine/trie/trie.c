#include "engine/trie/trie.h"

#include <string.h>

/* Strings that agree on their first depth bytes, and the node that is to stand for them. */
struct group {
    uint32_t node;
    uint32_t depth;
    size_t first;
    size_t count;
};

struct builder {
    struct arena *work;
    struct trie *trie;
    struct string *strings;
    struct string *spare;
    LIST(struct trie_node) nodes;
    LIST(uint32_t) children;
    LIST(struct group) groups;
    uint32_t *first_ended;
    uint32_t *next_equal;
};

static size_t fold_string(const struct trie *trie, struct string string, uint8_t *out)
{
    size_t length = 0;
    for (size_t at = 0; at < string.length;) {
        if (string.bytes[at] <= MAX_ASCII || !trie->folds_utf8) {
            out[length++] = trie->folded[string.bytes[at++]];
        } else {
            const struct character character = utf8_decode(string.bytes + at, string.length - at);
            length += utf8_encode(emtb_fold(character.code), out + length);
            at += character.length;
        }
    }
    return length;
}

/* Moves the strings, folded, into the trie's own bytes, and counts each byte. */
static void copy_strings(struct arena *arena, struct trie *trie, struct strings *list,
                         size_t counts[static 256])
{
    size_t size = 0;
    for (size_t s = 0; s < list->count; s++)
        size += list->strings[s].length;
    /* Folding turns some characters of two bytes into characters of three. */
    size += trie->folds_utf8 && list->non_ascii ? size / 2 : 0;
    if (size > UINT32_MAX / 2)
        emtb_fail(arena->failure, EMTB_ERROR_LIMIT, 0,
                  "the size of a list of strings exceeds the limit of %u bytes", UINT32_MAX / 2);
    uint8_t *bytes = NEW(arena, uint8_t, size);
    trie->bytes = bytes;
    for (size_t s = 0; s < list->count; s++) {
        list->strings[s] =
            (struct string){bytes, fold_string(trie, list->strings[s], bytes), (uint32_t)s};
        for (size_t i = 0; i < list->strings[s].length; i++)
            counts[*bytes++]++;
    }
}

static void rank_bytes(struct trie *trie, const size_t counts[static 256])
{
    uint8_t order[256];
    for (size_t byte = 0; byte < 256; byte++) {
        size_t place = byte;
        for (; place > 0 && counts[order[place - 1]] < counts[byte]; place--)
            order[place] = order[place - 1];
        order[place] = (uint8_t)byte;
    }
    for (size_t rank = 0; rank < 256; rank++)
        trie->ranks[order[rank]] = (uint8_t)rank;
}

static size_t common_depth(const struct string *strings, size_t count, size_t depth)
{
    if (count == 1)
        return strings[0].length;
    for (;; depth++)
        for (size_t s = 0; s < count; s++)
            if (strings[s].length == depth || strings[s].bytes[depth] != strings[0].bytes[depth])
                return depth;
}

/* One round of a radix sort, whose non-empty buckets become the node's children. */
static void branch(struct builder *b, struct trie_node *node, struct group group)
{
    struct string *strings = b->strings + group.first;
    const uint8_t *ranks = b->trie->ranks;
    size_t lowest = UINT8_MAX;
    size_t highest = 0;
    for (size_t s = 0; s < group.count; s++) {
        lowest = smaller(lowest, ranks[strings[s].bytes[group.depth]]);
        highest = larger(highest, ranks[strings[s].bytes[group.depth]]);
    }
    node->lowest_rank = (uint8_t)lowest;
    node->rank_count = (uint16_t)(highest - lowest + 1);
    node->children = (uint32_t)b->children.count;

    size_t places[256];
    for (size_t rank = lowest; rank <= highest; rank++)
        places[rank] = 0;
    for (size_t s = 0; s < group.count; s++)
        places[ranks[strings[s].bytes[group.depth]]]++;
    for (size_t rank = lowest, place = 0; rank <= highest; rank++) {
        const size_t count = places[rank];
        const uint32_t child = count ? (uint32_t)b->nodes.count++ : 0;
        PUSH(b->work, b->children, child);
        if (child)
            PUSH(b->work, b->groups,
                 (struct group){child, group.depth + 1, group.first + place, count});
        places[rank] = place;
        place += count;
    }
    for (size_t s = 0; s < group.count; s++)
        b->spare[places[ranks[strings[s].bytes[group.depth]]]++] = strings[s];
    memcpy(strings, b->spare, group.count * sizeof *strings);
}

static void make_node(struct builder *b, struct group group)
{
    struct string *strings = b->strings + group.first;
    struct trie_node *node = &b->nodes.items[group.node];
    const size_t depth = common_depth(strings, group.count, group.depth);
    node->label = (uint32_t)(strings[0].bytes + group.depth - b->trie->bytes);
    node->label_length = (uint32_t)(depth - group.depth);

    size_t ended = 0;
    /* Nothing changes the order of the strings that go on, so equal ones end in their own order. */
    for (size_t s = group.count; s-- > 0;) {
        if (strings[s].length == depth) {
            b->next_equal[strings[s].number] = b->first_ended[group.node];
            b->first_ended[group.node] = strings[s].number;
            b->spare[ended++] = strings[s];
        } else {
            strings[s + ended] = strings[s];
        }
    }
    memcpy(strings, b->spare, ended * sizeof *strings);
    node->ends_string = ended > 0;
    if (ended < group.count)
        branch(b, node,
               (struct group){0, (uint32_t)depth, group.first + ended, group.count - ended});
}

static void make_nodes(struct arena *arena, struct arena *work, struct trie *trie,
                       const struct strings *list)
{
    struct builder b = {
        .work = work,
        .trie = trie,
        .strings = list->strings,
        .spare = NEW(work, struct string, list->count),
        /* Every node ends a string or has two children. */
        .nodes = {NEW(arena, struct trie_node, 2 * list->count + 1), 1, 0},
        .first_ended = NEW(work, uint32_t, 2 * list->count + 1),
        .next_equal = NEW(arena, uint32_t, list->count),
    };
    if (list->count > 0)
        PUSH(work, b.groups, (struct group){.count = list->count});
    while (b.groups.count > 0)
        make_node(&b, b.groups.items[--b.groups.count]);
    trie->nodes = b.nodes.items;
    trie->children = KEEP(arena, b.children);
    trie->first_ended = emtb_arena_copy(arena, b.first_ended, b.nodes.count, sizeof(uint32_t));
    trie->next_equal = b.next_equal;
    if (list->rules)
        trie->rules = emtb_arena_copy(arena, list->rules, list->count, sizeof *list->rules);
}

const struct trie *emtb_trie(struct arena *arena, struct arena *work, struct strings *list,
                             const emtb_options *options, uint8_t terminator)
{
    struct trie *trie = NEW(arena, struct trie, 1);
    const unsigned flags = options->flags;
    const bool utf8 = !(flags & EMTB_BYTES);
    for (size_t byte = 0; byte < 256; byte++)
        trie->folded[byte] =
            (uint8_t)(list->caseless && byte <= MAX_ASCII ? emtb_fold((uint32_t)byte) : byte);
    trie->folds_utf8 = list->caseless && utf8;
    trie->before = list->before;
    trie->after = list->after;
    const struct tree no_sets = {.utf8 = utf8, .words = emtb_dialect_words(options)};
    trie->symbols = emtb_symbols(arena, &no_sets,
                                 tells_apart(list->before, SIDE_WORD, SIDE_OTHER) ||
                                     tells_apart(list->after, SIDE_WORD, SIDE_OTHER));
    size_t counts[256] = {0};
    copy_strings(arena, trie, list, counts);
    rank_bytes(trie, counts);
    make_nodes(arena, work, trie, list);

    const bool has_empty = trie->nodes[0].ends_string && trie->nodes[0].label_length == 0;
    const bool needs_lines = has_empty || counts[terminator] > 0 ||
                             (counts['\r'] > 0 && (flags & EMTB_CRLF) && !list->cr) ||
                             tells_apart(list->before, SIDE_EDGE, SIDE_OTHER) ||
                             tells_apart(list->after, SIDE_EDGE, SIDE_OTHER);
    if (!needs_lines && list->count > 0 && !(flags & EMTB_NO_FILTERS))
        trie->filter = emtb_prefix_filter(arena, work, list, utf8);
    return trie;
}
