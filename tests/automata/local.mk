check_PROGRAMS += test-automata
test_automata_SOURCES = \
	tests/automata/automata.c \
	tests/automata/built.c tests/automata/built.h \
	tests/automata/expand.c \
	tests/automata/expand_random.c \
	tests/automata/limits.c \
	tests/automata/lines.c \
	tests/automata/paper.c \
	tests/automata/sample.c tests/automata/sample.h \
	tests/automata/tiling.c
test_automata_LDADD = $(test_libs)
