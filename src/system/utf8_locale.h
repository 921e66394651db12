#ifndef EMTB_SYSTEM_UTF8_LOCALE_H
#define EMTB_SYSTEM_UTF8_LOCALE_H

#include <locale.h>

/* A locale whose characters are UTF-8, to be freed by freelocale; or 0 if none is found. */
locale_t new_utf8_locale(void);

#endif
