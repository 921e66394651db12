/* How a construction gives up. All its memory is in arenas, so a failure at any depth can jump
 * straight back to the entry point, which frees them. */
#ifndef EMTB_BASE_FAILURE_H
#define EMTB_BASE_FAILURE_H

#include <setjmp.h>

#include "emtb.h"

struct failure {
    jmp_buf exit;
    emtb_error error; /* the parser keeps error.index at the pattern that it is reading */
};

/* Runs job(context). Returns EMTB_OK, or the status of the emtb_fail that ended it. */
emtb_status emtb_attempt(struct failure *failure, void (*job)(void *), void *context);

_Noreturn void emtb_fail(struct failure *failure, emtb_status status, size_t offset,
                         const char *format, ...) __attribute__((format(printf, 4, 5)));

#endif
