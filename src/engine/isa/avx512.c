#include "engine/isa/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(                                                                        \
    __attribute__((target(                                                                           \
        "avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni,bmi,bmi2,popcnt"))), \
    apply_to = function)
#else
#pragma GCC target(                                                                                \
    "avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni,bmi,bmi2,popcnt")
#endif

#include "engine/vector/avx512.h"

#define KERNELS emtb_avx512_kernels
#include "engine/isa/table.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
