emtbgrep_SOURCES += \
	src/emtbgrep/output/job_output.c src/emtbgrep/output/job_output.h \
	src/emtbgrep/output/json.c src/emtbgrep/output/json.h \
	src/emtbgrep/output/plain.c src/emtbgrep/output/plain.h \
	src/emtbgrep/output/printer.c src/emtbgrep/output/printer.h \
	src/emtbgrep/output/stdout_buffer.c src/emtbgrep/output/stdout_buffer.h
