include src/condensation/local.mk

bin_PROGRAMS += emtbre
emtbre_SOURCES = \
	src/emtbre/commands.h \
	src/emtbre/display.c src/emtbre/display.h \
	src/emtbre/drawing.c src/emtbre/drawing.h \
	src/emtbre/explanation.c src/emtbre/explanation.h \
	src/emtbre/explanation_json.c src/emtbre/explanation_text.c \
	src/emtbre/main.c \
	src/emtbre/request.c src/emtbre/request.h \
	src/emtbre/show_automaton.c src/emtbre/show_condensed.c src/emtbre/show_zpc.c \
	src/emtbre/word_list.c src/emtbre/word_list.h
emtbre_LDADD = libcondensation.a libcli.a $(program_libs)

dist_man_MANS += man/emtbre.1 man/emtbre.7
dist_doc_DATA += docs/theory.md docs/automaton.svg
