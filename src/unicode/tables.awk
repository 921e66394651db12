# Writes tables.c, in the forms that tables.h describes, from the Unicode Character Database:
#
#     awk -v ucd=/usr/share/unicode -f src/unicode/tables.awk >src/unicode/tables.c

function fail(message) {
    print "tables.awk: " message >"/dev/stderr"
    exit 1
}

function hex(digits,    i, value) {
    for (i = 1; i <= length(digits); i++)
        value = value * 16 + index("0123456789ABCDEF", substr(digits, i, 1)) - 1
    return value
}

# Reads the next record of a file into field[], and its code points into first and last.
function read_record(file,    line, status, ends) {
    while ((status = (getline line <(ucd "/" file))) > 0) {
        sub(/ *#.*/, "", line)
        if ((field_count = split(line, field, / *; */)) < 2)
            continue
        last = hex(ends[split(field[1], ends, /\.\./)])
        first = hex(ends[1])
        return 1
    }
    if (status < 0)
        fail("cannot read " ucd "/" file)
    close(ucd "/" file)
    return 0
}

function read_version(    line) {
    if ((getline line <(ucd "/Scripts.txt")) <= 0)
        fail("cannot read " ucd "/Scripts.txt")
    close(ucd "/Scripts.txt")
    gsub(/^# Scripts-|\.txt$/, "", line)
    return line
}

function add_name(name, value) {
    name = tolower(name)
    gsub(/_/, "", name)
    names[name] = value
}

function read_names(    i, value) {
    while (read_record("PropertyValueAliases.txt")) {
        if (field[1] == "gc") {
            value = "FIRST_CATEGORY_CLASS + " group_count + 0
            groups[group_count++] = toupper(field[2])
        } else if (field[1] == "sc") {
            script_number[field[2]] = script_number[field[3]] = script_count
            value = "FIRST_SCRIPT_CLASS + " script_count++
        } else {
            continue
        }
        for (i = 2; i <= field_count; i++)
            add_name(field[i], value)
    }
}

# Only binary properties change within a range that holds no standard characters.
function next_code(code) {
    return (code in last_alike ? last_alike[code] : code) + 1
}

# The POSIX classes follow the GNU C library, so that brackets mean what they do in GNU grep.
function read_properties(    code) {
    while (read_record("extracted/DerivedGeneralCategory.txt")) {
        if (field[2] ~ /^C[nos]$/)
            last_alike[first] = last
        for (code = first; field[2] != "Cn" && code <= last; code = next_code(code))
            category[code] = toupper(field[2])
    }
    while (read_record("Scripts.txt"))
        for (code = first; code <= last; code++)
            script[code] = script_number[field[2]]
    while (read_record("DerivedCoreProperties.txt"))
        for (code = first; field[2] ~ /^(Alphabetic|Uppercase|Lowercase)$/ && code <= last; code++)
            has[toupper(substr(field[2], 1, 5)), code]
    while (read_record("UnicodeData.txt")) {
        if (field[13] != "")
            has["LOWER", first]
        if (field[14] != "")
            has["UPPER", first]
        if (field[3] == "Nd" && first > 127)
            has["ALPHA", first]
        if (field[3] ~ /^Z/ && field[6] !~ /noBreak/ || first >= 9 && first <= 13)
            has["SPACE", first]
        if (field[3] == "Zs" && field[6] !~ /noBreak/ || first == 9)
            has["BLANK", first]
        if (field[2] ~ /^(DIGIT [A-Z]+|LATIN [A-Z]+ LETTER [A-F])$/ && first <= 127)
            has["XDIGIT", first]
    }
}

# Appends the number of a binary class to the list that each of these code points has.
function add_to_binary(name, from, to,    code) {
    for (code = from; code <= to; code++)
        binaries[code] = binaries[code] " " binary_number[name]
}

# PCRE2 defines its own classes by general category, with a few exceptions.
function add_to_perl_classes(code, kind,    horizontal, vertical, printed) {
    horizontal = kind == "ZS" || code == 9 || code == hex("180E")
    vertical = kind ~ /^Z[LP]/ || code >= 10 && code <= 13 || code == hex("85")
    printed = kind ~ /^([LMNPS]|ZS|CF)/ &&
              !(kind == "CF" && (code == hex("61C") || code >= hex("2066") && code <= hex("2069")))
    if (kind ~ /^[LN]/)
        add_to_binary("alnum", code, code)
    if (kind ~ /^L/)
        add_to_binary("alpha", code, code)
    if (horizontal)
        add_to_binary("blank", code, code)
    if (kind == "CC")
        add_to_binary("cntrl", code, code)
    if (kind == "ND" && code <= 127)
        add_to_binary("digit", code, code)
    if (printed && !horizontal)
        add_to_binary("graph", code, code)
    if (kind == "LL")
        add_to_binary("lower", code, code)
    if (printed)
        add_to_binary("print", code, code)
    if (kind ~ /^P/ || kind ~ /^S/ && code <= 127)
        add_to_binary("punct", code, code)
    if (horizontal || vertical)
        add_to_binary("space", code, code)
    if (kind == "LU")
        add_to_binary("upper", code, code)
    if (("XDIGIT", code) in has)
        add_to_binary("xdigit", code, code)
    if (vertical)
        add_to_binary("vertical", code, code)
    if (kind ~ /^[LN]/ || code == 95)
        add_to_binary("Xwd", code, code)
}

function name_binary(name, class) {
    add_name(name, "FIRST_BINARY_CLASS + " binary_number[class])
}

function read_binaries(    i, list, code) {
    binary_count = split(BINARIES, list, " ")
    for (i = 1; i <= binary_count; i++)
        binary_number[list[i]] = i - 1
    for (code in category)
        if (category[code] !~ /^C[OS]/)
            add_to_perl_classes(code + 0, category[code])
    add_to_binary("ASCII", 0, 127)
    for (i = split("PropList DerivedCoreProperties emoji/emoji-data", list, " "); i > 0; i--)
        while (read_record(list[i] ".txt"))
            if (field[2] in binary_number)
                add_to_binary(field[2], first, last)
    while (read_record("PropertyAliases.txt"))
        for (i = 1; field[2] in binary_number && i <= field_count; i++)
            name_binary(field[i], field[2])
    name_binary("ASCII", "ASCII")
    name_binary("Xan", "alnum")
    name_binary("Xps", "space")
    name_binary("Xsp", "space")
    name_binary("Xwd", "Xwd")
}

function begin_table(type, name) {
    printf "\nconst %s emtb_%s[] = {\n", type, name
    table = name
    row = ""
}

function add_item(item) {
    if (length(row item) > 95) {
        print "   " row
        row = ""
    }
    row = row " " item ","
}

function end_table() {
    print "   " row "\n};"
    printf "const size_t emtb_%s_count = COUNT_OF(emtb_%s);\n", table, table
}

function add_run(code, value) {
    if (code == 0 || value != run_value)
        add_item(sprintf("0x%X", code * 2048 + value))
    run_value = value
}

function write_trait_runs(    code, i, value, number, traits, trait_count) {
    for (i = split(CATEGORIES, traits, " "); i > 0; i--)
        number[traits[i]] = i - 1
    trait_count = split("ALPHA UPPER LOWER SPACE BLANK XDIGIT", traits, " ")
    begin_table("uint32_t", "trait_runs")
    for (code = 0; code <= MAX_CODE_POINT; code = next_code(code)) {
        value = number[code in category ? category[code] : "CN"]
        for (i = 1; code in category && i <= trait_count; i++)
            if ((traits[i], code) in has)
                value += 2 ^ (4 + i)
        add_run(code, value)
    }
    end_table()
}

function write_script_runs(    code) {
    begin_table("uint32_t", "script_runs")
    for (code = 0; code <= MAX_CODE_POINT; code = next_code(code))
        add_run(code, code in script ? script[code] : script_number["Unknown"])
    end_table()
}

function write_extensions(    i, list) {
    begin_table("struct extension", "extensions")
    while (read_record("ScriptExtensions.txt"))
        for (i = split(field[2], list, " "); i > 0; i--)
            add_item(sprintf("{0x%X, %d, %d}", first, last - first, script_number[list[i]]))
    end_table()
}

# awk's numbers do not hold 64 bits, so a set is written a digit at a time.
function set_in_hex(numbers,    i, list, digit, text) {
    for (i = split(numbers, list, " "); i > 0; i--)
        digit[int(list[i] / 4)] += 2 ^ (list[i] % 4)
    for (i = 0; i < 16; i++)
        text = sprintf("%X", digit[i]) text
    return "0x" text
}

function write_binaries(    code, numbers, index_of, sets, count, i) {
    begin_table("uint32_t", "binary_runs")
    for (code = 0; code <= MAX_CODE_POINT; code++) {
        numbers = code in binaries ? binaries[code] : ""
        if (!(numbers in index_of))
            sets[index_of[numbers] = count++] = numbers
        add_run(code, index_of[numbers])
    }
    end_table()
    begin_table("uint64_t", "binary_sets")
    for (i = 0; i < count; i++)
        add_item(set_in_hex(sets[i]))
    end_table()
    printf "_Static_assert(COUNT_OF(emtb_binary_sets) <= RUN_VALUE_MASK, \"\");\n"
}

# Alphabetic characters, _, those of these categories, and those from one to other.
function write_words(name, categories, one, other,    code, start, inside, word) {
    begin_table("struct interval", name)
    for (code = 0; code <= MAX_CODE_POINT; code = next_code(code)) {
        word = code in category && (("ALPHA", code) in has || category[code] ~ categories ||
                                    code == 95 || one && code >= one && code <= other)
        if (word && !inside)
            start = code
        if (inside && !word)
            add_item(sprintf("{0x%X, 0x%X}", start, code - 1))
        inside = word
    }
    end_table()
}

function add_folding(start, end, step, shift) {
    add_item(sprintf("{0x%X, %d, %d, %d}", start, end - start, step ? step : 1, shift))
}

function write_foldings(    start, end, step, shift) {
    begin_table("struct folding", "foldings")
    while (read_record("CaseFolding.txt")) {
        if (field[2] != "C" && field[2] != "S")
            continue
        if (hex(field[3]) - first == shift && (step ? first - end == step : first - end <= 2)) {
            step = first - end
        } else {
            if (start)
                add_folding(start, end, step, shift)
            start = first
            step = 0
            shift = hex(field[3]) - first
        }
        end = first
    }
    add_folding(start, end, step, shift)
    end_table()
}

function write_category_groups(    i, j, all, count, members, mask) {
    count = split(CATEGORIES, all, " ")
    begin_table("uint32_t", "category_groups")
    for (i = 0; i < group_count; i++) {
        members = groups[i] == "LC" ? "^L[LTU]" : "^" groups[i]
        mask = 0
        for (j = 1; j <= count; j++)
            if (all[j] ~ members)
                mask += 2 ^ (j - 1)
        add_item(sprintf("0x%X", mask))
    }
    end_table()
}

function assert_room(from, count, limit) {
    printf "_Static_assert(%s + %d <= %s, \"\");\n", from, count, limit
}

function write_names(    name, sorted, count, i) {
    add_name("Any", "CLASS_ANY")
    add_name("L&", names["lc"])
    for (name in names) {
        for (i = count++; i > 0 && sorted[i - 1] > name; i--)
            sorted[i] = sorted[i - 1]
        sorted[i] = name
    }
    begin_table("struct class_name", "property_names")
    for (i = 0; i < count; i++)
        add_item(sprintf("{\"%s\", %s}", sorted[i], names[sorted[i]]))
    end_table()
    printf "\n_Static_assert(FIRST_CATEGORY_CLASS + %d == FIRST_SCRIPT_CLASS, \"\");\n", group_count
    assert_room("FIRST_SCRIPT_CLASS", script_count, "FIRST_EXTENDED_SCRIPT_CLASS")
    assert_room("FIRST_EXTENDED_SCRIPT_CLASS", script_count, "FIRST_BINARY_CLASS")
    assert_room("FIRST_BINARY_CLASS", binary_count, "CLASS_LIMIT")
}

BEGIN {
    MAX_CODE_POINT = 1114111
    # In the order of their numbers, which tables.h relies on for the first seven.
    CATEGORIES = "CC ZL ZP CN CS ND ZS CF CO LL LM LO LT LU MC ME MN NL NO " \
                 "PC PD PE PF PI PO PS SC SK SM SO"
    # Likewise, as classes.h has the first fourteen.
    BINARIES = "alnum alpha blank cntrl digit graph lower print punct space upper xdigit " \
               "vertical ASCII Xwd ASCII_Hex_Digit Alphabetic Bidi_Control Case_Ignorable Cased " \
               "Dash Default_Ignorable_Code_Point Deprecated Diacritic Emoji Emoji_Component " \
               "Emoji_Modifier Emoji_Modifier_Base Emoji_Presentation Extended_Pictographic " \
               "Extender Grapheme_Base Grapheme_Extend Hex_Digit ID_Continue ID_Start " \
               "Ideographic Join_Control Lowercase Math Noncharacter_Code_Point Pattern_Syntax " \
               "Pattern_White_Space Quotation_Mark Radical Regional_Indicator Sentence_Terminal " \
               "Soft_Dotted Terminal_Punctuation Unified_Ideograph Uppercase Variation_Selector " \
               "White_Space XID_Continue XID_Start"
    print "/* Generated by tables.awk from Unicode " read_version() ". Do not edit."
    print " * The data is copyright Unicode, Inc., whose notice comes with this project's licence. */"
    print "#include \"unicode/tables.h\"\n\n/* clang-format off */"
    read_names()
    read_properties()
    read_binaries()
    write_trait_runs()
    write_script_runs()
    write_extensions()
    write_binaries()
    write_words("gnu_words", "^ND$")
    write_words("unicode_words", "^(ND|M.|PC)$", hex("200C"), hex("200D"))
    write_foldings()
    write_category_groups()
    write_names()
}
