library_sources += \
	src/automata/alphabet.c src/automata/alphabet.h \
	src/automata/extent.c src/automata/extent.h \
	src/automata/flow.c src/automata/flow.h \
	src/automata/glushkov.c src/automata/glushkov.h \
	src/automata/null.c src/automata/null.h \
	src/automata/relax.c src/automata/relax.h \
	src/automata/trim.c src/automata/trim.h
