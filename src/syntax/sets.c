#include "syntax/sets.h"

#include "base/bits.h"
#include "syntax/nodes.h"

struct set_maker emtb_set_maker(struct arena *arena, struct tree *tree)
{
    return (struct set_maker){.tree = tree, .characters.arena = arena, .class.arena = arena};
}

void emtb_note_interval(struct set_maker *maker, uint32_t first, uint32_t last)
{
    maker->tree->names_non_ascii |= last > MAX_ASCII;
    maker->tree->names_cr |= first == '\r' || last == '\r';
    emtb_charset_add_interval(&maker->characters, first, last);
}

void emtb_note_member(struct set_maker *maker, struct member member)
{
    if (member.kind == MEMBER_CHARACTER)
        emtb_note_interval(maker, member.code, member.code);
    else
        bit_set(maker->classes[member.kind == MEMBER_NEGATED_CLASS], member.id);
}

/* Case is closed before negating, so that (?i)\P{Lu} is (?i)[^\p{Lu}]. As in GNU grep, the only
 * POSIX classes to heed case are [:upper:] and [:lower:], which become [:alpha:]. */
static void add_class(struct set_maker *maker, class_id id, bool negated, bool caseless)
{
    const bool utf8 = maker->tree->utf8;
    if (caseless && (id == CLASS_UPPER || id == CLASS_LOWER))
        id = CLASS_ALPHA;
    emtb_charset_load_class(&maker->class, id, utf8);
    if (caseless && id >= FIRST_CATEGORY_CLASS)
        emtb_charset_close_case(&maker->class, utf8);
    if (negated)
        emtb_charset_complement(&maker->class, utf8);
    emtb_charset_add(&maker->characters, emtb_charset_built(&maker->class));
}

static struct charset work_out(struct set_maker *maker, bool negated, bool caseless)
{
    if (caseless)
        emtb_charset_close_case(&maker->characters, maker->tree->utf8);
    for (size_t side = 0; side < COUNT_OF(maker->classes); side++)
        for (size_t word = 0; word < COUNT_OF(maker->classes[side]); word++)
            for (uint64_t left = maker->classes[side][word]; left; left &= left - 1)
                add_class(maker, (class_id)(word * 64 + lowest_bit(left)), side == 1, caseless);
    if (negated)
        emtb_charset_complement(&maker->characters, maker->tree->utf8);
    return emtb_charset_built(&maker->characters);
}

uint32_t emtb_make_set(struct set_maker *maker, const struct cursor *cursor, size_t start,
                       bool negated, bool caseless)
{
    struct arena *arena = maker->characters.arena;
    struct dictionary *spellings = &maker->spellings[caseless];
    const char *spelling = cursor->text + start;
    uint32_t set = 0;
    if (!emtb_dictionary_find(spellings, spelling, cursor->at - start, &set)) {
        set = emtb_intern_set(arena, maker->tree, work_out(maker, negated, caseless));
        emtb_dictionary_add(arena, spellings, spelling, cursor->at - start, set);
    }
    emtb_charset_clear(&maker->characters);
    memset(maker->classes, 0, sizeof maker->classes);
    return set;
}

uint32_t emtb_make_set_of(struct set_maker *maker, const struct cursor *cursor, size_t start,
                          struct member member, bool caseless)
{
    const bool is_ascii = member.kind == MEMBER_CHARACTER && member.code <= MAX_ASCII;
    if (is_ascii && maker->ascii[caseless][member.code])
        return maker->ascii[caseless][member.code] - 1;
    emtb_note_member(maker, member);
    const uint32_t set = emtb_make_set(maker, cursor, start, false, caseless);
    if (is_ascii)
        maker->ascii[caseless][member.code] = set + 1;
    return set;
}
