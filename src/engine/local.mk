library_sources += \
	src/engine/dispatch.c \
	src/engine/feed.c \
	src/engine/lines.c src/engine/lines.h \
	src/engine/matcher.c src/engine/matcher.h \
	src/engine/pattern.c src/engine/pattern.h \
	src/engine/sifting.c src/engine/sifting.h \
	src/engine/traits.c src/engine/traits.h

include src/engine/vector/local.mk
include src/engine/text/local.mk
include src/engine/filter/local.mk
include src/engine/word/local.mk
include src/engine/stream/local.mk
include src/engine/isa/local.mk
include src/engine/trie/local.mk
include src/engine/spans/local.mk

dist_doc_DATA += README.md docs/architecture.md docs/performance.md
plotsdir = $(docdir)/plots
dist_plots_DATA = docs/plots/families.svg docs/plots/greps.svg docs/plots/kernels.svg \
	docs/plots/null.svg
