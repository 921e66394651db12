check_LIBRARIES += libsupport.a
libsupport_a_SOURCES = \
	tests/support/random.c tests/support/random.h
