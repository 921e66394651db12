/* The tables of kernels that this processor runs. */
#ifndef EMTB_TESTS_ENGINE_STREAM_ALL_KERNELS_H
#define EMTB_TESTS_ENGINE_STREAM_ALL_KERNELS_H

#include "base/cpu.h"
#include "engine/isa/kernels.h"

enum {
    MAX_KERNELS = 3
};

static inline size_t list_kernels(const struct kernels *list[static MAX_KERNELS])
{
    size_t count = 0;
    list[count++] = &emtb_portable_kernels;
#if defined(__x86_64__)
    if (emtb_cpu_runs(EMTB_ISA_AVX2))
        list[count++] = &emtb_avx2_kernels;
    if (emtb_cpu_runs(EMTB_ISA_AVX512))
        list[count++] = &emtb_avx512_kernels;
#elif defined(__AARCH64EL__)
    list[count++] = &emtb_neon_kernels;
#endif
    return count;
}

#endif
