#include "emtbgrep/walk/batch.h"

#include <stdlib.h>
#include <string.h>

#include "cli/exit.h"

void batch_start(struct batch *batch)
{
    batch->directory = NULL;
    batch->last_name = NULL;
    batch->count = batch->names_length = 0;
}

static const char *copy_name(struct batch *batch, const char *name)
{
    size_t size = strlen(name) + 1;
    if (size > sizeof batch->names - batch->names_length)
        return batch->last_name = cli_allocated(strdup(name));
    char *copy = memcpy(batch->names + batch->names_length, name, size);
    batch->names_length += size;
    return copy;
}

void batch_add(struct batch *batch, struct directory *directory, struct entry entry)
{
    if (directory && batch->count == 0)
        batch->directory = directory_share(directory);
    if (directory)
        entry.name = copy_name(batch, entry.name);
    batch->entries[batch->count++] = entry;
}

bool batch_is_full(const struct batch *batch)
{
    return batch->count == BATCH_ENTRIES || batch->last_name;
}

void batch_release(struct batch *batch)
{
    directory_release(batch->directory);
    free(batch->last_name);
}
