/* The contracts of the options and of the functions that name things. */
#include <criterion/criterion.h>

#include "emtb.h"

Test(options, the_version_is_the_package_s)
{
    cr_assert_str_eq(emtb_version(), PACKAGE_VERSION);
}
