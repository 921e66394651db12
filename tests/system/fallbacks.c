/* These hold for the system's functions and for the fallbacks alike. CI runs them with both. */
#include <criterion/criterion.h>
#include <errno.h>
#include <limits.h>

#include "system/bsd.h"
#include "system/error_text.h"
#include "system/last_byte.h"

Test(fallbacks, last_byte)
{
    /* The other bytes differ from the one sought in its lowest bit, its highest, or all. */
    static const unsigned char differences[] = {0x01, 0x80, 0xFF};
    for (int sought = 0; sought < 256; sought += 5) {
        unsigned char text[40];
        for (size_t i = 0; i < sizeof text; i++)
            text[i] = (unsigned char)sought ^ differences[i % 3];
        for (size_t at = 0; at < sizeof text; at++) {
            text[at] = (unsigned char)sought;
            for (size_t length = 0; length <= sizeof text; length++) {
                const void *wanted = length == 0 ? NULL : text + (length > at ? at : length - 1);
                if (last_byte(text, (char)sought, length) != wanted ||
                    last_byte_by_words(text, (char)sought, length) != wanted)
                    cr_assert_fail("byte %d, up to %zu, in %zu", sought, at, length);
            }
        }
    }
    cr_assert_null(last_byte_by_words("abcdefghijklmnopq", 'z', 17));
}

static void expect_number(const char *text, long long least, long long most, long long number,
                          const char *complaint)
{
    const char *actual = "unset";
    cr_assert_eq(strtonum(text, least, most, &actual), number, "%s", text);
    cr_assert_str_eq(actual ? actual : "", complaint, "%s", text);
}

Test(fallbacks, strtonum)
{
    expect_number(" +12", 12, 12, 12, "");
    expect_number("", 0, 9, 0, "invalid");
    expect_number("1x", 0, 9, 0, "invalid");
    expect_number("1", 2, 9, 0, "too small");
    expect_number("10", 2, 9, 0, "too large");
    expect_number("-1", -9, -2, 0, "too large");
    expect_number("99999999999999999999", 0, LLONG_MAX, 0, "too large");
    expect_number("-99999999999999999999", LLONG_MIN, 0, 0, "too small");
}

/* A sanitizer's reallocarray would end the program. */
#ifndef HAVE_REALLOCARRAY
Test(fallbacks, reallocarray_refuses_a_size_that_wraps)
{
    cr_assert_null(reallocarray(NULL, SIZE_MAX / 2 + 2, 2));
    cr_assert_eq(errno, ENOMEM);
}
#endif

Test(fallbacks, names_and_messages)
{
    setprogname("/usr/bin/egrep");
    cr_assert_str_eq(getprogname(), "egrep");
    char buffer[100];
    cr_assert_str_eq(error_text(ENOENT, buffer, sizeof buffer), strerror(ENOENT));
}
