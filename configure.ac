AC_PREREQ([2.69])
AC_INIT([emtbgrep], [0.1.0])
AC_CONFIG_SRCDIR([include/emtb.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

dnl Systems that need no such request ignore it. Without the last two, stat fails on a 32-bit glibc
dnl for a file over 2 GB, or one dated after January 2038.
AC_DEFINE([_GNU_SOURCE])
AC_DEFINE([_FILE_OFFSET_BITS], [64])
AC_DEFINE([_TIME_BITS], [64])

AC_PROG_CC
AC_PROG_AWK
AC_PROG_LN_S
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG

AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

dnl ---- Flags that only some compilers and linkers take ----

dnl EMTB_TRY_FLAG(VARIABLE, FLAG): substitutes the flag, or nothing.
AC_DEFUN([EMTB_TRY_FLAG], [
    AC_CACHE_CHECK([whether $CC takes $2], [emtb_cv_flag_$1], [
        saved_CFLAGS=$CFLAGS
        CFLAGS="$CFLAGS -Werror $2"
        AC_LINK_IFELSE([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
            [emtb_cv_flag_$1=yes], [emtb_cv_flag_$1=no])
        CFLAGS=$saved_CFLAGS])
    AS_IF([test "$emtb_cv_flag_$1" = yes], [$1=$2])
    AC_SUBST([$1])])

EMTB_TRY_FLAG([NO_INTERPOSITION], [-fno-semantic-interposition])
dnl On a processor without vectors gcc warns of how they are passed, but none leaves its file.
EMTB_TRY_FLAG([NO_ABI_WARNINGS], [-Wno-psabi])
EMTB_TRY_FLAG([AS_NEEDED], [-Wl,--as-needed])

dnl ---- What the programs need ----

dnl EMTB_FIND(NAME, HEADERS, STATEMENTS, LIBRARIES): adds to LIBS the first of the libraries, if any
dnl is needed, with which the statements link. emtb_cv_NAME is that one, "libc" or "no". A bare name
dnl would not do as the test, since headers rename functions, as libiconv's does.
AC_DEFUN([EMTB_FIND], [
    AC_CACHE_CHECK([for $1], [emtb_cv_$1], [
        saved_LIBS=$LIBS
        emtb_cv_$1=no
        for library in '' $4; do
            LIBS="$library $saved_LIBS"
            AC_LINK_IFELSE([AC_LANG_PROGRAM(
                    [m4_foreach_w([header], [$2], [@%:@include <header>m4_newline])], [[$3]])],
                [emtb_cv_$1=${library:-libc}; break])
        done
        LIBS=$saved_LIBS])
    AS_CASE([$emtb_cv_$1], [no | libc], [], [LIBS="$emtb_cv_$1 $LIBS"])])

AC_DEFUN([EMTB_REQUIRE], [
    EMTB_FIND($@)
    AS_IF([test "$emtb_cv_$1" = no], [AC_MSG_ERROR([the programs need $1])])])

given_LIBS=$LIBS
EMTB_REQUIRE([pthread_create], [pthread.h],
    [void *volatile f = (void *)pthread_create; return !f;], [-lpthread])
EMTB_REQUIRE([iconv], [iconv.h], [return iconv_close(iconv_open("", ""));], [-liconv])
EMTB_REQUIRE([getopt_long], [getopt.h], [void *volatile f = (void *)getopt_long; return !f;])
EMTB_REQUIRE([warnx], [err.h], [warnx("x");])

dnl ---- What src/system uses where it is there, and has a fallback for ----

AC_ARG_ENABLE([fallbacks],
    [AS_HELP_STRING([--enable-fallbacks], [use POSIX alone, to test the code for other systems])])

dnl EMTB_PREFER(NAME, HEADERS, STATEMENTS, LIBRARIES): defines HAVE_NAME if EMTB_FIND finds it.
AC_DEFUN([EMTB_PREFER], [
    AS_IF([test "$enable_fallbacks" != yes], [
        EMTB_FIND($@)
        AS_IF([test "$emtb_cv_$1" != no], [AC_DEFINE(AS_TR_CPP([HAVE_$1]))])])])

dnl Taking a function's address needs both its declaration and its code.
AC_DEFUN([EMTB_PREFER_FUNCTION],
    [EMTB_PREFER([$1], [$2], [void *volatile f = (void *)$1; return !f;], [$3])])
AC_DEFUN([EMTB_PREFER_CONSTANT], [EMTB_PREFER([$1], [$2], [return $1;])])

EMTB_PREFER_FUNCTION([memrchr], [string.h])
EMTB_PREFER_FUNCTION([getdents64], [dirent.h])
EMTB_PREFER_FUNCTION([sched_getaffinity], [sched.h])
EMTB_PREFER([thread_affinity], [pthread.h sched.h],
    [void *volatile f = (void *)pthread_attr_setaffinity_np; cpu_set_t cores;
     return !f + sched_getcpu() + sched_getaffinity(0, sizeof cores, &cores);])
EMTB_PREFER([d_type], [dirent.h], [static struct dirent entry; return DTTOIF(entry.d_type);])
EMTB_PREFER([openat2], [fcntl.h linux/magic.h linux/openat2.h sys/syscall.h sys/vfs.h unistd.h],
    [static struct open_how how; return syscall(SYS_openat2, O_LARGEFILE, "", &how, XFS_SUPER_MAGIC);])
EMTB_PREFER([close_range], [sys/syscall.h unistd.h], [return syscall(SYS_close_range, 1, 1, 0);])
EMTB_PREFER_CONSTANT([F_SETPIPE_SZ], [fcntl.h])
EMTB_PREFER_CONSTANT([O_PATH], [fcntl.h])
EMTB_PREFER_CONSTANT([SEEK_DATA], [unistd.h])
EMTB_PREFER_CONSTANT([MADV_DONTNEED], [sys/mman.h])
EMTB_PREFER_CONSTANT([MADV_HUGEPAGE], [sys/mman.h])
EMTB_PREFER_CONSTANT([RUSAGE_THREAD], [sys/resource.h])

dnl libbsd is looked for only if libc lacks something. Its archive is preferred, as loading it and
dnl the libmd that it needs would slow every start.
AC_ARG_WITH([libbsd], [AS_HELP_STRING([--with-libbsd=shared|no],
    [link libbsd dynamically even where it has an archive, or do without it])])
m4_define([bsd_functions], [strtonum reallocarray warnc getprogname])
m4_foreach_w([name], bsd_functions, [EMTB_PREFER_FUNCTION(name, [err.h stdlib.h])])
AS_CASE([$with_libbsd], [shared], [bsd_libraries=-lbsd], [bsd_libraries='-l:libbsd.a -lbsd'])
AS_CASE(["$with_libbsd m4_foreach_w([name], bsd_functions, [$emtb_cv_[]name ])"],
    [no*], [],
    [*no*], [EMTB_PREFER([libbsd], [bsd/err.h bsd/stdlib.h],
        [warnc(0, "%s", getprogname()); return !reallocarray(0, 1, (size_t)strtonum("", 0, 0, 0));],
        [$bsd_libraries])])
AS_IF([test "${emtb_cv_libbsd-no}" != no],
    [m4_foreach_w([name], bsd_functions, [AC_DEFINE(AS_TR_CPP([HAVE_]name))])])

dnl ---- What --decompress loads when it is used; only their headers are needed here ----

dnl EMTB_OPTIONAL(NAME, HEADER, PURPOSE): defines HAVE_NAME. It is an error to lack one asked for.
AC_DEFUN([EMTB_OPTIONAL], [
    AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [do not use $1 $3])])
    found=no
    AS_IF([test "$with_$1" != no && test "$emtb_cv_dlopen" != no],
        [AC_CHECK_HEADER([$2], [found=yes], [], [AC_INCLUDES_DEFAULT])])
    AS_IF([test "$found" = yes], [AC_DEFINE(AS_TR_CPP([HAVE_$1]))],
        [test "$with_$1" = yes], [AC_MSG_ERROR([--with-$1 needs $2 and dlopen])])])

EMTB_FIND([dlopen], [dlfcn.h], [return !dlopen("", RTLD_LAZY);], [-ldl])
EMTB_OPTIONAL([libarchive], [archive.h], [for archives and most kinds of compression])
EMTB_OPTIONAL([isal], [isa-l/igzip_lib.h], [for gzip])
EMTB_OPTIONAL([zlib], [zlib.h], [for gzip where ISA-L is missing])

dnl The library itself needs none of these.
AC_SUBST([SYSTEM_LIBS], [$LIBS])
LIBS=$given_LIBS

dnl Only the tests and the benchmark need these two, so their absence is no error here.
PKG_CHECK_MODULES([CRITERION], [criterion], [], [CRITERION_LIBS=-lcriterion])
PKG_CHECK_MODULES([PCRE2], [libpcre2-8], [], [PCRE2_LIBS=-lpcre2-8])

AC_CONFIG_FILES([Makefile emtb.pc:src/emtb.pc.in])
AC_OUTPUT
