library_sources += \
	src/engine/rules/bounds.c src/engine/rules/bounds.h \
	src/engine/rules/fixed_groups.c src/engine/rules/fixed_groups.h \
	src/engine/rules/keys.c src/engine/rules/keys.h \
	src/engine/rules/machines.c src/engine/rules/machines.h \
	src/engine/rules/rules.c src/engine/rules/rules.h \
	src/engine/rules/shortcuts.c src/engine/rules/shortcuts.h
