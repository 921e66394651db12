emtbgrep_SOURCES += \
	src/emtbgrep/options/colors.c src/emtbgrep/options/colors.h \
	src/emtbgrep/options/completions.c src/emtbgrep/options/completions.h \
	src/emtbgrep/options/config.h \
	src/emtbgrep/options/help.c src/emtbgrep/options/help.h \
	src/emtbgrep/options/parse.c src/emtbgrep/options/parse.h \
	src/emtbgrep/options/query.c src/emtbgrep/options/query.h \
	src/emtbgrep/options/table.c src/emtbgrep/options/table.h
