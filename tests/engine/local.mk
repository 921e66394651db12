check_PROGRAMS += test-engine
test_engine_SOURCES = tests/engine/bounds.c tests/engine/ghosts.c tests/engine/laps.c \
	tests/engine/shortcuts.c tests/engine/volleys.c \
	tests/engine/filter/filters.c tests/engine/filter/rivals.c tests/engine/filter/sightings.c \
	tests/engine/stream/all_kernels.h tests/engine/stream/blocks.c tests/engine/stream/pieces.c
test_engine_LDADD = $(test_libs)
