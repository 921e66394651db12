check_LIBRARIES += libsupport.a
libsupport_a_SOURCES = \
	tests/support/generate.h tests/support/generate_pattern.c tests/support/generate_text.c \
	tests/support/naive.c tests/support/naive.h \
	tests/support/random.c tests/support/random.h \
	tests/support/text.c tests/support/text.h
