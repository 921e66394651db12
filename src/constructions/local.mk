library_sources += \
	src/constructions/automaton.c src/constructions/automaton.h \
	src/constructions/continuation.c src/constructions/continuation.h \
	src/constructions/equivalence.c src/constructions/equivalence.h \
	src/constructions/subsets.c src/constructions/subsets.h \
	src/constructions/words.c src/constructions/words.h \
	src/constructions/zpc.c src/constructions/zpc.h
