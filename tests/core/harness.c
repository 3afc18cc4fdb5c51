/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BLOCKS = 1 << 18, SKIPPED = 77 };

static unsigned long passes, failures;
static const char *case_name = "";
static void *blocks[MOST_BLOCKS];
static size_t n_blocks;
static unsigned short random_state[3];

void check(bool passed, const char *text, const char *file, int line)
{
    passes += passed;
    if (!passed && ++failures <= 20)
        printf("%s:%d: %s, %s: failed: %s\n", file, line, mimosm_isa(NULL), case_name, text);
}

void now_testing(const char *name) { case_name = name; }

void *exact(size_t count, size_t size)
{
    if (n_blocks == MOST_BLOCKS)
        abort();
    blocks[n_blocks] = calloc(count ? count : 1, count ? size : 1);
    if (!blocks[n_blocks])
        abort();
    return blocks[n_blocks++];
}

mimosm_complex **antennas(size_t count, size_t samples)
{
    mimosm_complex **arrays = exact(count, sizeof *arrays);
    for (size_t a = 0; a < count; a++)
        arrays[a] = exact(samples, sizeof **arrays);
    return arrays;
}

mimosm_complex **from_sample(mimosm_complex *const *arrays, size_t count, size_t first)
{
    mimosm_complex **later = exact(count, sizeof *later);
    for (size_t a = 0; a < count; a++)
        later[a] = arrays[a] + first;
    return later;
}

double uniform(void) { return erand48(random_state); }

mimosm_complex gaussian(void)
{
    const double radius = sqrt(-log(1 - uniform()));
    return (mimosm_complex)(radius * cexp(2 * M_PI * I * uniform()));
}

size_t holds_before(size_t use, size_t hold) { return hold ? (use + hold - 1) / hold : use > 0; }

int main(void)
{
    for (unsigned i = 0; mimosm_available_isa(i); i++) {
        const char *isa = mimosm_available_isa(i);
#ifdef ONLY_ISA
        if (strcmp(ONLY_ISA, i ? isa : "baseline") != 0)
            continue;
#endif
        setenv("MIMOSM_ISA", isa, 1);
        memset(random_state, 1, sizeof random_state);
        run_tests();
        while (n_blocks)
            free(blocks[--n_blocks]);
        printf("%s: %lu checks so far, %lu of them failed\n", isa, passes + failures, failures);
    }
    return failures ? EXIT_FAILURE : passes ? EXIT_SUCCESS : SKIPPED;
}

uint8_t *random_bits(size_t count)
{
    uint8_t *bits = exact(count, 1);
    for (size_t i = 0; i < count; i++)
        bits[i] = uniform() < 0.5;
    return bits;
}

mimosm_complex *random_entries(size_t count)
{
    mimosm_complex *entries = exact(count, sizeof *entries);
    for (size_t i = 0; i < count; i++)
        entries[i] = gaussian();
    return entries;
}
