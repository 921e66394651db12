check_PROGRAMS += test-automata
test_automata_SOURCES = \
	tests/automata/expand.c \
	tests/automata/expand_random.c \
	tests/automata/sample.c tests/automata/sample.h
test_automata_LDADD = $(test_libs)
