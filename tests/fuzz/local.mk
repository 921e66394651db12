# These need clang: tests/fuzz/run builds them in build/fuzz.
EXTRA_PROGRAMS += fuzz-parsers fuzz-decoders fuzz-kernels
EXTRA_DIST += tests/fuzz/patterns.dict tests/fuzz/run tests/fuzz/seeds
fuzz_libs = libsupport.a libcore.la

fuzz_parsers_SOURCES = tests/fuzz/parsers.c tests/fuzz/fuzz.h
fuzz_parsers_LDADD = $(fuzz_libs)
fuzz_parsers_LDFLAGS = -fsanitize=fuzzer

fuzz_decoders_SOURCES = tests/fuzz/decoders.c tests/fuzz/fuzz.h
fuzz_decoders_LDADD = libcli.a $(fuzz_libs) $(program_libs)
fuzz_decoders_LDFLAGS = -fsanitize=fuzzer

fuzz_kernels_SOURCES = tests/fuzz/kernels.c tests/fuzz/fuzz.h
fuzz_kernels_LDADD = $(fuzz_libs)
fuzz_kernels_LDFLAGS = -fsanitize=fuzzer
