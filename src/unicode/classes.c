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

static bool is_either(const struct class_name *property, const char *brief, const char *full)
{
    return strcmp(property->name, brief) == 0 || strcmp(property->name, full) == 0;
}

bool emtb_find_property(const char *name, size_t length, bool extending, class_id *id)
{
    size_t prefix = length;
    while (prefix > 0 && name[prefix - 1] != '=' && name[prefix - 1] != ':')
        prefix--;
    const struct class_name key = simplify(name + prefix, length - prefix);
    const struct class_name *found =
        bsearch(&key, emtb_property_names, emtb_property_names_count, sizeof key, compare_names);
    if (!found)
        return false;
    *id = found->id;
    const struct class_name property = simplify(name, prefix ? prefix - 1 : 0);
    if (*id >= FIRST_BINARY_CLASS)
        return prefix == 0;
    if (*id < FIRST_SCRIPT_CLASS)
        return prefix == 0 || is_either(&property, "gc", "generalcategory");
    if (prefix ? !is_either(&property, "scx", "scriptextensions") : !extending)
        return prefix == 0 || is_either(&property, "sc", "script");
    *id = (class_id)(*id - FIRST_SCRIPT_CLASS + FIRST_EXTENDED_SCRIPT_CLASS);
    return true;
}

struct charset emtb_word_characters(bool utf8)
{
    size_t count = utf8 ? emtb_gnu_words_count : 0;
    while (!utf8 && emtb_gnu_words[count].last <= MAX_ASCII)
        count++;
    return (struct charset){emtb_gnu_words, count};
}

struct charset emtb_unicode_word_characters(void)
{
    return (struct charset){emtb_unicode_words, emtb_unicode_words_count};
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
    if (id >= FIRST_BINARY_CLASS)
        return emtb_binary_sets[run & RUN_VALUE_MASK] >> (id - FIRST_BINARY_CLASS) & 1;
    if (id >= FIRST_SCRIPT_CLASS)
        return (run & RUN_VALUE_MASK) + FIRST_SCRIPT_CLASS == id;
    const struct selection selection = selection_of(id);
    return ((selection.categories >> (run & CATEGORY_MASK) & 1) || (run & selection.traits)) &&
           !(run & selection.excluded);
}

static void add_runs(struct charset_builder *builder, const uint32_t *runs, size_t count,
                     class_id id, uint32_t top)
{
    for (size_t i = 0; i < count && runs[i] >> RUN_VALUE_BITS <= top; i++)
        if (run_is_in_class(runs[i], id))
            emtb_charset_add_interval(builder, runs[i] >> RUN_VALUE_BITS,
                                      i + 1 < count ? (runs[i + 1] >> RUN_VALUE_BITS) - 1 : top);
}

static void add_extended_script(struct charset_builder *builder, unsigned script, uint32_t top)
{
    add_runs(builder, emtb_script_runs, emtb_script_runs_count,
             (class_id)(FIRST_SCRIPT_CLASS + script), top);
    for (size_t i = 0; i < emtb_extensions_count; i++) {
        const struct extension extension = emtb_extensions[i];
        if (extension.script == script)
            emtb_charset_add_interval(builder, extension.first, extension.first + extension.span);
    }
}

void emtb_charset_load_class(struct charset_builder *builder, class_id id, bool utf8)
{
    const uint32_t top = utf8 ? MAX_CODE_POINT : MAX_ASCII;
    emtb_charset_clear(builder);
    if (id >= FIRST_BINARY_CLASS)
        add_runs(builder, emtb_binary_runs, emtb_binary_runs_count, id, top);
    else if (id >= FIRST_EXTENDED_SCRIPT_CLASS)
        add_extended_script(builder, id - (unsigned)FIRST_EXTENDED_SCRIPT_CLASS, top);
    else if (id >= FIRST_SCRIPT_CLASS)
        add_runs(builder, emtb_script_runs, emtb_script_runs_count, id, top);
    else if (id == CLASS_UNICODE_WORD && utf8)
        emtb_charset_add(builder, emtb_unicode_word_characters());
    else if (id == CLASS_UNICODE_WORD || id == CLASS_GNU_WORD)
        emtb_charset_add(builder, emtb_word_characters(utf8));
    else
        add_runs(builder, emtb_trait_runs, emtb_trait_runs_count, id, top);
    emtb_charset_drop_above(builder, top);
}

bool emtb_is_capital(uint32_t code)
{
    if (code <= MAX_ASCII)
        return code >= 'A' && code <= 'Z';
    const uint32_t *run = emtb_trait_runs;
    for (size_t count = emtb_trait_runs_count; count > 1; count -= count / 2)
        if (run[count / 2] >> RUN_VALUE_BITS <= code)
            run += count / 2;
    return *run & TRAIT_UPPER;
}
