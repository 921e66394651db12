library_sources += \
	src/engine/backtrack/backtrack.c src/engine/backtrack/backtrack.h \
	src/engine/backtrack/code.c src/engine/backtrack/code.h \
	src/engine/backtrack/kernel.h \
	src/engine/backtrack/laps.c src/engine/backtrack/laps.h \
	src/engine/backtrack/pane.h \
	src/engine/backtrack/reader.h \
	src/engine/backtrack/run_kernel.h \
	src/engine/backtrack/volley.c src/engine/backtrack/volley.h \
	src/engine/backtrack/volley_kernel.h
