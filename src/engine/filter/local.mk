library_sources += \
	src/engine/filter/account.c src/engine/filter/account.h \
	src/engine/filter/buckets.c src/engine/filter/buckets.h \
	src/engine/filter/frequency.c src/engine/filter/frequency.h \
	src/engine/filter/gram_kernel.h \
	src/engine/filter/grams.c src/engine/filter/grams.h \
	src/engine/filter/lead.c src/engine/filter/lead.h \
	src/engine/filter/needle_filter.c src/engine/filter/needle_filter.h \
	src/engine/filter/needle_kernel.h \
	src/engine/filter/needles.c src/engine/filter/needles.h \
	src/engine/filter/prefix_filter.c src/engine/filter/prefix_filter.h \
	src/engine/filter/prefix_kernel.h \
	src/engine/filter/probes.c src/engine/filter/probes.h \
	src/engine/filter/probing.h \
	src/engine/filter/rivalry.c src/engine/filter/rivalry.h \
	src/engine/filter/strings.c src/engine/filter/strings.h
