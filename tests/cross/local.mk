EXTRA_PROGRAMS += compare-kernels
compare_kernels_SOURCES = tests/cross/driver.c
compare_kernels_LDADD = libsupport.a libcore.la
compare_kernels_LDFLAGS = -all-static
