#include "emtbgrep/input/bus_error.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdint.h>
#include <sys/mman.h>

static _Thread_local sigjmp_buf *volatile escape;
static _Thread_local struct patched_mapping *volatile to_patch;

static bool patch(struct patched_mapping *mapping, const void *address)
{
    size_t offset = (uintptr_t)address - (uintptr_t)mapping->bytes;
    if (offset >= mapping->size)
        return false;
    offset -= offset % mapping->page_size;
    mapping->patched = true;
    return mmap(mapping->bytes + offset, mapping->size - offset, PROT_READ | PROT_WRITE,
                MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED;
}

static void on_bus_error(int number, siginfo_t *information, void *context)
{
    (void)context;
    if (escape)
        siglongjmp(*escape, 1);
    if (to_patch && patch(to_patch, information->si_addr))
        return;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* The mask is inherited from whoever started the program, and a fault that is blocked kills. */
static void catch_bus_errors(void)
{
    static _Thread_local bool catching;
    if (catching)
        return;
    catching = true;
    const struct sigaction action = {.sa_sigaction = on_bus_error,
                                     .sa_flags = SA_SIGINFO | SA_NODEFER};
    (void)sigaction(SIGBUS, &action, NULL);
    sigset_t signals;
    (void)sigemptyset(&signals);
    (void)sigaddset(&signals, SIGBUS);
    (void)pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
}

bool run_until_bus_error(void (*work)(void *), void *context)
{
    catch_bus_errors();
    sigjmp_buf here;
    if (sigsetjmp(here, 0) != 0) {
        escape = NULL;
        return false;
    }
    escape = &here;
    work(context);
    escape = NULL;
    return true;
}

void patch_at_bus_error(struct patched_mapping *mapping)
{
    catch_bus_errors();
    to_patch = mapping;
}
