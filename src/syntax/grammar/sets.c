#include "syntax/grammar/sets.h"

#include "base/bits.h"
#include "syntax/nodes.h"

struct set_maker emtb_set_maker(struct arena *arena, struct tree *tree, bool valid_only)
{
    return (struct set_maker){
        .tree = tree,
        .last = tree->utf8 && valid_only ? MAX_CODE_POINT : last_character(tree->utf8),
        .characters.arena = arena,
        .class.arena = arena,
    };
}

/* Returns whether the byte completes a byte-order mark. */
static bool note_byte(struct set_maker *maker, uint32_t byte)
{
    const uint32_t bytes = maker->last_bytes = (maker->last_bytes << 8 | byte) & 0xFFFFFF;
    return bytes == 0xEFBBBF || (bytes & 0xFFFF) == 0xFEFF || (bytes & 0xFFFF) == 0xFFFE;
}

static void note_named(struct set_maker *maker, uint32_t code)
{
    struct tree *tree = maker->tree;
    tree->names_non_ascii |= code > MAX_ASCII;
    tree->names_cr |= code == '\r';
    tree->names_bom |= tree->utf8 ? code == BYTE_ORDER_MARK : note_byte(maker, code);
    maker->names_any = true;
    maker->names_capital |= (tree->utf8 || code <= MAX_ASCII) && emtb_is_capital(code);
}

void emtb_note_interval(struct set_maker *maker, uint32_t first, uint32_t last)
{
    note_named(maker, first);
    if (last != first)
        note_named(maker, last);
    emtb_charset_add_interval(&maker->characters, first, last);
}

void emtb_note_member(struct set_maker *maker, struct member member)
{
    if (member.kind == MEMBER_CHARACTER)
        emtb_note_interval(maker, member.code, member.code);
    else
        bit_set(maker->classes[member.kind == MEMBER_NEGATED_CLASS], member.id);
}

/* PCRE2 lets case change no property, and gives a byte the properties that it has in Latin-1. */
static void load_as_perl(struct charset_builder *class, class_id id, bool utf8)
{
    if (utf8 && id < POSIX_CLASS_COUNT)
        id = (class_id)(FIRST_BINARY_CLASS + id);
    emtb_charset_load_class(class, id, utf8 || id >= CLASS_ANY);
    emtb_charset_drop_above(class, last_character(utf8));
}

/* Case is closed before negating, so that (?i)\P{Lu} is (?i)[^\p{Lu}]. As in GNU grep, the only
 * POSIX classes to heed case are [:upper:] and [:lower:], which become [:alpha:]. */
static void add_class(struct set_maker *maker, const struct cursor *cursor, class_id id,
                      bool negated)
{
    const bool caseless = cursor->modes & MODE_CASELESS;
    if (caseless && (id == CLASS_UPPER || id == CLASS_LOWER))
        id = CLASS_ALPHA;
    if (is_perl(cursor)) {
        load_as_perl(&maker->class, id, cursor->utf8);
    } else {
        emtb_charset_load_class(&maker->class, id, cursor->utf8);
        if (caseless && id >= FIRST_CATEGORY_CLASS && id != CLASS_ASCII)
            emtb_charset_close_case(&maker->class, cursor->utf8);
    }
    if (negated)
        emtb_charset_complement(&maker->class, cursor->utf8);
    emtb_charset_add(&maker->characters, emtb_charset_built(&maker->class));
}

static uint32_t work_out(struct set_maker *maker, const struct cursor *cursor, bool negated)
{
    struct charset_builder *characters = &maker->characters;
    if (cursor->modes & MODE_CASELESS)
        emtb_charset_close_case(characters, cursor->utf8);
    for (size_t side = 0; side < COUNT_OF(maker->classes); side++)
        for (size_t word = 0; word < COUNT_OF(maker->classes[side]); word++)
            for (uint64_t left = maker->classes[side][word]; left; left &= left - 1)
                add_class(maker, cursor, (class_id)(word * 64 + lowest_bit(left)), side == 1);
    if (negated)
        emtb_charset_complement(characters, cursor->utf8);
    emtb_charset_drop_above(characters, maker->last);
    return emtb_intern_set(characters->arena, maker->tree, emtb_charset_built(characters));
}

uint32_t emtb_make_set(struct set_maker *maker, const struct cursor *cursor, size_t start,
                       bool negated)
{
    struct dictionary *spellings = &maker->spellings[(cursor->modes & MODE_CASELESS) != 0]
                                                    [(cursor->modes & MODE_SPACED_BRACKETS) != 0];
    const char *spelling = cursor->text + start;
    uint32_t set = 0;
    if (!emtb_dictionary_find(spellings, spelling, cursor->at - start, &set)) {
        set = work_out(maker, cursor, negated);
        emtb_dictionary_add(maker->characters.arena, spellings, spelling, cursor->at - start, set);
    }
    emtb_charset_clear(&maker->characters);
    memset(maker->classes, 0, sizeof maker->classes);
    return set;
}

uint32_t emtb_make_set_of(struct set_maker *maker, const struct cursor *cursor, size_t start,
                          struct member member)
{
    const bool is_ascii = member.kind == MEMBER_CHARACTER && member.code <= MAX_ASCII;
    uint32_t *known = maker->ascii[(cursor->modes & MODE_CASELESS) != 0];
    if (is_ascii && known[member.code]) {
        maker->last_bytes = 0;
        return known[member.code] - 1;
    }
    emtb_note_member(maker, member);
    const uint32_t set = emtb_make_set(maker, cursor, start, false);
    if (is_ascii)
        known[member.code] = set + 1;
    return set;
}
