check_LIBRARIES += libsupport.a
libsupport_a_SOURCES = \
	tests/support/answers.c tests/support/answers.h \
	tests/support/compare.c tests/support/compare.h \
	tests/support/draft.c tests/support/draft.h \
	tests/support/engines.c tests/support/engines.h \
	tests/support/generate.h tests/support/generate_pattern.c tests/support/generate_text.c \
	tests/support/guard.c tests/support/guard.h \
	tests/support/naive.c tests/support/naive.h \
	tests/support/naive/longest.c tests/support/naive/longest.h \
	tests/support/naive/steps.c tests/support/naive/steps.h \
	tests/support/naive/terms.c tests/support/naive/terms.h \
	tests/support/naive/ways.c tests/support/naive/ways.h \
	tests/support/random.c tests/support/random.h \
	tests/support/sample.c tests/support/sample.h \
	tests/support/scenarios.c tests/support/scenarios.h \
	tests/support/text.c tests/support/text.h
