/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts a codebook together from combinations. */
#include "modulation/codebook_private.h"

#include <string.h>

static const mimosm_point_set *find_set(mimosm_codebook *codebook, const char *name)
{
    /* There are fewer constellation names than places. */
    const mimosm_point_set **set = codebook->known_sets;
    while (*set && strcmp((*set)->name, name) != 0)
        set++;
    if (!*set)
        *set = mimosm_point_set_create(&codebook->pool, name);
    return *set;
}

static bool has_sets(const mimosm_layout *layout, unsigned n_sets, const char *const *names)
{
    if (layout->n_sets != n_sets)
        return false;
    for (unsigned k = 0; k < n_sets; k++)
        if (strcmp(layout->sets[k]->name, names[k]) != 0)
            return false;
    return true;
}

const mimosm_layout *mimosm_codebook_layout(mimosm_codebook *codebook, unsigned n_sets,
                                            const char *const *set_names, mimosm_spread spread)
{
    mimosm_layout **end = &codebook->layouts;
    for (; *end; end = &(*end)->next)
        if (has_sets(*end, n_sets, set_names) && (*end)->spread == spread)
            return *end;

    mimosm_layout *layout = mimosm_pool_alloc(&codebook->pool, 1, sizeof *layout);
    if (!layout)
        return NULL;
    layout->n_sets = n_sets;
    layout->n_antennas = spread == MIMOSM_OWN_ANTENNAS ? n_sets : 2;
    layout->spread = spread;
    for (unsigned k = 0; k < n_sets; k++) {
        layout->sets[k] = find_set(codebook, set_names[k]);
        if (!layout->sets[k])
            return NULL;
    }
    /* Interleaving keeps each antenna's bits in place when two sets swap antennas, which is the
     * commonest error of ESM Types 1 to 3. */
    for (unsigned bit = 0; bit < MIMOSM_MAX_SET_BITS; bit++)
        for (unsigned k = 0; k < n_sets; k++)
            if (bit < layout->sets[k]->bits)
                layout->position[k][bit] = (uint16_t)layout->bits++;
    *end = layout;
    return layout;
}

void mimosm_codebook_add(mimosm_codebook *codebook, const mimosm_layout *layout,
                         const uint8_t *antennas)
{
    if (codebook->pool.failed)
        return;
    if (codebook->n_combinations == codebook->capacity) {
        const size_t capacity = codebook->capacity ? 4 * codebook->capacity : 64;
        mimosm_combination *larger = mimosm_pool_alloc(&codebook->pool, capacity, sizeof *larger);
        if (!larger)
            return;
        if (codebook->capacity)
            memcpy(larger, codebook->combinations, codebook->capacity * sizeof *larger);
        codebook->combinations = larger;
        codebook->capacity = capacity;
    }
    mimosm_combination *combination = &codebook->combinations[codebook->n_combinations++];
    combination->layout = layout;
    memcpy(combination->antennas, antennas, layout->n_antennas);
}

void mimosm_codebook_add_singles(mimosm_codebook *codebook, const char *set_name)
{
    const mimosm_layout *layout =
        mimosm_codebook_layout(codebook, 1, &set_name, MIMOSM_OWN_ANTENNAS);
    for (unsigned a = 0; a < codebook->n_tx; a++)
        mimosm_codebook_add(codebook, layout, (uint8_t[]){(uint8_t)a});
}

static void add_power(mimosm_codebook *codebook, const mimosm_combination *combination,
                      double probability)
{
    const mimosm_layout *layout = combination->layout;
    for (unsigned k = 0; k < layout->n_antennas; k++) {
        /* QSM uses every antenna equally for each axis, so halves add up correctly. */
        const double energy = layout->sets[k < layout->n_sets ? k : 0]->energy /
                              (layout->spread == MIMOSM_SPLIT_AXES ? 2 : 1);
        codebook->power[combination->antennas[k]] += probability * energy;
        codebook->energy += probability * energy;
    }
}

bool mimosm_codebook_finish(mimosm_codebook *codebook, mimosm_error *error)
{
    if (!mimosm_pool_ok(&codebook->pool, error))
        return false;
    const size_t count = codebook->n_combinations;
    const unsigned least_bits = codebook->combinations[count - 1].layout->bits;
    uint32_t selectors = 0;
    for (size_t c = 0; c < count; c++) {
        codebook->combinations[c].selector = selectors;
        selectors += 1U << (codebook->combinations[c].layout->bits - least_bits);
    }
    codebook->form = MIMOSM_COMBINATIONS;
    codebook->slots = 1;
    codebook->selector_bits = (unsigned)__builtin_ctz(selectors);
    codebook->bits = least_bits + codebook->selector_bits;
    codebook->by_selector = mimosm_pool_alloc(&codebook->pool, selectors, sizeof(uint32_t));
    if (!mimosm_pool_ok(&codebook->pool, error))
        return false;

    for (uint32_t selector = 0, c = 0; selector < selectors; selector++) {
        if (c + 1 < count && codebook->combinations[c + 1].selector == selector)
            c++;
        codebook->by_selector[selector] = c;
        add_power(codebook, &codebook->combinations[c], 1.0 / selectors);
    }
    return true;
}

bool mimosm_codebook_set_code(mimosm_codebook *codebook, mimosm_orthogonal_design design,
                              const char *constellation, mimosm_error *error)
{
    const mimosm_orthogonal_code *code = codebook->code =
        mimosm_orthogonal_code_create(&codebook->pool, design, codebook->n_tx, constellation);
    if (!mimosm_pool_ok(&codebook->pool, error))
        return false;
    codebook->form = MIMOSM_ORTHOGONAL;
    codebook->slots = (unsigned)code->slots;
    codebook->selector_bits = design == MIMOSM_ALAMOUTI_ON_PAIRS ? 2 : 0;
    codebook->bits = codebook->selector_bits + (unsigned)code->symbols * code->set->bits;
    /* Of a symbol's energy, for each antenna and slot. */
    const double share = design == MIMOSM_RATE_THREE_QUARTERS ? 0.75
                         : design == MIMOSM_ALAMOUTI_ON_PAIRS ? 0.5
                                                              : 1;
    for (unsigned a = 0; a < codebook->n_tx; a++) {
        codebook->power[a] = code->set->energy * share;
        codebook->energy += codebook->power[a];
    }
    return true;
}

void mimosm_first_subset(uint8_t *antennas, unsigned active)
{
    for (unsigned k = 0; k < active; k++)
        antennas[k] = (uint8_t)k;
}

bool mimosm_next_subset(uint8_t *antennas, unsigned active, unsigned n_tx)
{
    for (unsigned k = active; k-- > 0;) {
        if (antennas[k] < n_tx - active + k) {
            antennas[k]++;
            for (unsigned later = k + 1; later < active; later++)
                antennas[later] = antennas[later - 1] + 1;
            return true;
        }
    }
    return false;
}
