emtbgrep_SOURCES += \
	src/emtbgrep/input/bus_error.c src/emtbgrep/input/bus_error.h \
	src/emtbgrep/input/closing.c src/emtbgrep/input/closing.h \
	src/emtbgrep/input/encoded_offset.c src/emtbgrep/input/encoded_offset.h \
	src/emtbgrep/input/long_block.c src/emtbgrep/input/long_block.h \
	src/emtbgrep/input/mapping.c src/emtbgrep/input/mapping.h \
	src/emtbgrep/input/reader.c src/emtbgrep/input/reader.h \
	src/emtbgrep/input/supply.c src/emtbgrep/input/supply.h \
	src/emtbgrep/input/whole_file.c src/emtbgrep/input/whole_file.h \
	src/emtbgrep/input/text_format.h

include src/cli/encoding/local.mk
include src/emtbgrep/decompress/local.mk
