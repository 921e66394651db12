#include "engine/kernels.h"

#ifdef __AARCH64EL__
#include "engine/vector_neon.h"

#define KERNELS emtb_neon_kernels
#include "engine/isa_kernels.h"
#endif
