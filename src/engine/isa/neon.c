#include "engine/isa/kernels.h"

#ifdef __AARCH64EL__
#include "engine/vector/neon.h"

#define KERNELS emtb_neon_kernels
#include "engine/isa/table.h"
#endif
