library_sources += src/system/last_byte.h

noinst_LIBRARIES += libsystem.a
libsystem_a_SOURCES = \
	src/system/affinity.c src/system/affinity.h \
	src/system/bsd.c src/system/bsd.h \
	src/system/cpu_quota.c src/system/cpu_quota.h \
	src/system/disk.c src/system/disk.h \
	src/system/error_text.c src/system/error_text.h \
	src/system/files.c src/system/files.h \
	src/system/listing.c src/system/listing.h \
	src/system/pages.c src/system/pages.h \
	src/system/utf8_locale.c src/system/utf8_locale.h
