/* The processor time that Linux's control groups allow this process, as in a container. */
#ifndef EMTB_SYSTEM_CPU_QUOTA_H
#define EMTB_SYSTEM_CPU_QUOTA_H

#include <stddef.h>

/* In cores, rounded up; SIZE_MAX if there is no quota. /proc and /sys are looked for under the
 * root, which is "" except in tests. */
size_t cpu_quota(const char *root);

#endif
