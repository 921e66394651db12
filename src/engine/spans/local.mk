library_sources += \
	src/engine/spans/spans.c
