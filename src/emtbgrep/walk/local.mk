emtbgrep_SOURCES += \
	src/emtbgrep/walk/batch.c src/emtbgrep/walk/batch.h \
	src/emtbgrep/walk/braces.c src/emtbgrep/walk/braces.h \
	src/emtbgrep/walk/directory.c src/emtbgrep/walk/directory.h \
	src/emtbgrep/walk/file_types.c src/emtbgrep/walk/file_types.h \
	src/emtbgrep/walk/globs.c src/emtbgrep/walk/globs.h \
	src/emtbgrep/walk/levels.c src/emtbgrep/walk/levels.h \
	src/emtbgrep/walk/rules.c src/emtbgrep/walk/rules.h \
	src/emtbgrep/walk/scope.c src/emtbgrep/walk/scope.h \
	src/emtbgrep/walk/walk.c src/emtbgrep/walk/walk.h \
	src/emtbgrep/walk/wildcard.c src/emtbgrep/walk/wildcard.h \
	src/emtbgrep/walk/git/files.c src/emtbgrep/walk/git/files.h \
	src/emtbgrep/walk/git/ignore.c src/emtbgrep/walk/git/ignore.h \
	src/emtbgrep/walk/git/repository.c src/emtbgrep/walk/git/repository.h \
	src/emtbgrep/walk/git/settings.c src/emtbgrep/walk/git/settings.h \
	src/emtbgrep/walk/git/variables.c src/emtbgrep/walk/git/variables.h
