/* For the loops that must keep their values in registers, or be compiled once for each constant. */
#ifndef EMTB_ENGINE_VECTOR_INLINE_H
#define EMTB_ENGINE_VECTOR_INLINE_H

#define INLINE static inline __attribute__((always_inline, unused))

#endif
