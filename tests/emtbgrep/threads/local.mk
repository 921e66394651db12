test_emtbgrep_SOURCES += \
	tests/emtbgrep/threads/threads.c
