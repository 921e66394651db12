library_sources += \
	src/base/arena.c src/base/arena.h \
	src/base/bits.h \
	src/base/cpu.c src/base/cpu.h \
	src/base/failure.c src/base/failure.h \
	src/base/options.c src/base/options.h \
	src/base/version.c
