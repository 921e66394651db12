emtbgrep_SOURCES += \
	src/emtbgrep/base/array.c src/emtbgrep/base/array.h
