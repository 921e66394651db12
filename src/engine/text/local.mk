library_sources += \
	src/engine/text/kernel.h \
	src/engine/text/piece.h \
	src/engine/text/scan.h \
	src/engine/text/set_bytes.c src/engine/text/set_bytes.h \
	src/engine/text/symbols.c src/engine/text/symbols.h
