#include "cli/settings.h"

#include <ctype.h>
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/exit.h"
#include "system/bsd.h"

static bool is_c_locale(const char *name)
{
    return strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0;
}

/* The name may go on with an @ and a modifier. */
static enum cli_locale classify_charset(const char *charset)
{
    size_t length = strcspn(charset, "@");
    bool utf8 = (length == 5 && strncasecmp(charset, "UTF-8", length) == 0) ||
                (length == 4 && strncasecmp(charset, "UTF8", length) == 0);
    return utf8 ? CLI_LOCALE_UTF8 : CLI_LOCALE_OTHER;
}

static enum cli_locale ask_locale(const char *name, enum cli_locale if_missing)
{
    locale_t locale = newlocale(LC_CTYPE_MASK, name, (locale_t)0);
    if (!locale)
        return if_missing;
    enum cli_locale kind = classify_charset(nl_langinfo_l(CODESET, locale));
    freelocale(locale);
    return kind;
}

/* Empty if none is set. */
static const char *locale_name(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG", NULL};
    for (const char *const *variable = variables; *variable; variable++) {
        const char *name = getenv(*variable);
        if (name && *name)
            return name;
    }
    return "";
}

enum cli_locale cli_locale(void)
{
    const char *name = locale_name();
    const char *dot = strchr(name, '.');
    if (dot)
        return classify_charset(dot + 1);
    if (is_c_locale(name))
        return CLI_LOCALE_C;
    return *name ? ask_locale(name, CLI_LOCALE_UTF8) : CLI_LOCALE_UTF8;
}

enum cli_locale cli_installed_locale(void)
{
    return is_c_locale(locale_name()) ? CLI_LOCALE_C : ask_locale("", CLI_LOCALE_C);
}

static emtb_isa parse_isa(const char *text)
{
    for (emtb_isa isa = EMTB_ISA_AUTO; emtb_isa_name(isa); isa++)
        if (strcmp(text, emtb_isa_name(isa)) == 0)
            return isa;
    errx(CLI_EXIT_TROUBLE, "EMTB_ISA: '%s' is not one of: auto portable avx2 avx512 neon", text);
}

emtb_options *cli_new_options(void)
{
    const char *name = getenv("EMTB_ISA");
    emtb_isa isa = name && *name ? parse_isa(name) : EMTB_ISA_AUTO;
    emtb_options *options = cli_allocated(emtb_options_new());
    if (emtb_options_set_isa(options, isa) != EMTB_OK) {
        emtb_options_free(options);
        errx(CLI_EXIT_TROUBLE, "EMTB_ISA: this build or processor lacks %s", emtb_isa_name(isa));
    }
    return options;
}

void cli_choose_dialect(char *chosen, char letter)
{
    if (*chosen && *chosen != letter)
        errx(CLI_EXIT_TROUBLE, "-%c conflicts with -%c: choose one dialect", letter, *chosen);
    *chosen = letter;
}

emtb_dialect cli_dialect(char chosen)
{
    switch (chosen) {
    case 'E':
        return EMTB_DIALECT_EXTENDED;
    case 'F':
        return EMTB_DIALECT_FIXED;
    case 'G':
        return EMTB_DIALECT_BASIC;
    case 'P':
        return EMTB_DIALECT_PERL;
    default:
        return EMTB_DIALECT_DEFAULT;
    }
}

emtb_null_rule cli_parse_null_rule(const char *text)
{
    return (emtb_null_rule)cli_parse_choice("--null-rule", text, CLI_NULL_RULES);
}

unsigned cli_parse_choice(const char *what, const char *text, const char *names)
{
    size_t length = strlen(text);
    unsigned found = 0;
    unsigned candidates = 0;
    const char *name = names;
    for (unsigned index = 0; *name; index++) {
        size_t name_length = strcspn(name, " ");
        if (length <= name_length && memcmp(name, text, length) == 0) {
            if (length == name_length)
                return index;
            found = index;
            candidates++;
        }
        name += name_length + (name[name_length] == ' ');
    }
    if (candidates != 1)
        errx(CLI_EXIT_TROUBLE, "%s: '%s' is not one of: %s", what, text, names);
    return found;
}

static bool parse_number(const char *text, size_t *number)
{
    const char *complaint;
    unsigned long long value = (unsigned long long)strtonum(text, 0, LLONG_MAX, &complaint);
    bool too_large = complaint ? strcmp(complaint, "too large") == 0 : value > SIZE_MAX;
    *number = too_large ? SIZE_MAX : (size_t)value;
    return too_large || !complaint;
}

size_t cli_parse_count(const char *what, const char *text)
{
    size_t count;
    if (!parse_number(text, &count))
        errx(CLI_EXIT_TROUBLE, "%s: '%s' is not a whole number of 0 or more", what, text);
    return count;
}

size_t cli_parse_size(const char *what, const char *text)
{
    static const char units[] = "KMG";
    size_t length = strlen(text);
    const char *unit = length > 0 ? strchr(units, toupper((unsigned char)text[length - 1])) : NULL;
    char *digits = cli_allocated(strndup(text, length - (unit != NULL)));
    size_t size;
    bool valid = parse_number(digits, &size);
    free(digits);
    if (!valid)
        errx(CLI_EXIT_TROUBLE, "%s: '%s' is not a size such as 4096, 64K, 16M or 2G", what, text);
    unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
    return size > SIZE_MAX >> shift ? SIZE_MAX : size << shift;
}
