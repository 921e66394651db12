check_PROGRAMS += test-syntax
test_syntax_SOURCES = \
	tests/syntax/errors.c tests/syntax/full_trees.c \
	tests/syntax/gnu_grep.c \
	tests/syntax/limits.c \
	tests/syntax/parsing.c tests/syntax/parsing.h \
	tests/syntax/sets.c \
	tests/syntax/trees.c
test_syntax_LDADD = $(test_libs)

include tests/perl/local.mk
