/* A growing string of bytes, empty when zeroed. Running out of memory aborts. */
#ifndef EMTB_TESTS_SUPPORT_TEXT_H
#define EMTB_TESTS_SUPPORT_TEXT_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

struct text {
    char *bytes; /* followed by a NUL, once anything has been done to it */
    size_t length;
    size_t capacity;
};

void text_add_bytes(struct text *text, const char *bytes, size_t length);
void text_add(struct text *text, const char *string);
void text_add_repeated(struct text *text, const char *string, size_t times);
void text_add_format(struct text *text, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Removes up to count bytes, from start on. */
void text_remove(struct text *text, size_t start, size_t count);
void text_clear(struct text *text);
void text_free(struct text *text);

/* Prints the bytes as a C string literal, with long runs written as "ab"*100. */
void print_quoted(FILE *file, const char *bytes, size_t length);

/* Like realloc, but it never returns NULL. */
void *must_reallocate(void *memory, size_t size) __attribute__((returns_nonnull));

#endif
