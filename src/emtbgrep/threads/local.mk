emtbgrep_SOURCES += \
	src/emtbgrep/threads/cores.c src/emtbgrep/threads/cores.h \
	src/emtbgrep/threads/pipeline.c src/emtbgrep/threads/pipeline.h
