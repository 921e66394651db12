/* The optional libraries. Each is loaded when it is first needed, as loading takes longer than many
 * a search. */
#ifndef EMTBGREP_DECOMPRESS_LIBRARIES_H
#define EMTBGREP_DECOMPRESS_LIBRARIES_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __APPLE__
#define LIBRARY_FILE(name, version) name "." #version ".dylib"
#else
#define LIBRARY_FILE(name, version) name ".so." #version
#endif

/* A library's functions are listed by a macro that applies one of these to each name: the first in
 * a struct of pointers, the second in library.functions. */
#define FUNCTION_POINTER(name) __typeof__(name) *(name);
#define FUNCTION_NAME(name) #name,

enum library_state {
    LIBRARY_UNTRIED,
    LIBRARY_LOADED,
    LIBRARY_MISSING
};

struct library {
    const char *file;
    const char *const *functions; /* up to a NULL */
    void *pointers;               /* the struct to fill in */
    enum library_state state;
};

/* Returns whether the library and all those functions are there. Any thread may call it. */
bool library_load(struct library *library);

#endif
