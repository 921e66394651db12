/* <err.h> and a few more functions from BSD: libc's, or else libbsd's, or else those of bsd.c. */
#ifndef EMTB_SYSTEM_BSD_H
#define EMTB_SYSTEM_BSD_H

#include <err.h>
#include <stdlib.h>

#ifdef HAVE_LIBBSD
#include <bsd/err.h>
#include <bsd/stdlib.h>
#endif

/* Ours have other names for the linker, so that they never stand in for a library's own. */

#ifndef HAVE_STRTONUM
#define strtonum fallback_strtonum
long long strtonum(const char *text, long long least, long long most, const char **complaint);
#endif

#ifndef HAVE_REALLOCARRAY
#define reallocarray fallback_reallocarray
void *reallocarray(void *memory, size_t count, size_t size);
#endif

#ifndef HAVE_WARNC
#define warnc fallback_warnc
#define errc fallback_errc
void warnc(int error, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void errc(int status, int error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#endif

#ifndef HAVE_GETPROGNAME
#define setprogname fallback_setprogname
#define getprogname fallback_getprogname
void setprogname(const char *path);
/* Call setprogname first. */
const char *getprogname(void);
#endif

#endif
