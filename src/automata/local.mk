library_sources += \
	src/automata/alphabet.c src/automata/alphabet.h \
	src/automata/flow.c src/automata/flow.h \
	src/automata/glushkov.c src/automata/glushkov.h \
	src/automata/null.c src/automata/null.h \
	src/automata/trim.c src/automata/trim.h

# The constructions that matching does not need.
library_sources += \
	src/automata/expand.c src/automata/expand.h \
	src/automata/halving.c src/automata/halving.h \
	src/automata/numbering.c src/automata/numbering.h \
	src/automata/spell_operators.c src/automata/spell_set.c src/automata/spelling.h \
	src/automata/term.c src/automata/term.h \
	src/automata/workspace.c src/automata/workspace.h
