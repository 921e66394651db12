library_sources += \
	src/expansion/expand.c src/expansion/expand.h \
	src/expansion/halving.c src/expansion/halving.h \
	src/expansion/term.c src/expansion/term.h
