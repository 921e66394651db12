#include "emtbgrep/decompress/packing.h"

#include <stdint.h>
#include <string.h>

#define TAR_HEADER_SIZE ((size_t)512)
#define TAR_NAME_SIZE ((size_t)100)
#define TAR_CHECKSUM_AT ((size_t)148)
#define TAR_CHECKSUM_SIZE ((size_t)8)

/* The byte at vague may differ in its lower four bits. */
struct signature {
    const char *bytes;
    size_t length;
    size_t vague;
    enum packing packing;
};

#define EXACT SIZE_MAX
#define BYTES(string) string, sizeof(string) - 1

static const struct signature signatures[] = {
    {BYTES("\x1F\x8B\x08"), EXACT, PACKING_GZIP},
    {BYTES("\x28\xB5\x2F\xFD"), EXACT, PACKING_ZSTD},
    {BYTES("\x50\x2A\x4D\x18"), 0, PACKING_ZSTD}, /* a frame to skip, as pzstd writes first */
    {BYTES("\xFD\x37zXZ\0"), EXACT, PACKING_XZ},
    {BYTES("BZh01AY&SY"), 3, PACKING_BZIP2},
    {BYTES("BZh0\x17\x72\x45\x38\x50\x90"), 3, PACKING_BZIP2}, /* of nothing */
    {BYTES("\x04\x22\x4D\x18"), EXACT, PACKING_LZ4},
    {BYTES("\x02\x21\x4C\x18"), EXACT, PACKING_LZ4}, /* the legacy format */
    {BYTES("PK\3\4"), EXACT, PACKING_ZIP},
    {BYTES("PK\5\6"), EXACT, PACKING_ZIP}, /* with no members */
};

const char *packing_name(enum packing packing)
{
    static const char *const names[] = {
        [PACKING_NONE] = "plain", [PACKING_GZIP] = "gzip",   [PACKING_ZSTD] = "zstd",
        [PACKING_XZ] = "xz",      [PACKING_BZIP2] = "bzip2", [PACKING_LZ4] = "lz4",
        [PACKING_TAR] = "tar",    [PACKING_ZIP] = "zip"};
    return names[packing];
}

static bool has_signature(const uint8_t *bytes, size_t length, const struct signature *signature)
{
    if (length < signature->length)
        return false;
    for (size_t at = 0; at < signature->length; at++)
        if ((bytes[at] & (at == signature->vague ? 0xF0 : 0xFF)) != (uint8_t)signature->bytes[at])
            return false;
    return true;
}

/* The oldest tars have no signature, but all have a checksum in octal. */
static bool is_tar_header(const uint8_t *header)
{
    const uint8_t *digit = header + TAR_CHECKSUM_AT;
    const uint8_t *end = digit + TAR_CHECKSUM_SIZE;
    while (digit < end && *digit == ' ')
        digit++;
    unsigned stated = 0;
    for (; digit < end && *digit >= '0' && *digit <= '7'; digit++)
        stated = 8 * stated + (unsigned)(*digit - '0');
    if (stated == 0 || (digit < end && *digit != ' ' && *digit != '\0') ||
        !memchr(header, '\0', TAR_HEADER_SIZE))
        return false;
    unsigned sum = 0;
    for (size_t at = 0; at < TAR_HEADER_SIZE; at++)
        sum += at - TAR_CHECKSUM_AT < TAR_CHECKSUM_SIZE ? ' ' : header[at];
    return sum == stated;
}

enum packing packing_of(const char *bytes, size_t length)
{
    /* A tar starts with a name, which could be anything. */
    if (length >= TAR_HEADER_SIZE && is_tar_header((const uint8_t *)bytes))
        return PACKING_TAR;
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (has_signature((const uint8_t *)bytes, length, &signatures[i]))
            return signatures[i].packing;
    return PACKING_NONE;
}

/* Any start of a signature could also start a tar: a name with no line end, padded with NULs. */
static bool is_settled(const char *bytes, size_t length)
{
    size_t name = strnlen(bytes, length);
    size_t padding = name;
    while (padding < length && padding < TAR_NAME_SIZE && bytes[padding] == '\0')
        padding++;
    bool may_be_tar = !memchr(bytes, '\n', name) && (padding == length || padding >= TAR_NAME_SIZE);
    return !may_be_tar || packing_of(bytes, length) != PACKING_NONE;
}

enum packing packing_of_supply(struct supply *supply)
{
    for (size_t length; (length = supply_held_length(supply)) < TAR_HEADER_SIZE;)
        if ((length > 0 && supply->may_wait && is_settled(supply_held(supply), length)) ||
            !supply_hold_more(supply, TAR_HEADER_SIZE - length))
            break;
    return packing_of(supply_held(supply), supply_held_length(supply));
}
