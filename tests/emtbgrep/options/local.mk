test_emtbgrep_SOURCES += \
	tests/emtbgrep/options/as_grep.c \
	tests/emtbgrep/options/interface.c \
	tests/emtbgrep/options/pattern_lists.c
