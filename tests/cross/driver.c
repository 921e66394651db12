/* Compares the kernels of one instruction set with the naive matcher. It needs only libc, so it can
 * be cross-compiled and run under an emulator. */
#include <string.h>

#include "support/scenarios.h"

int main(int argc, char **argv)
{
    const struct engines all = all_engines();
    struct engines chosen = {0};
    for (size_t i = 0; argc == 2 && i < all.count; i++)
        if (strcmp(emtb_isa_name(all.items[i].isa), argv[1]) == 0)
            chosen.items[chosen.count++] = all.items[i];
    if (chosen.count == 0) {
        fputs("usage: compare-kernels ISA, where this processor runs the ISA\n", stderr);
        return 2;
    }

    size_t failed = 0;
    for (enum scenario scenario = 0; scenario < SCENARIOS; scenario++)
        failed += !play(scenario, &chosen);
    printf("%s: %zu passed, %zu failed\n", argv[1], SCENARIOS - failed, failed);
    return failed > 0;
}
