/* What a pattern says about itself, so that no caller has to guess it from the text. */
#ifndef EMTB_ENGINE_STATE_TRAITS_H
#define EMTB_ENGINE_STATE_TRAITS_H

#include "engine/filter/strings.h"

/* Bit t stands for the emtb_trait t. */
typedef unsigned trait_set;

static inline bool has_trait(trait_set traits, emtb_trait trait)
{
    return (unsigned)trait <= EMTB_TRAIT_READS_LF && (traits >> trait & 1U);
}

trait_set emtb_traits_of_tree(const struct tree *tree);
trait_set emtb_traits_of_strings(const struct strings *list, bool utf8);

#endif
