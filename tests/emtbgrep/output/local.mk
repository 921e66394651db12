test_emtbgrep_SOURCES += \
	tests/emtbgrep/output/hints.c \
	tests/emtbgrep/output/printing.c \
	tests/emtbgrep/output/ripgrep.c \
	tests/emtbgrep/output/spans.c
