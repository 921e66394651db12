library_sources += \
	src/engine/account.c src/engine/account.h \
	src/engine/byte_tables.c src/engine/byte_tables.h \
	src/engine/feed.c \
	src/engine/filter.c src/engine/filter.h \
	src/engine/filter_kernel.h \
	src/engine/frequency.c src/engine/frequency.h \
	src/engine/isa_avx2.c \
	src/engine/isa_avx512.c \
	src/engine/isa_kernels.h \
	src/engine/isa_neon.c \
	src/engine/isa_portable.c \
	src/engine/kernels.h \
	src/engine/lines.c src/engine/lines.h \
	src/engine/list_filter.c src/engine/list_filter.h \
	src/engine/matcher.c src/engine/matcher.h \
	src/engine/needles.c src/engine/needles.h \
	src/engine/pattern.c src/engine/pattern.h \
	src/engine/probes.c src/engine/probes.h \
	src/engine/scan.h \
	src/engine/select.c \
	src/engine/spans.c \
	src/engine/stream_block.h \
	src/engine/stream_kernel.h \
	src/engine/stream_program.c src/engine/stream_program.h \
	src/engine/stream_slots.c src/engine/stream_slots.h \
	src/engine/stream_sources.h \
	src/engine/string_list.c src/engine/string_list.h \
	src/engine/symbols.c src/engine/symbols.h \
	src/engine/trie.c src/engine/trie.h \
	src/engine/trie_search.c \
	src/engine/vector.h \
	src/engine/vector_avx2.h \
	src/engine/vector_avx512.h \
	src/engine/vector_neon.h \
	src/engine/vector_portable.h \
	src/engine/word_kernel.h \
	src/engine/word_program.c src/engine/word_program.h

dist_doc_DATA += README.md docs/architecture.md docs/performance.md
plotsdir = $(docdir)/plots
dist_plots_DATA = docs/plots/families.svg docs/plots/greps.svg docs/plots/kernels.svg \
	docs/plots/null.svg
