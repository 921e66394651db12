library_sources += \
	src/engine/vector/avx2.h \
	src/engine/vector/avx512.h \
	src/engine/vector/byte_tables.c src/engine/vector/byte_tables.h \
	src/engine/vector/inline.h \
	src/engine/vector/neon.h \
	src/engine/vector/portable.h \
	src/engine/vector/vector.h \
	src/engine/vector/widths.h
