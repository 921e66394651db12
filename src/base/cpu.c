#include "base/cpu.h"

#ifdef __x86_64__
static bool has_avx2(void)
{
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
           __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

static bool has_avx512(void)
{
    return has_avx2() && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512vpopcntdq") &&
           __builtin_cpu_supports("gfni");
}
#endif

bool emtb_cpu_runs(emtb_isa isa)
{
#if defined(__x86_64__)
    if (isa == EMTB_ISA_AVX512)
        return has_avx512();
    if (isa == EMTB_ISA_AVX2)
        return has_avx2();
#elif defined(__AARCH64EL__)
    if (isa == EMTB_ISA_NEON)
        return true;
#endif
    return isa == EMTB_ISA_AUTO || isa == EMTB_ISA_PORTABLE;
}

emtb_isa emtb_cpu_best(void)
{
    if (emtb_cpu_runs(EMTB_ISA_AVX512))
        return EMTB_ISA_AVX512;
    if (emtb_cpu_runs(EMTB_ISA_AVX2))
        return EMTB_ISA_AVX2;
    return emtb_cpu_runs(EMTB_ISA_NEON) ? EMTB_ISA_NEON : EMTB_ISA_PORTABLE;
}
