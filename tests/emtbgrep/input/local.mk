test_emtbgrep_SOURCES += \
	tests/emtbgrep/input/encodings.c
