test_emtbgrep_SOURCES += \
	tests/emtbgrep/output/printing.c
