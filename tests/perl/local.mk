check_PROGRAMS += test-perl
test_perl_SOURCES = \
	tests/perl/classes.c \
	tests/perl/examples.c \
	tests/perl/findings.c tests/perl/findings.h \
	tests/perl/random_cases.c \
	tests/perl/spellings.c
test_perl_LDADD = $(test_libs)
