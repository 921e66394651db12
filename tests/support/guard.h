/* Memory between two unreadable pages, so that a read outside a text faults in any build. */
#ifndef EMTB_TESTS_SUPPORT_GUARD_H
#define EMTB_TESTS_SUPPORT_GUARD_H

#include <stddef.h>

/* Empty when zeroed. */
struct guard {
    char *start;
    size_t size;
};

/* These return a copy that touches one of the pages, valid until the next call. */
const char *guard_end(struct guard *guard, const char *bytes, size_t length);
const char *guard_start(struct guard *guard, const char *bytes, size_t length);
void guard_free(struct guard *guard);

#endif
