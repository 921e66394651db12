library_sources += \
	src/engine/stream/block.h \
	src/engine/stream/builder.c src/engine/stream/builder.h \
	src/engine/stream/decoder.h \
	src/engine/stream/kernel.h \
	src/engine/stream/lines.h \
	src/engine/stream/loops.c src/engine/stream/loops.h \
	src/engine/stream/program.c src/engine/stream/program.h \
	src/engine/stream/reversal.c src/engine/stream/reversal.h \
	src/engine/stream/scratch.c src/engine/stream/scratch.h \
	src/engine/stream/slots.c src/engine/stream/slots.h \
	src/engine/stream/sources.h \
	src/engine/stream/starts.h

include src/engine/stream/chain/local.mk
