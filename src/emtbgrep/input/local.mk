emtbgrep_SOURCES += \
	src/emtbgrep/input/bad_character.c src/emtbgrep/input/bad_character.h \
	src/emtbgrep/input/bus_error.c src/emtbgrep/input/bus_error.h \
	src/emtbgrep/input/decode.c src/emtbgrep/input/decode.h \
	src/emtbgrep/input/encoded_offset.c src/emtbgrep/input/encoded_offset.h \
	src/emtbgrep/input/encoding_hint.c src/emtbgrep/input/encoding_hint.h \
	src/emtbgrep/input/long_block.c src/emtbgrep/input/long_block.h \
	src/emtbgrep/input/mapping.c src/emtbgrep/input/mapping.h \
	src/emtbgrep/input/mark.c src/emtbgrep/input/mark.h \
	src/emtbgrep/input/reader.c src/emtbgrep/input/reader.h \
	src/emtbgrep/input/supply.c src/emtbgrep/input/supply.h \
	src/emtbgrep/input/text_file.c src/emtbgrep/input/text_file.h \
	src/emtbgrep/input/text_format.h \
	src/emtbgrep/input/utf16.c src/emtbgrep/input/utf16.h

include src/emtbgrep/decompress/local.mk
