/* The bytes in a vector, for code that serves every instruction set. */
#ifndef EMTB_ENGINE_VECTOR_WIDTHS_H
#define EMTB_ENGINE_VECTOR_WIDTHS_H

enum {
    SMALLEST_VECTOR = 16,
    LARGEST_VECTOR = 64
};

#endif
