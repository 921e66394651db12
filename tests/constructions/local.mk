check_PROGRAMS += test-constructions
test_constructions_SOURCES = \
	tests/constructions/automata.c \
	tests/constructions/built.c tests/constructions/built.h \
	tests/expansion/expand.c \
	tests/expansion/expand_random.c \
	tests/constructions/limits.c \
	tests/constructions/lines.c \
	tests/constructions/paper.c \
	tests/constructions/tiling.c
test_constructions_LDADD = $(test_libs)
