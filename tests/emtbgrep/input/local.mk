test_emtbgrep_SOURCES += \
	tests/emtbgrep/input/compressed.c \
	tests/emtbgrep/input/decoder.c \
	tests/emtbgrep/input/encodings.c \
	tests/emtbgrep/input/large_files.c
test_emtbgrep_LDADD += libcli.a $(program_libs)

emtbgrep_faulty_LDFLAGS += -Wl,--wrap=dlopen,--wrap=dlsym,--wrap=mmap64
