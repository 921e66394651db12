/* One member of a gzip file, header and checksum included, through ISA-L or else zlib. libarchive
 * would not do: it checks no sum, and takes a damaged header for the end of the file. */
#ifndef EMTBGREP_DECOMPRESS_INFLATE_H
#define EMTBGREP_DECOMPRESS_INFLATE_H

#include <stdint.h>

/* A step moves both pointers on and lowers both lengths. */
struct inflate_buffers {
    uint8_t *input;
    uint32_t left;
    uint8_t *output;
    uint32_t room;
};

enum inflate_status {
    INFLATE_GOES_ON,
    INFLATE_ENDED,
    INFLATE_CORRUPT
};

struct inflater {
    void (*restart)(struct inflater *inflater); /* for another member */
    /* It stops when it runs out of input or room. The last two statuses come with the last text. */
    enum inflate_status (*step)(struct inflater *inflater, struct inflate_buffers *buffers);
    void (*free)(struct inflater *inflater);
};

/* NULL if neither library is to be had. */
struct inflater *inflater_new(void);

#endif
