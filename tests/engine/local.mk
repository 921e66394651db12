check_PROGRAMS += test-engine
test_engine_SOURCES = tests/engine/filter/filters.c tests/engine/shortcuts.c
test_engine_SOURCES += tests/engine/stream/pieces.c
test_engine_LDADD = $(test_libs)
