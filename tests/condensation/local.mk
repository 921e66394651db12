check_PROGRAMS += test-condensation
test_condensation_SOURCES = \
	tests/condensation/checked.c tests/condensation/checked.h \
	tests/condensation/known.c \
	tests/condensation/random.c \
	tests/support/sample.c tests/support/sample.h
test_condensation_LDADD = libcondensation.a $(test_libs)
