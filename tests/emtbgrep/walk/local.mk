test_emtbgrep_SOURCES += \
	tests/emtbgrep/walk/trees.c
