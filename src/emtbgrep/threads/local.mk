emtbgrep_SOURCES += \
	src/emtbgrep/threads/pipeline.c src/emtbgrep/threads/pipeline.h \
	src/emtbgrep/threads/thread.c src/emtbgrep/threads/thread.h
