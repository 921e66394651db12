library_sources += \
	src/engine/state/equip.c src/engine/state/equip.h \
	src/engine/state/matcher.h \
	src/engine/state/pattern.h \
	src/engine/state/traits.c src/engine/state/traits.h
