#include "emtbgrep/decompress/unpack.h"

#include <stdlib.h>
#include <string.h>

#include "emtbgrep/decompress/gzip.h"
#include "emtbgrep/decompress/libarchive.h"

/* A .tar.gz is two. An archive can be made to hold itself. */
#define MAX_LAYERS 8
#define QUOTE(text) #text
#define QUOTED(macro) QUOTE(macro)

struct unpacking {
    const struct unpack_visitor *visitor;
    struct file_supply *file;
    byte_array name; /* with a NUL beyond its count */
    bool stopped;
};

/* What lies around a supply. */
struct nesting {
    size_t layers;
    bool in_archive;
    bool read_ahead;
};

static void unpack_layer(struct unpacking *unpacking, struct supply *packed, enum packing packing,
                         struct nesting nesting);

static void add_to_name(struct unpacking *unpacking, const char *part)
{
    bytes_append(&unpacking->name, part, strlen(part) + 1);
    unpacking->name.count--;
}

static void report(struct unpacking *unpacking, struct read_error *error)
{
    unpacking->visitor->error(unpacking->visitor->context, unpacking->name.items, error);
}

static void visit_content(struct unpacking *unpacking, struct supply *content,
                          struct nesting nesting)
{
    const struct unpack_visitor *visitor = unpacking->visitor;
    enum packing packing = packing_of_supply(content);
    if (nesting.layers + (packing != PACKING_NONE) > MAX_LAYERS)
        report(unpacking, &(struct read_error){.message = "packed in more than " QUOTED(
                                                   MAX_LAYERS) " layers, so not searched"});
    else if (packing != PACKING_NONE)
        unpack_layer(unpacking, content, packing, nesting);
    else if (!visitor->text(visitor->context, unpacking->name.items, nesting.in_archive, content))
        unpacking->stopped = true;
}

/* The outermost decompression has the most to do, and gets the thread. */
static void visit_decompressed(struct unpacking *unpacking, struct supply *content,
                               struct nesting nesting)
{
    if (nesting.read_ahead) {
        visit_content(unpacking, content, nesting);
        return;
    }
    struct read_ahead ahead;
    read_ahead_open(&ahead, content, &unpacking->visitor->read_ahead);
    nesting.read_ahead = true;
    visit_content(unpacking, &ahead.supply, nesting);
    /* The thread may be waiting for a pipe from which no more is wanted. */
    unpacking->file->abandoned = unpacking->stopped || !nesting.in_archive;
    read_ahead_close(&ahead);
    unpacking->file->abandoned = false;
}

static void visit_member(struct unpacking *unpacking, struct archive_reader *archive,
                         struct nesting nesting)
{
    size_t length = unpacking->name.count;
    add_to_name(unpacking, "{");
    add_to_name(unpacking, archive->name);
    add_to_name(unpacking, "}");
    nesting.in_archive = true;
    if (archive->packing == PACKING_ZIP)
        visit_decompressed(unpacking, &archive->member, nesting);
    else
        visit_content(unpacking, &archive->member, nesting);
    unpacking->name.items[unpacking->name.count = length] = '\0';
}

static void visit_members(struct unpacking *unpacking, struct archive_reader *archive,
                          struct nesting nesting)
{
    while (!unpacking->stopped) {
        enum archive_step step = archive_reader_next(archive);
        if (step == ARCHIVE_HAS_ENDED)
            break;
        if (step == ARCHIVE_HAS_ERROR)
            report(unpacking, archive->member.error);
        else
            visit_member(unpacking, archive, nesting);
    }
}

static void unpack_gzip(struct unpacking *unpacking, struct supply *packed, struct nesting nesting)
{
    struct gzip gzip;
    nesting.layers++;
    if (gzip_open(&gzip, packed))
        visit_decompressed(unpacking, &gzip.text, nesting);
    else
        report(unpacking, gzip.text.error);
    gzip_close(&gzip);
}

static void unpack_layer(struct unpacking *unpacking, struct supply *packed, enum packing packing,
                         struct nesting nesting)
{
    if (packing == PACKING_GZIP) {
        unpack_gzip(unpacking, packed, nesting);
        return;
    }
    struct archive_reader archive;
    bool opened = archive_reader_open(&archive, packing, packed);
    nesting.layers += archive.layers;
    if (!opened)
        report(unpacking, archive.member.error);
    else if (has_members(packing))
        visit_members(unpacking, &archive, nesting);
    else
        visit_decompressed(unpacking, &archive.member, nesting);
    archive_reader_close(&archive);
}

void unpack(struct file_supply *file, enum packing packing, const char *name,
            const struct unpack_visitor *visitor)
{
    struct unpacking unpacking = {visitor, .file = file};
    add_to_name(&unpacking, name);
    file->may_be_abandoned = true;
    unpack_layer(&unpacking, &file->supply, packing, (struct nesting){0});
    file->may_be_abandoned = false;
    free(unpacking.name.items);
}
