emtbgrep_SOURCES += \
	src/emtbgrep/search/all_files.c src/emtbgrep/search/all_files.h \
	src/emtbgrep/search/in_order.c src/emtbgrep/search/in_order.h \
	src/emtbgrep/search/large_file.c src/emtbgrep/search/large_file.h \
	src/emtbgrep/search/one_file.c src/emtbgrep/search/one_file.h \
	src/emtbgrep/search/one_text.c src/emtbgrep/search/one_text.h
