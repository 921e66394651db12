/* Which instruction sets this build can use on this processor. */
#ifndef EMTB_BASE_CPU_H
#define EMTB_BASE_CPU_H

#include "emtb.h"

bool emtb_cpu_runs(emtb_isa isa);
emtb_isa emtb_cpu_best(void);

#endif
