#include "engine/isa/kernels.h"

#include "engine/vector/portable.h"

#define KERNELS emtb_portable_kernels
#include "engine/isa/table.h"
