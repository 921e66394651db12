/* More values of FAULT for emtbgrep-faulty, which imitate other file systems:
 *
 *   kindless      a listing does not tell files from directories
 *   long-names    a name that starts with a digit or f is followed by FAULT_AT of that byte */
#include <stdlib.h>
#include <string.h>

#include "system/listing.h"

struct visitor {
    listing_visitor *visit;
    void *context;
};

static void visit_faultily(void *context, const char *name, enum inode_kind kind)
{
    const struct visitor *real = context;
    const char *fault = getenv("FAULT");
    const char *length = getenv("FAULT_AT");
    real->visit(real->context, name,
                fault && strcmp(fault, "kindless") == 0 ? INODE_UNKNOWN : kind);
    if (!fault || strcmp(fault, "long-names") != 0 || !length || !strchr("123456789f", name[0]))
        return;
    char long_name[4096] = {0};
    memset(long_name, name[0], strtoul(length, NULL, 10) % sizeof long_name);
    real->visit(real->context, long_name, INODE_REGULAR);
}

int __real_listing_read(struct listing *listing, listing_visitor *visit, void *context);
int __wrap_listing_read(struct listing *listing, listing_visitor *visit, void *context);

int __wrap_listing_read(struct listing *listing, listing_visitor *visit, void *context)
{
    return __real_listing_read(listing, visit_faultily, &(struct visitor){visit, context});
}
