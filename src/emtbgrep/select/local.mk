emtbgrep_SOURCES += \
	src/emtbgrep/select/by_matches.c src/emtbgrep/select/by_matches.h \
	src/emtbgrep/select/clauses.c src/emtbgrep/select/clauses.h \
	src/emtbgrep/select/selection.c src/emtbgrep/select/selection.h \
	src/emtbgrep/select/selector.c src/emtbgrep/select/selector.h
