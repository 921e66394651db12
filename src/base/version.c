#include "emtb.h"

const char *emtb_version(void)
{
    return PACKAGE_VERSION;
}
