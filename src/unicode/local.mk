library_sources += \
	src/unicode/charset.c src/unicode/charset.h \
	src/unicode/classes.c src/unicode/classes.h \
	src/unicode/fold.c \
	src/unicode/tables.c src/unicode/tables.h \
	src/unicode/utf8.h

EXTRA_DIST += src/unicode/tables.awk
