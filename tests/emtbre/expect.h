/* The tunings of emtbgrep mean nothing to emtbre, so each command runs once. */
#ifndef EMTB_TESTS_EMTBRE_EXPECT_H
#define EMTB_TESTS_EMTBRE_EXPECT_H

#include "support/shell.h"

#define ONCE(...) EXPECT(__VA_ARGS__, .once = true)
#define REFUSED(command, message) ONCE(command, .err = (message), .status = 2)

#endif
