library_sources += \
	src/workspace/numbering.c src/workspace/numbering.h \
	src/workspace/workspace.c src/workspace/workspace.h
