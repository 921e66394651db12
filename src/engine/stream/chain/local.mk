library_sources += \
	src/engine/stream/chain/chain.c src/engine/stream/chain/chain.h \
	src/engine/stream/chain/kernel.h
