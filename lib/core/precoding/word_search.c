/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/word_search.h"

#include "base/tables.h"

#include <math.h>

bool mimosm_word_search_init(mimosm_word_search *search, mimosm_pool *pool,
                             const mimosm_complex *words, size_t size, size_t n_tx, size_t streams,
                             size_t n_rx, mimosm_selection_rule rule, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error))
        return false;
    const size_t lanes = mimosm_isa_lanes(isa), entries = streams * n_tx;
    *search =
        (mimosm_word_search){PICK_KERNEL(mimosm_search_words, isa),
                             size,
                             n_tx,
                             streams,
                             n_rx,
                             rule,
                             1,
                             mimosm_table_alloc(pool, mimosm_vectors(size, lanes) * entries, lanes),
                             mimosm_pool_alloc(pool, n_rx * n_tx, sizeof(mimosm_complex)),
                             mimosm_pool_complex_lanes(pool, n_rx * streams)};
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t word = 0; word < size; word++)
        for (size_t a = 0; a < n_tx; a++)
            for (size_t c = 0; c < streams; c++)
                mimosm_table_put(search->words, lanes, word, entries, c * n_tx + a, *words++);
    return true;
}

int mimosm_best_word(const mimosm_word_search *search, const mimosm_complex *csi)
{
    const size_t links = search->n_rx * search->n_tx;
    double energy = 0;
    for (size_t i = 0; i < links; i++)
        energy += creal(csi[i]) * creal(csi[i]) + cimag(csi[i]) * cimag(csi[i]);
    if (!(energy > 0 && energy < INFINITY))
        return -1;
    const double scale = 1 / sqrt(energy);
    for (size_t i = 0; i < links; i++)
        search->channel[i] = (mimosm_complex)(csi[i] * scale);
    /* Beyond these limits the choice is independent of the SNR, and float could not make it. */
    return search->run(search, (float)fmin(fmax(1 / (search->snr * energy), 1e-7), 100));
}
