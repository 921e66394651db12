/* Classes and folding, against the Unicode database and the C library. */
#include <criterion/criterion.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

#include "unicode/classes.h"

#define DATABASE "/usr/share/unicode/"

static struct failure failure;
static struct arena arena = {.failure = &failure, .limit = SIZE_MAX};

static void free_arena(void)
{
    emtb_arena_free(&arena);
}

TestSuite(properties, .fini = free_arena);

static struct charset class_set(class_id id, bool utf8)
{
    struct charset_builder builder = {.arena = &arena};
    emtb_charset_load_class(&builder, id, utf8);
    return emtb_charset_built(&builder);
}

static int property_id(const char *name)
{
    class_id id = 0;
    return emtb_find_property(name, strlen(name), false, &id) ? id : -1;
}

static size_t size_of(struct charset set)
{
    size_t size = 0;
    for (size_t i = 0; i < set.count; i++)
        size += set.intervals[i].last - set.intervals[i].first + 1;
    return size;
}

static size_t property_size(const char *name)
{
    cr_assert_geq(property_id(name), 0, "%s", name);
    return size_of(class_set(property_id(name), true));
}

/* Skips the test unless the file is here, and of the tables' version. */
static FILE *open_database(const char *path)
{
    char line[64];
    FILE *file = fopen(path, "r");
    if (file && fgets(line, sizeof line, file) && strstr(line, "-15.0.0.txt"))
        return file;
    if (file)
        fclose(file);
    cr_skip_test("needs %s of Unicode 15.0.0", path);
    return NULL;
}

struct record {
    uint32_t first;
    uint32_t last;
    char value[64];
    uint32_t mapping;
};

/* Closes the file at its end. */
static bool read_record(FILE *file, struct record *record)
{
    char line[512];
    while (fgets(line, sizeof line, file)) {
        char *rest = NULL;
        record->first = strtoul(line, &rest, 16);
        record->last = *rest == '.' ? strtoul(rest + 2, &rest, 16) : record->first;
        int used = 0;
        if (rest > line && sscanf(rest, " ; %63[A-Za-z_]%n", record->value, &used) == 1) {
            record->mapping = strtoul(rest + used + 1, NULL, 16);
            return true;
        }
    }
    fclose(file);
    return false;
}

/* So many of the file's classes are known, and each holds what it lists, and no more. */
static void check_against(const char *path, size_t expected_classes)
{
    struct charset sets[CLASS_LIMIT] = {0};
    size_t sizes[CLASS_LIMIT] = {0};
    FILE *file = open_database(path);
    for (struct record record; read_record(file, &record);) {
        const int id = property_id(record.value);
        if (id < 0)
            continue;
        if (!sizes[id])
            sets[id] = class_set(id, true);
        for (uint32_t code = record.first; code <= record.last; code++)
            sizes[id] += emtb_charset_has(sets[id], code) ? 1 : INVALID_BYTE;
    }
    size_t classes = 0;
    for (size_t id = 0; id < CLASS_LIMIT; id++) {
        classes += sizes[id] > 0;
        cr_assert_eq(sizes[id], size_of(sets[id]), "class %zu", id);
    }
    cr_assert_eq(classes, expected_classes);
}

Test(properties, categories_are_the_database_s)
{
    check_against(DATABASE "extracted/DerivedGeneralCategory.txt", 30);
}

Test(properties, scripts_are_the_database_s)
{
    check_against(DATABASE "Scripts.txt", 163);
}

Test(properties, binary_properties_are_the_database_s)
{
    check_against(DATABASE "PropList.txt", 21);
    check_against(DATABASE "DerivedCoreProperties.txt", 13);
}

Test(properties, a_script_takes_its_extensions_only_when_asked)
{
    const uint32_t prolonged_sound_mark = 0x30FC;
    cr_expect(!emtb_charset_has(class_set(property_id("Katakana"), true), prolonged_sound_mark));
    cr_expect(emtb_charset_has(class_set(property_id("scx=Kana"), true), prolonged_sound_mark));
    class_id id = 0;
    cr_expect(emtb_find_property("Kana", 4, true, &id) && id == property_id("scx:Kana"));
    cr_expect(emtb_find_property("sc=Kana", 7, true, &id) && id == property_id("Kana"));
}

Test(properties, groups_are_the_sums_of_their_categories)
{
    const size_t cased = property_size("Lu") + property_size("Ll") + property_size("Lt");
    cr_assert_eq(property_size("LC"), cased);
    cr_assert_eq(property_size("L"), cased + property_size("Lm") + property_size("Lo"));
    size_t total = 0;
    for (const char *group = "CLMNPSZ"; *group; group++)
        total += property_size((char[]){*group, '\0'});
    cr_assert_eq(total, MAX_CODE_POINT + 1);
    cr_assert_eq(property_size("Any"), total);
}

Test(properties, names_match_loosely)
{
    static const char *const same[][2] = {
        {"Lu", "uppercase letter"},
        {"Lu", "gc=LU"},
        {"Lu", "General_Category = Lu"},
        {"LC", "L&"},
        {"Greek", "Grek"},
        {"Greek", "Script=greek"},
        {"Han", "sc=Hani"},
        {"Old_Italic", "old-italic"},
        {"Inscriptional_Parthian", "Prti"},
    };
    for (size_t i = 0; i < COUNT_OF(same); i++)
        cr_expect(property_id(same[i][0]) >= 0 &&
                      property_id(same[i][0]) == property_id(same[i][1]),
                  "%s", same[i][1]);
    static const char *const unknown[] = {"",          "=",     "Lx",
                                          "gc=Greek",  "sc=Lu", "sc=Emoji",
                                          "blk=Greek", "Gréek", "Inscriptional_Parthians_of_old"};
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        cr_expect_eq(property_id(unknown[i]), -1, "%s", unknown[i]);
}

Test(properties, word_characters_are_alphabetic_or_decimal_or_the_underscore)
{
    struct charset_builder builder = {.arena = &arena};
    FILE *file = open_database(DATABASE "DerivedCoreProperties.txt");
    for (struct record record; read_record(file, &record);)
        if (strcmp(record.value, "Alphabetic") == 0)
            emtb_charset_add_interval(&builder, record.first, record.last);
    emtb_charset_add(&builder, class_set(property_id("Nd"), true));
    emtb_charset_add_interval(&builder, '_', '_');
    /* The parser relies on this changing nothing. */
    emtb_charset_close_case(&builder, true);
    const struct charset expected = emtb_charset_built(&builder);
    const struct charset word = emtb_word_characters(true);
    cr_assert_eq(word.count, expected.count);
    cr_assert_arr_eq(word.intervals, expected.intervals, word.count * sizeof(struct interval));
    cr_assert_eq(size_of(emtb_word_characters(false)), 63);
}

Test(properties, unicode_adds_marks_connectors_and_joiners_to_words)
{
    static const char *const parts[] = {"Alphabetic", "Nd", "M", "Pc", "Join_Control"};
    struct charset_builder builder = {.arena = &arena};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        emtb_charset_add(&builder, class_set(property_id(parts[i]), true));
    emtb_charset_close_case(&builder, true);
    const struct charset expected = emtb_charset_built(&builder);
    const struct charset word = emtb_unicode_word_characters();
    cr_assert_eq(word.count, expected.count);
    cr_assert_arr_eq(word.intervals, expected.intervals, word.count * sizeof(struct interval));
}

/* The C library follows its own version of Unicode, so only long-settled blocks are compared. */
Test(properties, posix_classes_are_the_c_library_s)
{
    static const char *const names[] = {"alnum", "alpha", "blank", "cntrl", "digit", "graph",
                                        "lower", "print", "punct", "space", "upper", "xdigit"};
    static const struct interval settled[] = {{0, 0x2FF},       {0x370, 0x52F},   {0x620, 0x6FF},
                                              {0x1E00, 0x209F}, {0x2100, 0x218F}, {0x3000, 0x30FF}};
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        cr_skip_test("needs the locale C.UTF-8");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        class_id id = 0;
        cr_assert(emtb_find_posix_class(names[i], strlen(names[i]), &id));
        const struct charset wide = class_set(id, true);
        const struct charset narrow = class_set(id, false);
        for (size_t block = 0; block < COUNT_OF(settled); block++) {
            for (uint32_t code = settled[block].first; code <= settled[block].last; code++) {
                const bool expected = iswctype(code, wctype(names[i]));
                if (emtb_charset_has(wide, code) != expected ||
                    emtb_charset_has(narrow, code) != (expected && code <= MAX_ASCII))
                    cr_expect_fail("%s, U+%04X", names[i], code);
            }
        }
    }
}

Test(properties, folding_is_the_database_s)
{
    size_t unexplained = 0;
    for (uint32_t code = 0; code <= INVALID_BYTE; code++)
        unexplained += emtb_fold(code) != code;
    FILE *file = open_database(DATABASE "CaseFolding.txt");
    for (struct record record; read_record(file, &record);) {
        if (record.value[0] == 'C' || record.value[0] == 'S') {
            cr_assert_eq(emtb_fold(record.first), record.mapping, "U+%04X", record.first);
            unexplained--;
        }
    }
    cr_assert_eq(unexplained, 0);
}

Test(properties, closing_a_character_gives_all_that_fold_alike)
{
    uint8_t *alike = NEW(&arena, uint8_t, INVALID_BYTE + 1);
    for (uint32_t code = 0; code <= INVALID_BYTE; code++)
        alike[emtb_fold(code)]++;
    struct charset_builder builder = {.arena = &arena};
    size_t faults = 0;
    for (uint32_t code = 0; code <= INVALID_BYTE; code++) {
        if (alike[emtb_fold(code)] == 1 && code % 101 != 0)
            continue;
        emtb_charset_clear(&builder);
        emtb_charset_add_interval(&builder, code, code);
        emtb_charset_close_case(&builder, true);
        const struct charset set = emtb_charset_built(&builder);
        faults += size_of(set) != alike[emtb_fold(code)];
        for (size_t i = 0; i < set.count; i++)
            for (uint32_t other = set.intervals[i].first; other <= set.intervals[i].last; other++)
                faults += emtb_fold(other) != emtb_fold(code);
    }
    cr_assert_eq(faults, 0);
}
