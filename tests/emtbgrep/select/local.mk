test_emtbgrep_SOURCES += \
	tests/emtbgrep/select/backtracking.c \
	tests/emtbgrep/select/clauses.c \
	tests/emtbgrep/select/multiline.c \
	tests/emtbgrep/select/selecting.c
