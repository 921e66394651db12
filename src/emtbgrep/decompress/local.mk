emtbgrep_SOURCES += \
	src/emtbgrep/decompress/gzip.c src/emtbgrep/decompress/gzip.h \
	src/emtbgrep/decompress/inflate.c src/emtbgrep/decompress/inflate.h \
	src/emtbgrep/decompress/libarchive.c src/emtbgrep/decompress/libarchive.h \
	src/emtbgrep/decompress/libraries.c src/emtbgrep/decompress/libraries.h \
	src/emtbgrep/decompress/packing.c src/emtbgrep/decompress/packing.h \
	src/emtbgrep/decompress/read_ahead.c src/emtbgrep/decompress/read_ahead.h \
	src/emtbgrep/decompress/unpack.c src/emtbgrep/decompress/unpack.h \
	src/emtbgrep/decompress/zip_directory.c src/emtbgrep/decompress/zip_directory.h
