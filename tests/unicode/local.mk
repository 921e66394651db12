check_PROGRAMS += test-unicode
test_unicode_SOURCES = tests/unicode/charset.c tests/unicode/properties.c tests/unicode/utf8.c
test_unicode_LDADD = $(test_libs)

test_scripts += tests/unicode/tables-are-current.sh
