bin_PROGRAMS += emtbgrep
emtbgrep_SOURCES = \
	src/emtbgrep/colors.c src/emtbgrep/colors.h \
	src/emtbgrep/completions.c src/emtbgrep/completions.h \
	src/emtbgrep/config.h \
	src/emtbgrep/cores.c src/emtbgrep/cores.h \
	src/emtbgrep/decode.c src/emtbgrep/decode.h \
	src/emtbgrep/encoding_hint.c src/emtbgrep/encoding_hint.h \
	src/emtbgrep/file.c src/emtbgrep/file.h \
	src/emtbgrep/globs.c src/emtbgrep/globs.h \
	src/emtbgrep/help.c src/emtbgrep/help.h \
	src/emtbgrep/ignore.c src/emtbgrep/ignore.h \
	src/emtbgrep/jobs.c src/emtbgrep/jobs.h \
	src/emtbgrep/list.c src/emtbgrep/list.h \
	src/emtbgrep/main.c \
	src/emtbgrep/mapping.c src/emtbgrep/mapping.h \
	src/emtbgrep/option_table.c src/emtbgrep/option_table.h \
	src/emtbgrep/options.c src/emtbgrep/options.h \
	src/emtbgrep/output.c src/emtbgrep/output.h \
	src/emtbgrep/patterns.c src/emtbgrep/patterns.h \
	src/emtbgrep/pipeline.c src/emtbgrep/pipeline.h \
	src/emtbgrep/print_json.c src/emtbgrep/print_json.h \
	src/emtbgrep/print_plain.c src/emtbgrep/print_plain.h \
	src/emtbgrep/printer.c src/emtbgrep/printer.h \
	src/emtbgrep/reader.c src/emtbgrep/reader.h \
	src/emtbgrep/scan.c src/emtbgrep/scan.h \
	src/emtbgrep/search.c src/emtbgrep/search.h \
	src/emtbgrep/sink.c src/emtbgrep/sink.h \
	src/emtbgrep/split.c src/emtbgrep/split.h \
	src/emtbgrep/text_file.c src/emtbgrep/text_file.h \
	src/emtbgrep/walk.c src/emtbgrep/walk.h
emtbgrep_LDADD = libcli.a $(program_libs)
dist_man_MANS += man/emtbgrep.1
dist_doc_DATA += docs/recipes.md

# The program prints its own completions, so a cross build goes without them.
if !CROSS_COMPILING
bashcompletiondir = $(datadir)/bash-completion/completions
zshcompletiondir = $(datadir)/zsh/site-functions
fishcompletiondir = $(datadir)/fish/vendor_completions.d
bashcompletion_DATA = completions/emtbgrep
zshcompletion_DATA = completions/_emtbgrep
fishcompletion_DATA = completions/emtbgrep.fish
endif
completions = completions/emtbgrep completions/_emtbgrep completions/emtbgrep.fish
CLEANFILES += $(completions)

$(completions): emtbgrep$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) completions && \
	    case $@ in */_*) shell=zsh ;; *.fish) shell=fish ;; *) shell=bash ;; esac && \
	    ./emtbgrep$(EXEEXT) --completions=$$shell >$@.tmp && mv $@.tmp $@
