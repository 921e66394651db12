library_sources += \
	src/engine/trie/search.c \
	src/engine/trie/trie.c src/engine/trie/trie.h
