/* A gzip file: one member or several in a row, and perhaps zeros after them. */
#ifndef EMTBGREP_DECOMPRESS_GZIP_H
#define EMTBGREP_DECOMPRESS_GZIP_H

#include "emtbgrep/decompress/inflate.h"
#include "emtbgrep/input/supply.h"

struct gzip {
    struct supply text;
    struct supply *packed;
    struct inflater *inflater;
    enum inflate_status status;
    struct read_error error;
};

/* Returns false, with the error set in gzip->text, if a library is missing. Close it either way. */
bool gzip_open(struct gzip *gzip, struct supply *packed);
void gzip_close(struct gzip *gzip);

#endif
