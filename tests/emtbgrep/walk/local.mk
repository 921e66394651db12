test_emtbgrep_SOURCES += \
	tests/emtbgrep/walk/ignore_files.c \
	tests/emtbgrep/walk/like_ripgrep.c \
	tests/emtbgrep/walk/trees.c

emtbgrep_faulty_SOURCES += tests/emtbgrep/walk/faulty_listing.c
emtbgrep_faulty_LDFLAGS += -Wl,--wrap=listing_read
