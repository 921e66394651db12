library_sources += \
	src/automata/alphabet.c src/automata/alphabet.h \
	src/automata/flow.c src/automata/flow.h \
	src/automata/glushkov.c src/automata/glushkov.h \
	src/automata/null.c src/automata/null.h \
	src/automata/trim.c src/automata/trim.h

# The constructions that matching does not need.
library_sources += \
	src/automata/automaton.c src/automata/automaton.h \
	src/automata/continuation.c src/automata/continuation.h \
	src/automata/equivalence.c src/automata/equivalence.h \
	src/automata/expand.c src/automata/expand.h \
	src/automata/halving.c src/automata/halving.h \
	src/automata/numbering.c src/automata/numbering.h \
	src/automata/spell_operators.c src/automata/spell_set.c src/automata/spelling.h \
	src/automata/subsets.c src/automata/subsets.h \
	src/automata/term.c src/automata/term.h \
	src/automata/unparse.c src/automata/unparse.h \
	src/automata/words.c src/automata/words.h \
	src/automata/workspace.c src/automata/workspace.h \
	src/automata/zpc.c src/automata/zpc.h
