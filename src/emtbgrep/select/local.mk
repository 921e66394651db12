emtbgrep_SOURCES += \
	src/emtbgrep/select/selector.c src/emtbgrep/select/selector.h
