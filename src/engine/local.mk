library_sources += \
	src/engine/compile.c \
	src/engine/dispatch.c src/engine/dispatch.h \
	src/engine/each.c \
	src/engine/feed.c \
	src/engine/find.c src/engine/find.h \
	src/engine/groups.c \
	src/engine/lines.c src/engine/lines.h \
	src/engine/matcher.c \
	src/engine/sifting.c src/engine/sifting.h

include src/engine/vector/local.mk
include src/engine/text/local.mk
include src/engine/filter/local.mk
include src/engine/word/local.mk
include src/engine/stream/local.mk
include src/engine/isa/local.mk
include src/engine/trie/local.mk
include src/engine/order/local.mk
include src/engine/dfa/local.mk
include src/engine/backtrack/local.mk
include src/engine/state/local.mk
include src/engine/rules/local.mk
include src/engine/spans/local.mk

dist_doc_DATA += README.md docs/architecture.md docs/performance.md
plotsdir = $(docdir)/plots
dist_plots_DATA = docs/plots/families.svg docs/plots/greps.svg docs/plots/kernels.svg \
	docs/plots/null.svg docs/plots/spans.svg
