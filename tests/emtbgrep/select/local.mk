test_emtbgrep_SOURCES += \
	tests/emtbgrep/select/selecting.c
