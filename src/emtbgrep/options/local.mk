emtbgrep_SOURCES += \
	src/emtbgrep/options/colors.c src/emtbgrep/options/colors.h \
	src/emtbgrep/options/completions.c src/emtbgrep/options/completions.h \
	src/emtbgrep/options/config.h \
	src/emtbgrep/options/help.c src/emtbgrep/options/help.h \
	src/emtbgrep/options/next_option.c src/emtbgrep/options/next_option.h \
	src/emtbgrep/options/parse.c src/emtbgrep/options/parse.h \
	src/emtbgrep/options/pattern_list.c src/emtbgrep/options/pattern_list.h \
	src/emtbgrep/options/query.c src/emtbgrep/options/query.h \
	src/emtbgrep/options/replacement.c src/emtbgrep/options/replacement.h \
	src/emtbgrep/options/settle.c src/emtbgrep/options/settle.h \
	src/emtbgrep/options/table.c src/emtbgrep/options/table.h
