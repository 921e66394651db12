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
            value = "FIRST_SCRIPT_CLASS + " (script_number[field[3]] = script_count++)
        } else {
            continue
        }
        for (i = 2; i <= field_count; i++)
            add_name(field[i], value)
    }
}

# The POSIX classes follow the GNU C library, so that brackets mean what they do in GNU grep.
function read_properties(    code) {
    while (read_record("extracted/DerivedGeneralCategory.txt"))
        for (code = first; field[2] != "Cn" && code <= last; code++)
            category[code] = toupper(field[2])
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
    for (code = 0; code <= MAX_CODE_POINT; code++) {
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
    for (code = 0; code <= MAX_CODE_POINT; code++)
        add_run(code, code in script ? script[code] : script_number["Unknown"])
    end_table()
}

function write_word_intervals(    code, start, inside, word) {
    begin_table("struct interval", "word_intervals")
    for (code = 0; code <= MAX_CODE_POINT; code++) {
        word = code in category && (("ALPHA", code) in has || category[code] == "ND" || code == 95)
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
    printf "_Static_assert(FIRST_SCRIPT_CLASS + %d <= CLASS_LIMIT, \"\");\n", script_count
}

BEGIN {
    MAX_CODE_POINT = 1114111
    # In the order of their numbers, which tables.h relies on for the first seven.
    CATEGORIES = "CC ZL ZP CN CS ND ZS CF CO LL LM LO LT LU MC ME MN NL NO " \
                 "PC PD PE PF PI PO PS SC SK SM SO"
    print "/* Generated by tables.awk from Unicode " read_version() ". Do not edit."
    print " * The data is copyright Unicode, Inc., whose notice comes with this project's licence. */"
    print "#include \"unicode/tables.h\"\n\n/* clang-format off */"
    read_names()
    read_properties()
    write_trait_runs()
    write_script_runs()
    write_word_intervals()
    write_foldings()
    write_category_groups()
    write_names()
}
