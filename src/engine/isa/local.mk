library_sources += \
	src/engine/isa/avx2.c \
	src/engine/isa/avx512.c \
	src/engine/isa/kernels.h \
	src/engine/isa/neon.c \
	src/engine/isa/portable.c \
	src/engine/isa/table.h
