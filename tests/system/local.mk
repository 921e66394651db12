check_PROGRAMS += test-system
test_system_SOURCES = \
	tests/support/shell.c \
	tests/system/cpu_quota.c \
	tests/system/disk.c \
	tests/system/fallbacks.c
test_system_LDADD = $(test_libs)
