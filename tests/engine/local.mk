check_PROGRAMS += test-engine
test_engine_SOURCES = tests/engine/filter/filters.c tests/engine/ghosts.c \
	tests/engine/shortcuts.c tests/engine/volleys.c
test_engine_SOURCES += tests/engine/filter/sightings.c tests/engine/stream/all_kernels.h \
	tests/engine/stream/blocks.c tests/engine/stream/pieces.c
test_engine_LDADD = $(test_libs)
