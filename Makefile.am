# Each area lists its own files in its local.mk, by appending to the variables below.

ACLOCAL_AMFLAGS = -I build-aux/m4
ARFLAGS = cr

# SOURCE_DIR and BUILD_DIR tell the tests where the man pages and the programs are.
AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -I$(srcdir)/tests \
	-DSOURCE_DIR='"$(abs_srcdir)"' -DBUILD_DIR='"$(abs_builddir)"' \
	$(CRITERION_CFLAGS) $(PCRE2_CFLAGS)
AM_CFLAGS = -std=gnu11 -Wall -Wextra -fvisibility=hidden $(NO_INTERPOSITION) $(NO_ABI_WARNINGS)
AM_LDFLAGS = $(AS_NEEDED)

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
check_LIBRARIES =
noinst_LIBRARIES =
dist_man_MANS =
dist_doc_DATA = LICENSE examples/tally.c
test_scripts =
EXTRA_DIST = .ci .clang-format .clang-tidy CONTRIBUTING.md bootstrap src/emtb.sym tests/run \
	$(test_scripts)
CLEANFILES = $(EXTRA_PROGRAMS) run-tests

library_sources =

# The library is compiled once, into an archive. The programs and the tests link that archive, which
# spares them a shared library at start-up and lets them reach its hidden functions.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = $(library_sources)
AM_LIBTOOLFLAGS = --tag=disable-static

lib_LTLIBRARIES = libemtb.la
libemtb_la_SOURCES =
libemtb_la_LIBADD = libcore.la
libemtb_la_LIBTOOLFLAGS =
libemtb_la_LDFLAGS = $(AM_LDFLAGS) -no-undefined -version-info 0:0:0 \
	-export-symbols $(srcdir)/src/emtb.sym
EXTRA_libemtb_la_DEPENDENCIES = src/emtb.sym
include_HEADERS = include/emtb.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = emtb.pc

program_libs = libsystem.a libcore.la $(SYSTEM_LIBS)
test_libs = libsupport.a $(program_libs) $(CRITERION_LIBS) $(PCRE2_LIBS)

include src/base/local.mk
include src/unicode/local.mk
include src/syntax/local.mk
include src/automata/local.mk
include src/workspace/local.mk
include src/spelling/local.mk
include src/constructions/local.mk
include src/expansion/local.mk
include src/engine/local.mk
include src/system/local.mk
include src/cli/local.mk
include src/emtbgrep/local.mk
include src/emtbre/local.mk
include tests/support/local.mk
include tests/unicode/local.mk
include tests/syntax/local.mk
include tests/constructions/local.mk
include tests/engine/local.mk
include tests/library/local.mk
include tests/system/local.mk
include tests/emtbgrep/local.mk
include tests/emtbre/local.mk
include tests/fuzz/local.mk
include tests/cross/local.mk
include tests/package/local.mk
include bench/local.mk
include man/local.mk

# A script, so that ./bootstrap can run it outside make and have its sum be the last line.
run-tests: Makefile $(check_PROGRAMS) $(bin_PROGRAMS) libemtb.la
	$(AM_V_GEN)printf '#!/bin/sh\nexport SOURCE_DIR="%s" BUILD_DIR="%s"\n%s\n' \
	    '$(abs_srcdir)' '$(abs_builddir)' \
	    'exec "$$SOURCE_DIR/tests/run" $(check_PROGRAMS) $(test_scripts)' >$@ && chmod +x $@

check-local: run-tests
	./run-tests
