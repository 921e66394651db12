test_emtbgrep_SOURCES += \
	tests/emtbgrep/options/interface.c
