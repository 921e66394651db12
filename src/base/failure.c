#include "base/failure.h"

#include <stdarg.h>
#include <stdio.h>

emtb_status emtb_attempt(struct failure *failure, void (*job)(void *), void *context)
{
    failure->error = (emtb_error){.status = EMTB_OK};
    if (setjmp(failure->exit) == 0)
        job(context);
    return failure->error.status;
}

void emtb_fail(struct failure *failure, emtb_status status, size_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure->error.message, sizeof failure->error.message, format, arguments);
    va_end(arguments);
    failure->error.status = status;
    failure->error.offset = offset;
    longjmp(failure->exit, 1);
}

const char *emtb_status_message(emtb_status status)
{
    switch (status) {
    case EMTB_OK:
        return "success";
    case EMTB_NO_MATCH:
        return "no match";
    case EMTB_STOPPED:
        return "stopped by the visitor";
    case EMTB_ERROR_SYNTAX:
        return "malformed pattern";
    case EMTB_ERROR_UNSUPPORTED:
        return "not supported";
    case EMTB_ERROR_LIMIT:
        return "a limit was exceeded";
    case EMTB_ERROR_MEMORY:
        return "out of memory";
    case EMTB_ERROR_ARGUMENT:
        return "invalid argument";
    }
    return "unknown status";
}
