/* The sets of characters that have names: POSIX classes, general categories and scripts. */
#ifndef EMTB_UNICODE_CLASSES_H
#define EMTB_UNICODE_CLASSES_H

#include "unicode/charset.h"

typedef uint8_t class_id;

enum {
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
    CLASS_WORD,
    CLASS_ANY, /* the first of those that \p names */
    FIRST_CATEGORY_CLASS,
    FIRST_SCRIPT_CLASS = FIRST_CATEGORY_CLASS + 38,
    CLASS_LIMIT = 256
};

/* Looks up the name in [:name:]. */
bool emtb_find_posix_class(const char *name, size_t length, class_id *id);

/* Looks up the name in \p{name}: a general category or a script, short or long, perhaps after
 * "gc=" or "sc=". Case, spaces, hyphens and underscores do not count. */
bool emtb_find_property(const char *name, size_t length, class_id *id);

/* Replaces the builder's set with the class; in byte mode, with its ASCII members. */
void emtb_charset_load_class(struct charset_builder *builder, class_id id, bool utf8);

#endif
