# A plain `make` leaves the harness out, and so needs no PCRE2.
EXTRA_PROGRAMS += emtb-bench
emtb_bench_SOURCES = \
	bench/bench.h \
	bench/cases.c bench/cases.h \
	bench/compile.c \
	bench/condensed.c bench/condensed.h \
	bench/contest.c bench/contest.h \
	bench/families.c \
	bench/greps.c \
	bench/library.c bench/library.h \
	bench/main.c \
	bench/matches.c \
	bench/memory.c bench/memory.h \
	bench/null.c \
	bench/pcre.c bench/pcre.h \
	bench/plot.c bench/plot.h \
	bench/process.c bench/process.h \
	bench/range_lists.c bench/range_lists.h \
	bench/report.c bench/report.h \
	bench/searches.c \
	bench/texts.c bench/texts.h \
	tests/support/random.c
emtb_bench_LDADD = libcondensation.a libcli.a $(program_libs) $(PCRE2_LIBS) -lm
EXTRA_emtb_bench_DEPENDENCIES = emtbgrep$(EXEEXT)

run-tests: emtb-bench$(EXEEXT)
test_scripts += bench/harness-works.sh

dist_doc_DATA += docs/benchmark.md
