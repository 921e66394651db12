bin_PROGRAMS += emtbgrep
emtbgrep_SOURCES = src/emtbgrep/main.c
emtbgrep_LDADD = libcli.a $(program_libs)
dist_man_MANS += man/emtbgrep.1
dist_doc_DATA += docs/recipes.md

# With this folder first on PATH, scripts get emtbgrep as their grep. The links are relative, so that
# they work in a staged or moved tree.
grepdir = $(libexecdir)/emtbgrep
grep_names = grep egrep fgrep

install-exec-hook:
	$(MKDIR_P) '$(DESTDIR)$(grepdir)'
	bin=$$(cd '$(DESTDIR)$(bindir)' && pwd -P)/ && cd '$(DESTDIR)$(grepdir)' && \
	    common=$$(pwd -P)/ && up= && \
	    while test "$${bin#"$$common"}" = "$$bin"; do common=$${common%/*/}/ up=../$$up; done && \
	    program=$$up$${bin#"$$common"}$$(echo emtbgrep | sed '$(transform)')$(EXEEXT) && \
	    for name in $(grep_names); do rm -f $$name && $(LN_S) "$$program" $$name || exit; done

uninstall-local:
	for name in $(grep_names); do rm -f '$(DESTDIR)$(grepdir)'/$$name; done
	test ! -d '$(DESTDIR)$(grepdir)' || rmdir '$(DESTDIR)$(grepdir)' || :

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
