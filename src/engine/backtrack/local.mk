library_sources += \
	src/engine/backtrack/backtrack.c src/engine/backtrack/backtrack.h \
	src/engine/backtrack/code.c src/engine/backtrack/code.h \
	src/engine/backtrack/runs.h
