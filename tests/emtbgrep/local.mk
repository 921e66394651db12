check_PROGRAMS += test-emtbgrep
test_emtbgrep_SOURCES = \
	src/emtbgrep/option_table.c \
	tests/emtbgrep/encodings.c \
	tests/emtbgrep/faults.c \
	tests/emtbgrep/gnu.c \
	tests/emtbgrep/interface.c \
	tests/emtbgrep/printing.c \
	tests/emtbgrep/selecting.c \
	tests/emtbgrep/shell.c tests/emtbgrep/shell.h \
	tests/emtbgrep/threads.c \
	tests/emtbgrep/trees.c
test_emtbgrep_LDADD = $(test_libs)
EXTRA_test_emtbgrep_DEPENDENCIES = emtbgrep$(EXEEXT) emtbgrep-faulty$(EXEEXT)

EXTRA_PROGRAMS += emtbgrep-faulty
emtbgrep_faulty_SOURCES = $(emtbgrep_SOURCES) tests/emtbgrep/faulty.c
emtbgrep_faulty_LDADD = $(emtbgrep_LDADD)
emtbgrep_faulty_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray,--wrap=aligned_alloc \
	-Wl,--wrap=strdup,--wrap=strndup,--wrap=getrusage \
	-Wl,--wrap=read,--wrap=pread64,--wrap=write,--wrap=openat64,--wrap=pthread_create
