library_sources += \
	src/spelling/operators.c \
	src/spelling/set.c \
	src/spelling/spelling.h \
	src/spelling/unparse.c src/spelling/unparse.h
