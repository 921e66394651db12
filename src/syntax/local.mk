library_sources += \
	src/unicode/charset.c src/unicode/charset.h \
	src/unicode/classes.c src/unicode/classes.h \
	src/unicode/fold.c \
	src/unicode/tables.c src/unicode/tables.h \
	src/unicode/utf8.h \
	src/syntax/bracket.c src/syntax/bracket.h \
	src/syntax/condition.h \
	src/syntax/cursor.h \
	src/syntax/dictionary.c src/syntax/dictionary.h \
	src/syntax/escape.c src/syntax/escape.h \
	src/syntax/group.c src/syntax/group.h \
	src/syntax/nodes.c src/syntax/nodes.h \
	src/syntax/parse.c src/syntax/parse.h \
	src/syntax/quantifier.c src/syntax/quantifier.h \
	src/syntax/sets.c src/syntax/sets.h \
	src/syntax/tree.h

EXTRA_DIST += src/unicode/tables.awk
