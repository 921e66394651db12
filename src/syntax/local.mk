library_sources += \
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
