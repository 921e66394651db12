#include "emtbgrep/decompress/libraries.h"

#if defined HAVE_LIBARCHIVE || defined HAVE_ISAL || defined HAVE_ZLIB

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static bool find_functions(const struct library *library)
{
    void *handle = dlopen(library->file, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; handle && library->functions[i]; i++) {
        void *function = dlsym(handle, library->functions[i]);
        if (!function)
            return false;
        memcpy((char *)library->pointers + i * sizeof function, &function, sizeof function);
    }
    return handle;
}

bool library_load(struct library *library)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    (void)pthread_mutex_lock(&lock);
    if (library->state == LIBRARY_UNTRIED)
        library->state = find_functions(library) ? LIBRARY_LOADED : LIBRARY_MISSING;
    bool loaded = library->state == LIBRARY_LOADED;
    (void)pthread_mutex_unlock(&lock);
    return loaded;
}

#endif
