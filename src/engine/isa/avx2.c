#include "engine/isa/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,popcnt"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi,bmi2,popcnt")
#endif

#include "engine/vector/avx2.h"

#define KERNELS emtb_avx2_kernels
#include "engine/isa/table.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
