/* The sets of characters that have names: POSIX classes, general categories, scripts and binary
 * properties. */
#ifndef EMTB_UNICODE_CLASSES_H
#define EMTB_UNICODE_CLASSES_H

#include "unicode/charset.h"

typedef uint16_t class_id;

enum {
    /* As the GNU C library has them. */
    CLASS_ALNUM,
    CLASS_ALPHA,
    CLASS_BLANK,
    CLASS_CNTRL,
    CLASS_DIGIT,
    CLASS_GRAPH,
    CLASS_LOWER,
    CLASS_PRINT,
    CLASS_PUNCT,
    CLASS_SPACE,
    CLASS_UPPER,
    CLASS_XDIGIT,
    POSIX_CLASS_COUNT,
    CLASS_GNU_WORD = POSIX_CLASS_COUNT,
    CLASS_UNICODE_WORD,
    CLASS_ANY, /* the first of those that \p names */
    FIRST_CATEGORY_CLASS,
    FIRST_SCRIPT_CLASS = FIRST_CATEGORY_CLASS + 38,
    /* The scripts again, each with the characters that it shares with others. */
    FIRST_EXTENDED_SCRIPT_CLASS = 256,
    /* The first of these are the POSIX classes again, as PCRE2 extends them to Unicode. */
    FIRST_BINARY_CLASS = 448,
    CLASS_HORIZONTAL = FIRST_BINARY_CLASS + CLASS_BLANK,
    CLASS_VERTICAL = FIRST_BINARY_CLASS + POSIX_CLASS_COUNT,
    CLASS_ASCII,
    CLASS_LIMIT = 512
};

/* Looks up the name in [:name:]. */
bool emtb_find_posix_class(const char *name, size_t length, class_id *id);

/* Looks up the name in \p{name}: a general category, a script or a binary property, short or long,
 * perhaps after "gc=", "sc=" or "scx=". Case, spaces, hyphens and underscores do not count. If
 * extending, a script with no such prefix takes its extensions. */
bool emtb_find_property(const char *name, size_t length, bool extending, class_id *id);

/* Replaces the builder's set with the class; in byte mode, with its ASCII members. */
void emtb_charset_load_class(struct charset_builder *builder, class_id id, bool utf8);

bool emtb_is_capital(uint32_t code);

#endif
