#include "emtbgrep/decompress/libarchive.h"

#include <stdio.h>
#include <string.h>

/* The message starts with the packing's name. A detail, which may be NULL, is cut to fit. */
static void fail(struct archive_reader *reader, const char *what, const char *detail)
{
    (void)snprintf(reader->message, sizeof reader->message, "%s %s%s%s",
                   packing_name(reader->packing), what, detail ? ": " : "", detail ? detail : "");
    reader->message[strcspn(reader->message, "\n")] = '\0';
    reader->error = (struct read_error){.message = reader->message};
    reader->member.error = &reader->error;
}

static void refuse(struct archive_reader *reader, const char *why)
{
    fail(reader, why, NULL);
    reader->finished = true;
}

#ifdef HAVE_LIBARCHIVE

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <pthread.h>

#include "cli/exit.h"
#include "emtbgrep/decompress/libraries.h"
#include "emtbgrep/decompress/zip_directory.h"
#include "system/utf8_locale.h"

#define INPUT_SIZE ((size_t)128 << 10)

/* clang-format off */
#define LIBARCHIVE_FUNCTIONS(each)                                                                 \
    each(archive_read_new) each(archive_read_open) each(archive_read_free)                         \
    each(archive_read_support_filter_zstd) each(archive_read_support_filter_xz)                    \
    each(archive_read_support_filter_bzip2) each(archive_read_support_filter_lz4)                  \
    each(archive_read_support_format_raw) each(archive_read_support_format_tar)                    \
    each(archive_read_support_format_zip_streamable) each(archive_read_set_format_option)          \
    each(archive_read_next_header) each(archive_read_header_position)                              \
    each(archive_read_data_block) each(archive_filter_count) each(archive_filter_bytes)            \
    each(archive_error_string) each(archive_entry_filetype) each(archive_entry_pathname)           \
    each(archive_entry_hardlink) each(archive_entry_size) each(archive_read_support_format_empty)
/* clang-format on */

static struct {
    LIBARCHIVE_FUNCTIONS(FUNCTION_POINTER)
} lib;

static void start(struct archive_reader *reader);

/* ---- Input ---- */

static void drop_what_is_used(struct archive_reader *reader)
{
    uint64_t taken = (uint64_t)lib.archive_filter_bytes(reader->archive, -1);
    if (taken > reader->taken && taken <= reader->offered) {
        supply_drop(reader->packed, (size_t)(taken - reader->taken));
        reader->taken = taken;
    }
}

/* What libarchive has been given but has not used stays held, as it does not say whether it has
 * stopped at the end. An error passes for the end, so that it first hands out all that it has. */
static la_ssize_t offer_input(struct archive *archive, void *context, const void **bytes)
{
    (void)archive;
    struct archive_reader *reader = context;
    drop_what_is_used(reader);
    size_t unused = (size_t)(reader->offered - reader->taken);
    if (supply_held_length(reader->packed) == unused)
        (void)supply_hold_more(reader->packed, INPUT_SIZE);
    size_t length = supply_held_length(reader->packed) - unused;
    *bytes = supply_held(reader->packed) + unused;
    reader->offered += length;
    return (la_ssize_t)length;
}

/* ---- Errors and ends ---- */

/* A supply that has failed looks truncated, so its own error comes first. */
static void finish(struct archive_reader *reader)
{
    reader->finished = true;
    if (reader->packed->error)
        reader->member.error = reader->packed->error;
}

static void fail_as_told(struct archive_reader *reader, int status)
{
    const char *what = status != ARCHIVE_FATAL ? "data cannot be read"
                       : has_members(reader->packing)
                           ? "data is truncated, corrupt or unsupported, so the search ends here"
                           : "data is truncated, corrupt or unsupported";
    fail(reader, what, lib.archive_error_string(reader->archive));
    if (status == ARCHIVE_FATAL)
        finish(reader);
}

/* Whether an archive ends as it should, and how many members it says that it has, if it does. */
static bool has_end(struct archive_reader *reader, uint64_t *listed)
{
    if (reader->packing == PACKING_TAR)
        return reader->taken > (uint64_t)lib.archive_read_header_position(reader->archive);
    return reader->packing != PACKING_ZIP || zip_directory_read(reader->packed, listed);
}

/* libarchive takes for the end whatever it does not know, and a tar that stops between members. */
static void check_end(struct archive_reader *reader)
{
    drop_what_is_used(reader);
    uint64_t listed = 0;
    if (!has_end(reader, &listed)) {
        fail(reader, "data is truncated or corrupt", "the end of the archive is missing");
    } else if (listed > reader->headers) {
        fail(reader, "data is corrupt", "some members were not found");
    } else if (supply_skip_zeros(reader->packed)) {
        /* It also stops after an empty frame of lz4, and at padding. */
        if (!has_members(reader->packing) && reader->taken > 0 &&
            packing_of_supply(reader->packed) == reader->packing) {
            start(reader);
            return;
        }
        fail(reader, "data is followed by something else", NULL);
        reader->error.after_text = true;
    }
    finish(reader);
}

/* ---- Headers ---- */

static locale_t utf8_locale;

static void find_utf8_locale(void)
{
    utf8_locale = new_utf8_locale();
}

/* libarchive converts names to the locale's charset, and drops those that it cannot. */
static int read_header(struct archive_reader *reader, bool *is_file)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, find_utf8_locale);
    locale_t usual = uselocale(utf8_locale);
    struct archive_entry *entry = NULL;
    int status = lib.archive_read_next_header(reader->archive, &entry);
    if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
        status = ARCHIVE_OK;
        const char *name = lib.archive_entry_pathname(entry);
        reader->name = name ? name : "";
        /* A hard link has no type. Its data is that of an earlier member, unless it has a size. */
        *is_file = lib.archive_entry_hardlink(entry)
                       ? lib.archive_entry_size(entry) > 0
                       : lib.archive_entry_filetype(entry) == AE_IFREG;
    }
    (void)uselocale(usual);
    return status;
}

/* Returns whether that has led to a regular file. */
static bool advance(struct archive_reader *reader)
{
    bool is_file = false;
    int status = read_header(reader, &is_file);
    reader->headers += status == ARCHIVE_OK;
    if (status == ARCHIVE_EOF)
        check_end(reader);
    else if (status != ARCHIVE_OK && !(status == ARCHIVE_RETRY && reader->lost))
        fail_as_told(reader, status == ARCHIVE_RETRY ? status : ARCHIVE_FATAL);
    reader->lost = status == ARCHIVE_RETRY;
    return is_file;
}

/* ---- Data ---- */

static void read_piece(struct archive_reader *reader)
{
    /* Compressed data is one member, whatever it is to libarchive. */
    if (!has_members(reader->packing) && reader->headers == 0) {
        (void)advance(reader);
        reader->member_ended = reader->finished;
        return;
    }
    const void *data = NULL;
    size_t length = 0;
    la_int64_t offset = reader->offset;
    int status = lib.archive_read_data_block(reader->archive, &data, &length, &offset);
    /* A wrong checksum is a warning that comes with the last piece. The end comes with the size,
     * which shows a last hole. */
    reader->data = data;
    reader->data_length = status == ARCHIVE_OK || status == ARCHIVE_WARN ? length : 0;
    reader->data_offset = reader->packing == PACKING_TAR && status >= ARCHIVE_OK ? offset : 0;
    if (status == ARCHIVE_EOF && !has_members(reader->packing))
        check_end(reader);
    else if (status != ARCHIVE_OK && status != ARCHIVE_EOF)
        fail_as_told(reader, status);
    reader->member_ended = status == ARCHIVE_EOF && !has_members(reader->packing)
                               ? reader->finished
                               : status != ARCHIVE_OK;
}

static size_t pull_member(struct supply *member, char *buffer, size_t size)
{
    struct archive_reader *reader = (struct archive_reader *)member;
    while (reader->data_length == 0 && reader->offset >= reader->data_offset) {
        if (reader->member_ended)
            return 0;
        read_piece(reader);
    }
    if (reader->offset < reader->data_offset) {
        uint64_t hole = (uint64_t)(reader->data_offset - reader->offset);
        size = size < hole ? size : (size_t)hole;
        memset(buffer, 0, size);
    } else {
        size = size < reader->data_length ? size : reader->data_length;
        memcpy(buffer, reader->data, size);
        reader->data += size;
        reader->data_length -= size;
    }
    reader->offset += (int64_t)size;
    return size;
}

/* ---- Opening ---- */

/* Anything but ARCHIVE_OK from a filter means that it would start another program. */
static bool enable(struct archive *archive, enum packing packing)
{
    if (!has_members(packing) && (lib.archive_read_support_format_raw(archive) != ARCHIVE_OK ||
                                  lib.archive_read_support_format_empty(archive) != ARCHIVE_OK))
        return false;
    switch (packing) {
    case PACKING_ZSTD:
        return lib.archive_read_support_filter_zstd(archive) == ARCHIVE_OK;
    case PACKING_XZ:
        return lib.archive_read_support_filter_xz(archive) == ARCHIVE_OK;
    case PACKING_BZIP2:
        return lib.archive_read_support_filter_bzip2(archive) == ARCHIVE_OK;
    case PACKING_LZ4:
        return lib.archive_read_support_filter_lz4(archive) == ARCHIVE_OK;
    case PACKING_TAR:
        return lib.archive_read_support_format_tar(archive) == ARCHIVE_OK &&
               lib.archive_read_set_format_option(archive, "tar", "read_concatenated_archives",
                                                  "1") == ARCHIVE_OK;
    case PACKING_ZIP:
        return lib.archive_read_support_format_zip_streamable(archive) == ARCHIVE_OK;
    default:
        return false;
    }
}

static void stop(struct archive_reader *reader)
{
    if (reader->archive)
        (void)lib.archive_read_free(reader->archive);
}

/* Or starts again, on what is left. */
static void start(struct archive_reader *reader)
{
    static const char *const functions[] = {LIBARCHIVE_FUNCTIONS(FUNCTION_NAME) NULL};
    static struct library library = {LIBRARY_FILE("libarchive", 13), functions, .pointers = &lib};
    if (!library_load(&library)) {
        refuse(reader, "needs libarchive, which could not be loaded");
        return;
    }
    stop(reader);
    reader->member.pull = pull_member;
    reader->offered = reader->taken = reader->headers = 0;
    reader->archive = cli_allocated(lib.archive_read_new());
    if (!enable(reader->archive, reader->packing)) {
        refuse(reader, "is not built into this system's libarchive");
    } else if (lib.archive_read_open(reader->archive, reader, NULL, offer_input, NULL) !=
               ARCHIVE_OK) {
        fail_as_told(reader, ARCHIVE_FATAL);
    } else if (!has_members(reader->packing)) {
        reader->layers = (size_t)lib.archive_filter_count(reader->archive) - 1;
        if (reader->layers == 0)
            refuse(reader, "data is truncated or corrupt");
    }
}

#else

static void start(struct archive_reader *reader)
{
    refuse(reader, "needs libarchive, which this program was built without");
}

static bool advance(struct archive_reader *reader)
{
    return !reader->finished;
}

static void stop(const struct archive_reader *reader)
{
    (void)reader;
}

#endif

bool archive_reader_open(struct archive_reader *reader, enum packing packing, struct supply *packed)
{
    *reader = (struct archive_reader){
        .member.may_wait = packed->may_wait, .layers = 1, .packing = packing, .packed = packed};
    start(reader);
    return !reader->finished;
}

enum archive_step archive_reader_next(struct archive_reader *reader)
{
    struct supply *member = &reader->member;
    member->ended = reader->member_ended = false;
    member->held.count = member->held_start = reader->data_length = 0;
    reader->offset = reader->data_offset = 0;
    /* An error that only spoiled the last member has been reported with it, or did not matter. */
    if (!reader->finished)
        member->error = NULL;
    while (!reader->finished && !member->error)
        if (advance(reader))
            return ARCHIVE_HAS_MEMBER;
    return member->error && !member->error->reported ? ARCHIVE_HAS_ERROR : ARCHIVE_HAS_ENDED;
}

void archive_reader_close(struct archive_reader *reader)
{
    stop(reader);
    supply_free(&reader->member);
}
