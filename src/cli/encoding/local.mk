libcli_a_SOURCES += \
	src/cli/encoding/bad_character.c src/cli/encoding/bad_character.h \
	src/cli/encoding/decode.c src/cli/encoding/decode.h \
	src/cli/encoding/hint.c src/cli/encoding/hint.h \
	src/cli/encoding/mark.c src/cli/encoding/mark.h \
	src/cli/encoding/text_file.c src/cli/encoding/text_file.h \
	src/cli/encoding/utf16.c src/cli/encoding/utf16.h
