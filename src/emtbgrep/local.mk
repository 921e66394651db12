bin_PROGRAMS += emtbgrep
emtbgrep_SOURCES = src/emtbgrep/main.c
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

include src/emtbgrep/base/local.mk
include src/emtbgrep/threads/local.mk
include src/emtbgrep/input/local.mk
include src/emtbgrep/walk/local.mk
include src/emtbgrep/options/local.mk
include src/emtbgrep/select/local.mk
include src/emtbgrep/output/local.mk
include src/emtbgrep/search/local.mk
