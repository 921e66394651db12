/* Linked into a second copy of emtbgrep, in place of the calls that can fail. FAULT says how:
 *
 *   stutter       reads and writes are short, or interrupted
 *   allocation    the allocation numbered FAULT_AT fails, and the file "struck" is made
 *   unreadable    a file or directory named "secret" cannot be opened
 *   broken        reads fail from the one numbered FAULT_AT on
 *   shrink, grow  the file "victim" is halved, or gains a line, at the read numbered FAULT_AT
 *   map, read     mapping a file seems cheap in all its parts, or in none
 *   patchy        it seems cheap in some
 *   vanish        it seems cheap, and the file "victim" is cut to FAULT_AT bytes once it is mapped
 *   cut           the file "victim" is cut to FAULT_AT bytes just before it is mapped
 *   unmappable    no file can be mapped
 *   missing       no library can be loaded whose name holds FAULT_AT
 *   external      libarchive says that it would start a program for zstd
 *   threadless    no thread can be started
 *   threads       each thread is announced on standard error
 *
 * With any of them, no directory seems to be on a disk. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static bool is_fault(const char *name)
{
    const char *fault = getenv("FAULT");
    return fault && strcmp(fault, name) == 0;
}

static long fault_at(void)
{
    const char *at = getenv("FAULT_AT");
    return at ? strtol(at, NULL, 10) : 0;
}

/* Counts a call, and returns how far it lies beyond the one numbered FAULT_AT. */
static long count_call(void)
{
    static atomic_long calls;
    return ++calls - fault_at();
}

static bool fail_with(int error)
{
    errno = error;
    return true;
}

static bool allocation_fails(void)
{
    if (!is_fault("allocation") || count_call() != 0)
        return false;
    (void)close(creat("struck", 0666));
    return fail_with(ENOMEM);
}

static bool transfer_fails(size_t *size)
{
    if (!is_fault("stutter"))
        return false;
    size_t call = (size_t)count_call();
    size_t most = 1 + call * 7 % 11;
    *size = *size < most ? *size : most;
    return call % 3 == 0 && fail_with(EINTR);
}

static bool read_fails(size_t *size)
{
    if ((is_fault("shrink") || is_fault("grow")) && count_call() == 0) {
        int fd = open("victim", O_WRONLY | O_APPEND);
        if (is_fault("grow") ? dprintf(fd, "late 7\n") < 0
                             : ftruncate(fd, lseek(fd, 0, SEEK_END) / 2) != 0)
            abort();
        (void)close(fd);
    }
    return (is_fault("broken") && count_call() >= 0 && fail_with(EIO)) || transfer_fails(size);
}

static bool open_fails(const char *path)
{
    return is_fault("unreadable") && strcmp(path, "secret") == 0 && fail_with(EACCES);
}

static bool mapping_fails(int fd)
{
    if (is_fault("cut") && fd >= 0 && truncate("victim", fault_at()) != 0)
        abort();
    return is_fault("unmappable") && fail_with(ENODEV);
}

static bool library_is_missing(const char *file)
{
    const char *part = getenv("FAULT_AT");
    return is_fault("missing") && part && strstr(file, part);
}

static int would_start_a_program(const void *archive)
{
    (void)archive;
    return -20; /* ARCHIVE_WARN */
}

static bool is_external(const char *function)
{
    return is_fault("external") && strcmp(function, "archive_read_support_filter_zstd") == 0;
}

static bool thread_fails(void)
{
    if (is_fault("threads"))
        (void)fputs("thread\n", stderr);
    return is_fault("threadless");
}

/* Mapping seems cheap if two calls in a row count the same faults. */
static bool usage_is_made_up(struct rusage *usage)
{
    if (!is_fault("map") && !is_fault("read") && !is_fault("patchy") && !is_fault("vanish"))
        return false;
    long call = count_call() + fault_at();
    if (is_fault("vanish") && call == 2 && truncate("victim", fault_at()) != 0)
        abort();
    *usage = (struct rusage){.ru_minflt = is_fault("read")     ? call
                                          : is_fault("patchy") ? call / 4
                                                               : 0};
    return true;
}

#define WRAP(type, name, parameters, arguments, fails, failure)                                    \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return (fails) ? (failure) : __real_##name arguments;                                      \
    }

#define WRAP_ALLOCATOR(name, parameters, arguments)                                                \
    WRAP(void *, name, parameters, arguments, allocation_fails(), NULL)

WRAP_ALLOCATOR(malloc, (size_t size), (size))
WRAP_ALLOCATOR(calloc, (size_t count, size_t size), (count, size))
WRAP_ALLOCATOR(realloc, (void *old, size_t size), (old, size))
WRAP_ALLOCATOR(reallocarray, (void *old, size_t count, size_t size), (old, count, size))
WRAP_ALLOCATOR(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP_ALLOCATOR(strdup, (const char *text), (text))
WRAP_ALLOCATOR(strndup, (const char *text, size_t length), (text, length))
WRAP(ssize_t, read, (int fd, void *to, size_t size), (fd, to, size), read_fails(&size), -1)
WRAP(ssize_t, pread64, (int fd, void *to, size_t size, off_t at), (fd, to, size, at),
     read_fails(&size), -1)
WRAP(ssize_t, write, (int fd, const void *from, size_t size), (fd, from, size),
     transfer_fails(&size), -1)
WRAP(int, getrusage, (int who, struct rusage *usage), (who, usage), usage_is_made_up(usage), 0)
WRAP(int, openat64, (int fd, const char *path, int flags), (fd, path, flags), open_fails(path), -1)
WRAP(bool, is_on_disk, (int fd), (fd), getenv("FAULT"), false)
WRAP(void *, mmap64, (void *at, size_t size, int access, int flags, int fd, off_t offset),
     (at, size, access, flags, fd, offset), mapping_fails(fd), MAP_FAILED)
WRAP(void *, dlopen, (const char *file, int flags), (file, flags), library_is_missing(file), NULL)
WRAP(void *, dlsym, (void *library, const char *name), (library, name), is_external(name),
     (void *)would_start_a_program)
WRAP(int, pthread_create,
     (pthread_t * thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument),
     (thread, attributes, start, argument), thread_fails(), EAGAIN)
