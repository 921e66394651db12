emtbgrep_SOURCES += \
	src/emtbgrep/walk/globs.c src/emtbgrep/walk/globs.h \
	src/emtbgrep/walk/ignore.c src/emtbgrep/walk/ignore.h \
	src/emtbgrep/walk/scope.h \
	src/emtbgrep/walk/walk.c src/emtbgrep/walk/walk.h
