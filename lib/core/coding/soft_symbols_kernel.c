/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/lanes_io.h"
#include "coding/soft_symbols.h"

/* The product of sixteen such chances need not be a normal number, so small ones become 0. */
static const float surest = 20, least_chance = 1e-20F;

static void list_chances(const mimosm_symbol_group *group, const vf *soft, vf *restrict chances)
{
    chances[0] = vf_set(1);
    for (unsigned bit = 0; bit < group->bits; bit++) {
        const vf odds = vf_exp(vf_clamp(soft[group->places[bit]], -surest, surest)),
                 zero = 1 / (1 + odds);
        for (size_t i = 0, half = (size_t)1 << bit; i < half; i++) {
            const vf chance = vf_keep(vf_less(vf_set(least_chance), chances[i]), chances[i]) * zero;
            chances[half + i] = chance * odds;
            chances[i] = chance;
        }
    }
}

void KERNEL(mimosm_find_symbols)(const mimosm_soft_symbols *symbols, const float *soft,
                                 size_t codewords, mimosm_complex *const *means, float *spreads)
{
    const size_t slots = symbols->slots;
    const vf *chances = symbols->chances;
    for (size_t done = 0; done < codewords; done += LANES) {
        const unsigned count = lanes_left(done, codewords);
        vf spread[MIMOSM_MAX_SLOTS];
        memset(spread, 0, slots * sizeof *spread);
        load_rows(soft + done * symbols->bits, symbols->bits, symbols->bits, count, symbols->soft);
        for (const mimosm_symbol_group *group = symbols->groups;
             group < symbols->groups + symbols->n_groups; group++) {
            list_chances(group, symbols->soft, symbols->chances);
            const mimosm_complex *point = group->points;
            for (size_t entry = 0; entry < slots * group->antennas; entry++) {
                const size_t slot = entry / group->antennas;
                vc mean = vc_zero();
                vf energy = vf_set(0);
                for (size_t index = 0; index < (size_t)1 << group->bits; index++, point++) {
                    const vc x = vc_set(*point);
                    mean = vc_add_scaled(mean, x, chances[index]);
                    energy += chances[index] * vc_norm(x);
                }
                spread[slot] += vf_max(energy - vc_norm(mean), vf_set(0));
                vc_store(means[group->first_antenna + entry % group->antennas] + done * slots +
                             slot,
                         slots, count, mean);
            }
        }
        for (size_t slot = 0; slot < slots; slot++)
            vf_store_some(spreads + done * slots + slot, slots, count, spread[slot]);
    }
}

#if COMPILED_ONCE
static void add_stream(mimosm_soft_symbols *symbols, mimosm_pool *pool,
                       const mimosm_codebook *codebook, unsigned antenna)
{
    const mimosm_point_set *set = codebook->layouts->sets[antenna];
    mimosm_symbol_group *group = &symbols->groups[symbols->n_groups++];
    *group = (mimosm_symbol_group){.bits = set->bits, .first_antenna = antenna, .antennas = 1};
    for (unsigned bit = 0; bit < set->bits; bit++)
        group->places[bit] =
            (uint16_t)(codebook->bits - 1 - codebook->layouts->position[antenna][bit]);
    group->points = mimosm_pool_alloc(pool, (size_t)1 << set->bits, sizeof *group->points);
    for (size_t index = 0; group->points && index < (size_t)1 << set->bits; index++)
        group->points[index] = (mimosm_complex)(set->points[index] / sqrt(codebook->energy));
}

static void add_whole_label(mimosm_soft_symbols *symbols, mimosm_pool *pool,
                            const mimosm_codebook *codebook)
{
    const size_t size = (size_t)1 << codebook->bits,
                 entries = (size_t)codebook->slots * codebook->n_tx;
    mimosm_symbol_group *group = &symbols->groups[symbols->n_groups++];
    *group = (mimosm_symbol_group){.bits = codebook->bits, .antennas = codebook->n_tx};
    for (unsigned bit = 0; bit < codebook->bits; bit++)
        group->places[bit] = (uint16_t)(codebook->bits - 1 - bit);
    group->points = mimosm_pool_alloc(pool, size * entries, sizeof *group->points);
    mimosm_complex_double codeword[MIMOSM_MAX_SLOTS * MIMOSM_MAX_ANTENNAS];
    for (size_t label = 0; group->points && label < size; label++) {
        mimosm_codebook_codeword(codebook, label, codeword);
        for (size_t entry = 0; entry < entries; entry++)
            group->points[entry * size + label] = (mimosm_complex)codeword[entry];
    }
}

bool mimosm_soft_symbols_init(mimosm_soft_symbols *symbols, mimosm_pool *pool,
                              const mimosm_codebook *codebook, mimosm_isa_id isa,
                              mimosm_error *error)
{
    const bool streams = mimosm_is_multiplexing(codebook) && !codebook->relabel;
    if (!streams && codebook->bits > MIMOSM_MAX_TABLE_BITS)
        return mimosm_fail(error,
                           "codebook \"%.40s\" has %u bits, but with a grid it must be spatial "
                           "multiplexing or have at most %d",
                           codebook->name, codebook->bits, MIMOSM_MAX_TABLE_BITS);
    *symbols = (mimosm_soft_symbols){.find = PICK_KERNEL(mimosm_find_symbols, isa),
                                     .bits = codebook->bits,
                                     .slots = codebook->slots};
    for (unsigned antenna = 0; streams && antenna < codebook->n_tx; antenna++)
        add_stream(symbols, pool, codebook, antenna);
    if (!streams)
        add_whole_label(symbols, pool, codebook);
    symbols->soft = mimosm_pool_real_lanes(pool, codebook->bits);
    symbols->chances =
        mimosm_pool_real_lanes(pool, (size_t)1 << (streams ? MIMOSM_MAX_SET_BITS : codebook->bits));
    return mimosm_pool_ok(pool, error);
}
#endif
