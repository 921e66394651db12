library_sources += \
	src/engine/stream/block.h \
	src/engine/stream/kernel.h \
	src/engine/stream/program.c src/engine/stream/program.h \
	src/engine/stream/scratch.c src/engine/stream/scratch.h \
	src/engine/stream/slots.c src/engine/stream/slots.h \
	src/engine/stream/sources.h
