emtbgrep_SOURCES += \
	src/emtbgrep/output/excerpts.c src/emtbgrep/output/excerpts.h \
	src/emtbgrep/output/file_list.c src/emtbgrep/output/file_list.h \
	src/emtbgrep/output/hints.c src/emtbgrep/output/hints.h \
	src/emtbgrep/output/job_output.c src/emtbgrep/output/job_output.h \
	src/emtbgrep/output/json.c src/emtbgrep/output/json.h \
	src/emtbgrep/output/matches.c src/emtbgrep/output/matches.h \
	src/emtbgrep/output/matches_alone.c src/emtbgrep/output/matches_alone.h \
	src/emtbgrep/output/pieces.c src/emtbgrep/output/pieces.h \
	src/emtbgrep/output/plain.c src/emtbgrep/output/plain.h \
	src/emtbgrep/output/printer.h \
	src/emtbgrep/output/replacer.c src/emtbgrep/output/replacer.h \
	src/emtbgrep/output/stdout_buffer.c src/emtbgrep/output/stdout_buffer.h
