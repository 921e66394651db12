noinst_LIBRARIES += libcli.a
libcli_a_SOURCES = \
	src/cli/characters.c src/cli/characters.h \
	src/cli/exit.c src/cli/exit.h \
	src/cli/json.c src/cli/json.h \
	src/cli/pattern_error.c src/cli/pattern_error.h \
	src/cli/settings.c src/cli/settings.h
