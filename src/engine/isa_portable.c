#include "engine/kernels.h"

#include "engine/vector_portable.h"

#define KERNELS emtb_portable_kernels
#include "engine/isa_kernels.h"
