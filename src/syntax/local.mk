library_sources += \
	src/syntax/condition.h \
	src/syntax/dictionary.c src/syntax/dictionary.h \
	src/syntax/nodes.c src/syntax/nodes.h \
	src/syntax/parse.c src/syntax/parse.h \
	src/syntax/tree.h \
	src/syntax/grammar/anchor.c src/syntax/grammar/anchor.h \
	src/syntax/grammar/bracket.c src/syntax/grammar/bracket.h \
	src/syntax/grammar/captures.c src/syntax/grammar/captures.h \
	src/syntax/grammar/cursor.c src/syntax/grammar/cursor.h \
	src/syntax/grammar/derived.c src/syntax/grammar/derived.h \
	src/syntax/grammar/descent.c src/syntax/grammar/descent.h \
	src/syntax/grammar/escape.c src/syntax/grammar/escape.h \
	src/syntax/grammar/group.c src/syntax/grammar/group.h \
	src/syntax/grammar/parser.h \
	src/syntax/grammar/quantifier.c src/syntax/grammar/quantifier.h \
	src/syntax/grammar/ranges.c src/syntax/grammar/ranges.h \
	src/syntax/grammar/sets.c src/syntax/grammar/sets.h
