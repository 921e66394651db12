#include "support/random.h"

#include <stdlib.h>

struct random random_seeded(uint64_t seed)
{
    const char *setting = getenv("EMTB_TEST_SEED");
    struct random mixer = {setting ? strtoull(setting, NULL, 10) : 0};
    mixer.state = random_next(&mixer) ^ seed;
    return (struct random){random_next(&mixer)};
}

/* SplitMix64. */
uint64_t random_next(struct random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

size_t random_below(struct random *random, size_t bound)
{
    return (size_t)(random_next(random) % bound);
}

size_t random_between(struct random *random, size_t low, size_t high)
{
    return low + random_below(random, high - low + 1);
}

bool random_one_in(struct random *random, size_t chances)
{
    return random_below(random, chances) == 0;
}

size_t scaled_rounds(size_t usual)
{
    const char *setting = getenv("EMTB_TEST_SCALE");
    const double rounds = (double)usual * (setting ? strtod(setting, NULL) : 1);
    return rounds >= 1 ? (size_t)rounds : 1;
}
