library_sources += \
	src/engine/dfa/dfa.c src/engine/dfa/dfa.h \
	src/engine/dfa/ghost.c src/engine/dfa/ghost.h \
	src/engine/dfa/states.c src/engine/dfa/states.h \
	src/engine/dfa/walk.h
