check_PROGRAMS += test-library
test_library_SOURCES = \
	tests/library/against_pcre2.c \
	tests/library/allocation.c \
	tests/library/edges.c \
	tests/library/extraction.c \
	tests/library/fixture.c tests/library/fixture.h \
	tests/library/groups.c \
	tests/library/limits.c \
	tests/library/linear_time.c \
	tests/library/lines.c \
	tests/library/options.c \
	tests/library/patterns.c \
	tests/library/random_cases.c \
	tests/library/small_cases.c \
	tests/library/steps.c \
	tests/library/subjects.c
test_library_LDADD = $(test_libs)
test_library_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=aligned_alloc,--wrap=realloc,--wrap=free

check_PROGRAMS += share-patterns
share_patterns_SOURCES = tests/library/threads.c
share_patterns_LDADD = libsupport.a libcore.la -lpthread
