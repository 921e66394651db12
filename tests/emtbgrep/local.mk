check_PROGRAMS += test-emtbgrep
test_emtbgrep_SOURCES = \
	src/emtbgrep/options/next_option.c src/emtbgrep/options/table.c \
	tests/emtbgrep/faults.c \
	tests/emtbgrep/gnu.c \
	tests/support/shell.c tests/support/shell.h
test_emtbgrep_LDADD = $(test_libs)
EXTRA_test_emtbgrep_DEPENDENCIES = emtbgrep$(EXEEXT) emtbgrep-faulty$(EXEEXT)

EXTRA_PROGRAMS += emtbgrep-faulty
emtbgrep_faulty_SOURCES = $(emtbgrep_SOURCES) tests/emtbgrep/faulty.c
emtbgrep_faulty_LDADD = $(emtbgrep_LDADD)
emtbgrep_faulty_LDFLAGS = $(AM_LDFLAGS) \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=reallocarray,--wrap=aligned_alloc \
	-Wl,--wrap=strdup,--wrap=strndup,--wrap=getrusage,--wrap=is_on_disk \
	-Wl,--wrap=read,--wrap=pread64,--wrap=write,--wrap=openat64,--wrap=pthread_create

include tests/emtbgrep/threads/local.mk
include tests/emtbgrep/input/local.mk
include tests/emtbgrep/walk/local.mk
include tests/emtbgrep/options/local.mk
include tests/emtbgrep/select/local.mk
include tests/emtbgrep/output/local.mk
