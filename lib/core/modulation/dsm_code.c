/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/dsm_code.h"

#include "base/check.h"

#include <string.h>

static const mimosm_point_set *read_psk(mimosm_pool *pool, const char *text, size_t length,
                                        mimosm_error *error)
{
    char name[MIMOSM_SET_NAME];
    mimosm_lower_case(text, length, name);
    if (!mimosm_constellation_bits(name) || !strstr(name, "psk")) {
        mimosm_fail(error,
                    "modulation must be bpsk, qpsk, or a power of two up to 1024 before psk, not "
                    "\"%s\"; differential SM cannot carry QAM",
                    name);
        return NULL;
    }
    const mimosm_point_set *set = mimosm_point_set_create(pool, name);
    return mimosm_pool_ok(pool, error) ? set : NULL;
}

static bool read_modulation(mimosm_dsm_code *code, mimosm_pool *pool, const char *text,
                            mimosm_error *error)
{
    size_t count = 1;
    for (const char *dash = text; (dash = strchr(dash, '-')); dash++)
        count++;
    if (count != 1 && count != code->n_tx)
        return mimosm_fail(
            error, "modulation must name 1 constellation, or %zu with - between them, not %zu",
            code->n_tx, count);
    for (size_t slot = 0; slot < code->n_tx; slot++) {
        const size_t length = strcspn(text, "-");
        code->sets[slot] = read_psk(pool, text, length, error);
        if (!code->sets[slot])
            return false;
        code->bits += code->sets[slot]->bits;
        text += text[length] ? length + 1 : 0;
    }
    return true;
}

static uint32_t permutation_of(uint32_t rank, size_t n)
{
    uint32_t unused = 0x76543210, digits = 0;
    for (size_t slot = 0; slot < n; slot++) {
        const uint32_t later = mimosm_factorial(n - 1 - slot), shift = 4 * (rank / later);
        const uint32_t below = (1U << shift) - 1;
        digits |= (unused >> shift & 15) << 4 * slot;
        unused = (unused & below) | (unused >> 4 & ~below);
        rank %= later;
    }
    return digits;
}

bool mimosm_dsm_code_init(mimosm_dsm_code *code, mimosm_pool *pool, const mimosm_dsm_config *config,
                          mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "n_tx", config->n_tx, 1, MIMOSM_MAX_DSM_ANTENNAS) ||
        !mimosm_check_given(error, "modulation", config->modulation) ||
        !mimosm_check_int(error, "block", config->block, 1, 65536))
        return false;
    *code = (mimosm_dsm_code){.n_tx = (size_t)config->n_tx, .block = (size_t)config->block};
    code->bits = code->rank_bits = 31 - (unsigned)__builtin_clz(mimosm_factorial(code->n_tx));
    code->permutations = mimosm_pool_alloc(pool, (size_t)1 << code->rank_bits, sizeof(uint32_t));
    if (!mimosm_pool_ok(pool, error) || !read_modulation(code, pool, config->modulation, error))
        return false;
    for (uint32_t rank = 0; rank < 1U << code->rank_bits; rank++)
        code->permutations[rank] = permutation_of(rank, code->n_tx);
    return true;
}
