AC_PREREQ([2.69])
AC_INIT([emtbgrep], [0.1.0])
AC_CONFIG_SRCDIR([include/emtb.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AM_PROG_AR
LT_INIT

AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

PKG_CHECK_MODULES([BSD], [libbsd])
dnl Only the tests and the benchmark need these two, so their absence is no error here.
PKG_CHECK_MODULES([CRITERION], [criterion], [], [CRITERION_LIBS=-lcriterion])
PKG_CHECK_MODULES([PCRE2], [libpcre2-8], [], [PCRE2_LIBS=-lpcre2-8])

AC_CONFIG_FILES([Makefile emtb.pc:src/emtb.pc.in])
AC_OUTPUT
