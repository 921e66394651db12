library_sources += \
	src/engine/word/kernel.h \
	src/engine/word/program.c src/engine/word/program.h \
	src/engine/word/scratch.h
