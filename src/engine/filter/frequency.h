/* Guesses at how common bytes are: in a mix of prose, code and logs or, outside ASCII, in a text of
 * the byte's own script. They only rank choices, which a filter's account then tests on the text.
 */
#ifndef EMTB_ENGINE_FILTER_FREQUENCY_H
#define EMTB_ENGINE_FILTER_FREQUENCY_H

#include "engine/vector/byte_tables.h"

/* As a share of the text, from 0 to 1. */
double emtb_byte_frequency(size_t byte);
double emtb_frequency(const struct byte_set *set);
/* Whether a text soon has a byte that is not in it. */
bool emtb_is_little(const struct byte_set *set);

#endif
