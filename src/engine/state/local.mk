library_sources += \
	src/engine/state/matcher.h \
	src/engine/state/pattern.h \
	src/engine/state/traits.c src/engine/state/traits.h
