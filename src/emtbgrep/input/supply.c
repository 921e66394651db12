#include "emtbgrep/input/supply.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "system/disk.h"

#define ZEROS_AT_A_TIME ((size_t)16 << 10)
#define MILLISECONDS_TO_ABANDON 20

static size_t pull(struct supply *supply, char *buffer, size_t size)
{
    size_t length = supply->ended ? 0 : supply->pull(supply, buffer, size);
    supply->ended |= length == 0;
    return length;
}

size_t supply_read(struct supply *supply, char *buffer, size_t size)
{
    size_t length = supply_held_length(supply);
    if (length == 0)
        return pull(supply, buffer, size);
    length = length < size ? length : size;
    memcpy(buffer, supply_held(supply), length);
    supply_drop(supply, length);
    return length;
}

bool supply_hold_more(struct supply *supply, size_t size)
{
    if (supply->held_start > 0) {
        memmove(supply->held.items, supply_held(supply), supply_held_length(supply));
        supply->held.count -= supply->held_start;
        supply->held_start = 0;
    }
    size_t length = pull(supply, bytes_reserve(&supply->held, size), size);
    supply->held.count += length;
    return length > 0;
}

bool supply_skip_zeros(struct supply *supply)
{
    do {
        for (; supply_held_length(supply) > 0; supply_drop(supply, 1))
            if (*supply_held(supply) != '\0')
                return true;
    } while (supply_hold_more(supply, ZEROS_AT_A_TIME));
    return false;
}

void supply_free(struct supply *supply)
{
    free(supply->held.items);
}

/* Returns false if the file was abandoned first. */
static bool await_input(const struct file_supply *file)
{
    struct pollfd wanted = {.fd = file->fd, .events = POLLIN};
    while (!file->abandoned) {
        int ready = poll(&wanted, 1, file->may_be_abandoned ? MILLISECONDS_TO_ABANDON : -1);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return true;
    }
    return false;
}

static size_t pull_from_file(struct supply *supply, char *buffer, size_t size)
{
    struct file_supply *file = (struct file_supply *)supply;
    bool waits_first = supply->may_wait && file->may_be_abandoned;
    while (!waits_first || await_input(file)) {
        ssize_t length = read(file->fd, buffer, size);
        if (length >= 0)
            return (size_t)length;
        if (errno == EAGAIN && supply->may_wait) {
            waits_first = true;
        } else if (errno != EINTR) {
            file->error.number = errno;
            supply->error = &file->error;
            break;
        }
    }
    return 0;
}

static size_t pull_first_from_disk(struct supply *supply, char *buffer, size_t size)
{
    supply->pull = pull_from_file;
    ssize_t length =
        read_from_disk(((struct file_supply *)supply)->fd, buffer, size, &supply->ended);
    return length >= 0 ? (size_t)length : pull_from_file(supply, buffer, size);
}

void file_supply_open(struct file_supply *file, int fd, enum file_kind kind)
{
    *file =
        (struct file_supply){{.pull = kind == FILE_ON_DISK ? pull_first_from_disk : pull_from_file,
                              .may_wait = kind == FILE_THAT_MAY_WAIT},
                             .fd = fd};
}
