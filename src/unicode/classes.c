#include "unicode/classes.h"

#include <stdlib.h>
#include <string.h>

#include "unicode/tables.h"

/* The characters that have one of the categories or traits, and none of the excluded traits. */
struct selection {
    uint32_t categories;
    uint32_t traits;
    uint32_t excluded;
};

static const struct {
    char name[8];
    struct selection selection;
} posix_classes[] = {
    [CLASS_ALNUM] = {"alnum", {CATEGORIES_DECIMAL, TRAIT_ALPHA, 0}},
    [CLASS_ALPHA] = {"alpha", {0, TRAIT_ALPHA, 0}},
    [CLASS_BLANK] = {"blank", {0, TRAIT_BLANK, 0}},
    [CLASS_CNTRL] = {"cntrl", {CATEGORIES_CONTROL, 0, 0}},
    [CLASS_DIGIT] = {"digit", {CATEGORIES_DECIMAL, 0, TRAIT_ALPHA}},
    [CLASS_GRAPH] = {"graph", {CATEGORIES_PRINTED, 0, TRAIT_SPACE}},
    [CLASS_LOWER] = {"lower", {0, TRAIT_LOWER, 0}},
    [CLASS_PRINT] = {"print", {CATEGORIES_PRINTED, 0, 0}},
    [CLASS_PUNCT] = {"punct",
                     {CATEGORIES_PRINTED & ~CATEGORIES_DECIMAL, 0, TRAIT_ALPHA | TRAIT_SPACE}},
    [CLASS_SPACE] = {"space", {0, TRAIT_SPACE, 0}},
    [CLASS_UPPER] = {"upper", {0, TRAIT_UPPER, 0}},
    [CLASS_XDIGIT] = {"xdigit", {0, TRAIT_XDIGIT, 0}},
};

bool emtb_find_posix_class(const char *name, size_t length, class_id *id)
{
    for (size_t i = 0; i < COUNT_OF(posix_classes); i++) {
        const char *known = posix_classes[i].name;
        if (strlen(known) == length && memcmp(known, name, length) == 0) {
            *id = (class_id)i;
            return true;
        }
    }
    return false;
}

/* Spells a name as the table does. One that cannot be in the table comes out empty. */
static struct class_name simplify(const char *name, size_t length)
{
    struct class_name simple = {0};
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = (uint8_t)name[i];
        if (byte == ' ' || byte == '-' || byte == '_')
            continue;
        if (byte == 0 || byte > MAX_ASCII || kept + 1 == sizeof simple.name)
            return (struct class_name){0};
        simple.name[kept++] = (char)emtb_fold(byte);
    }
    return simple;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct class_name *)a)->name, ((const struct class_name *)b)->name);
}

static bool is_value_of(const char *property, class_id id)
{
    if (id >= FIRST_SCRIPT_CLASS)
        return strcmp(property, "sc") == 0 || strcmp(property, "script") == 0;
    return strcmp(property, "gc") == 0 || strcmp(property, "generalcategory") == 0;
}

bool emtb_find_property(const char *name, size_t length, class_id *id)
{
    const char *equals = memchr(name, '=', length);
    const size_t prefix = equals ? (size_t)(equals - name) + 1 : 0;
    const struct class_name key = simplify(name + prefix, length - prefix);
    const struct class_name *found =
        bsearch(&key, emtb_property_names, emtb_property_names_count, sizeof key, compare_names);
    if (!found)
        return false;
    *id = found->id;
    if (!equals)
        return true;
    const struct class_name property = simplify(name, prefix - 1);
    return is_value_of(property.name, found->id);
}

struct charset emtb_word_characters(bool utf8)
{
    size_t count = utf8 ? emtb_word_intervals_count : 0;
    while (!utf8 && emtb_word_intervals[count].last <= MAX_ASCII)
        count++;
    return (struct charset){emtb_word_intervals, count};
}

static struct selection selection_of(class_id id)
{
    if (id < COUNT_OF(posix_classes))
        return posix_classes[id].selection;
    if (id == CLASS_ANY)
        return (struct selection){CATEGORIES_ALL, 0, 0};
    return (struct selection){emtb_category_groups[id - FIRST_CATEGORY_CLASS], 0, 0};
}

static bool run_is_in_class(uint32_t run, class_id id)
{
    if (id >= FIRST_SCRIPT_CLASS)
        return (run & RUN_VALUE_MASK) + FIRST_SCRIPT_CLASS == id;
    const struct selection selection = selection_of(id);
    return ((selection.categories >> (run & CATEGORY_MASK) & 1) || (run & selection.traits)) &&
           !(run & selection.excluded);
}

void emtb_charset_load_class(struct charset_builder *builder, class_id id, bool utf8)
{
    emtb_charset_clear(builder);
    if (id == CLASS_WORD) {
        emtb_charset_add(builder, emtb_word_characters(utf8));
        return;
    }
    const bool is_script = id >= FIRST_SCRIPT_CLASS;
    const uint32_t *runs = is_script ? emtb_script_runs : emtb_trait_runs;
    const size_t count = is_script ? emtb_script_runs_count : emtb_trait_runs_count;
    const uint32_t top = utf8 ? MAX_CODE_POINT : MAX_ASCII;
    for (size_t i = 0; i < count && runs[i] >> RUN_VALUE_BITS <= top; i++) {
        if (!run_is_in_class(runs[i], id))
            continue;
        const uint32_t last = i + 1 < count ? (runs[i + 1] >> RUN_VALUE_BITS) - 1 : top;
        emtb_charset_add_interval(builder, runs[i] >> RUN_VALUE_BITS, last < top ? last : top);
    }
}
