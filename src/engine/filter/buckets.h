/* Sorts a list's strings into a filter's buckets. A bucket can be probed only as deep as its
 * shortest string, so strings go by length first, and a few short ones do not blunt the rest. */
#ifndef EMTB_ENGINE_FILTER_BUCKETS_H
#define EMTB_ENGINE_FILTER_BUCKETS_H

#include "engine/filter/probes.h"
#include "engine/filter/strings.h"

/* Fills in what a layout's buckets allow, up to MAX_PROBES bytes deep. The strings are not empty,
 * and neighbours begin alike. Returns the bucket of each. */
const uint8_t *emtb_fill_buckets(struct arena *work, const struct strings *list,
                                 struct layout *layout);

#endif
