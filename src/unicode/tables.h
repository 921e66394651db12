/* What tables.awk draws from the Unicode Character Database. No table holds a pointer, so loading
 * the library relocates nothing and touches none of their pages. */
#ifndef EMTB_UNICODE_TABLES_H
#define EMTB_UNICODE_TABLES_H

#include "unicode/classes.h"

/* A run is a first code point above RUN_VALUE_BITS of value, which holds until the next run. */
enum {
    RUN_VALUE_BITS = 11,
    RUN_VALUE_MASK = (1 << RUN_VALUE_BITS) - 1
};

/* The value of a trait run: the number of a general category, and these bits. */
enum {
    CATEGORY_MASK = 31,
    TRAIT_ALPHA = 1 << 5,
    TRAIT_UPPER = 1 << 6,
    TRAIT_LOWER = 1 << 7,
    TRAIT_SPACE = 1 << 8,
    TRAIT_BLANK = 1 << 9,
    TRAIT_XDIGIT = 1 << 10
};

/* Sets of general categories, with a bit for each number. */
enum {
    CATEGORIES_ALL = (1 << 30) - 1,
    CATEGORIES_CONTROL = 7,                    /* Cc, Zl and Zp */
    CATEGORIES_PRINTED = CATEGORIES_ALL & ~31, /* not those, Cn or Cs */
    CATEGORIES_DECIMAL = 1 << 5                /* Nd */
};

/* Every step-th code point from first to first + span folds to itself plus shift. */
struct folding {
    uint32_t first;
    uint16_t span;
    uint16_t step;
    int32_t shift;
};

struct class_name {
    char name[26];
    class_id id;
};

/* Characters that a script shares with others. It counts from FIRST_SCRIPT_CLASS. */
struct extension {
    uint32_t first;
    uint16_t span;
    uint16_t script;
};

extern const uint32_t emtb_trait_runs[];
extern const size_t emtb_trait_runs_count;

/* Values count from FIRST_SCRIPT_CLASS. */
extern const uint32_t emtb_script_runs[];
extern const size_t emtb_script_runs_count;

extern const struct extension emtb_extensions[];
extern const size_t emtb_extensions_count;

/* Values are indexes of emtb_binary_sets, which have a bit for each class from FIRST_BINARY_CLASS
 * on. */
extern const uint32_t emtb_binary_runs[];
extern const size_t emtb_binary_runs_count;
extern const uint64_t emtb_binary_sets[];
extern const size_t emtb_binary_sets_count;

extern const struct interval emtb_gnu_words[];
extern const size_t emtb_gnu_words_count;
extern const struct interval emtb_unicode_words[];
extern const size_t emtb_unicode_words_count;

/* Sorted, and none overlaps another. */
extern const struct folding emtb_foldings[];
extern const size_t emtb_foldings_count;

/* The set of categories in each class from FIRST_CATEGORY_CLASS on. */
extern const uint32_t emtb_category_groups[];
extern const size_t emtb_category_groups_count;

/* Sorted, in lower case and without underscores. */
extern const struct class_name emtb_property_names[];
extern const size_t emtb_property_names_count;

#endif
