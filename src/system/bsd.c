#include "system/bsd.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

#ifndef HAVE_STRTONUM
long long strtonum(const char *text, long long least, long long most, const char **complaint)
{
    char *end;
    errno = 0;
    long long number = strtoll(text, &end, 10);
    bool is_number = end > text && !*end;
    *complaint = NULL;
    if (is_number && errno != ERANGE && least <= number && number <= most)
        return number;
    bool is_small = number < least || number == LLONG_MIN;
    *complaint = !is_number ? "invalid" : is_small ? "too small" : "too large";
    errno = is_number ? ERANGE : EINVAL;
    return 0;
}
#endif

#ifndef HAVE_REALLOCARRAY
void *reallocarray(void *memory, size_t count, size_t size)
{
    size_t total;
    if (!__builtin_mul_overflow(count, size, &total))
        return realloc(memory, total);
    errno = ENOMEM;
    return NULL;
}
#endif

#ifndef HAVE_WARNC
void warnc(int error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    errno = error;
    vwarn(format, arguments);
    va_end(arguments);
}

void errc(int status, int error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    errno = error;
    verr(status, format, arguments);
}
#endif

#ifndef HAVE_GETPROGNAME
static const char *program_name;

void setprogname(const char *path)
{
    const char *slash = strrchr(path, '/');
    program_name = slash ? slash + 1 : path;
}

const char *getprogname(void)
{
    return program_name;
}
#endif
