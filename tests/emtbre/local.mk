include tests/condensation/local.mk

check_PROGRAMS += test-emtbre
test_emtbre_SOURCES = \
	tests/support/shell.c tests/support/shell.h \
	tests/emtbre/commands.c \
	tests/emtbre/condense.c \
	tests/emtbre/expect.h \
	tests/emtbre/explain.c \
	tests/emtbre/readers.c
test_emtbre_LDADD = $(test_libs)
EXTRA_test_emtbre_DEPENDENCIES = emtbre$(EXEEXT) emtbgrep$(EXEEXT)

test_scripts += tests/emtbre/examples.sh tests/emtbre/theory.sh
