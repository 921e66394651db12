emtbgrep_SOURCES += \
	src/emtbgrep/input/decode.c src/emtbgrep/input/decode.h \
	src/emtbgrep/input/encoding_hint.c src/emtbgrep/input/encoding_hint.h \
	src/emtbgrep/input/mapping.c src/emtbgrep/input/mapping.h \
	src/emtbgrep/input/reader.c src/emtbgrep/input/reader.h \
	src/emtbgrep/input/text_file.c src/emtbgrep/input/text_file.h
