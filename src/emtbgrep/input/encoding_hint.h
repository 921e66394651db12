/* Going: include the file below. */
#include "cli/encoding/hint.h"
