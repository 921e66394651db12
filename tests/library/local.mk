check_PROGRAMS += test-library
test_library_SOURCES = \
	tests/library/options.c
test_library_LDADD = $(test_libs)
