/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ranks a codebook's label bits, for NR's interleaver. */
#include "base/check.h"
#include "modulation/codebook_private.h"

#include <gnuradio/mimosm/core/information.h>
#include <gnuradio/mimosm/core/ldpc.h>

enum {
    /* Draws times labels. Bits that so few draws cannot tell apart may come in any order. */
    RANKING_METRICS = 1 << 20,
    FEWEST_DRAWS = 128,
    MOST_DRAWS = 4096,
    MOST_RECEIVERS = 8,
};
static const double RANKING_RATE = 0.5;

/* In Rayleigh fading, at the SNR where a code of that rate begins to work. */
static bool measure_bits(const mimosm_codebook *book, double *worth, mimosm_error *error)
{
    const int n_tx = (int)book->n_tx, draws = RANKING_METRICS >> book->bits;
    const mimosm_channel_stats_config rayleigh = {
        .n_tx = n_tx, .n_rx = n_tx < MOST_RECEIVERS ? n_tx : MOST_RECEIVERS, .samp_rate = 1};
    mimosm_channel_stats *stats = mimosm_channel_stats_create(&rayleigh, error);
    const mimosm_information_config config = {
        .codebook = book,
        .stats = stats,
        .samples = draws < FEWEST_DRAWS ? FEWEST_DRAWS
                   : draws > MOST_DRAWS ? MOST_DRAWS
                                        : draws,
    };
    mimosm_information found;
    double snr_db = 0;
    const bool ok = stats && mimosm_snr_limit(&config, RANKING_RATE, true, &snr_db, error) &&
                    mimosm_label_information(&config, snr_db, &found, error);
    for (size_t place = 0; ok && place < book->bits; place++)
        worth[place] = found.alone[place];
    mimosm_channel_stats_destroy(stats);
    return ok;
}

/* The low bits of a QAM's index are the most reliable, and the high bits of a PSK's. */
static void rank_symbol_bits(const mimosm_codebook *book, const mimosm_layout *layout,
                             double *worth)
{
    for (size_t i = 0; i < layout->n_sets; i++) {
        const mimosm_point_set *set = layout->sets[i];
        for (size_t bit = 0; bit < set->bits; bit++)
            worth[book->bits - 1 - layout->position[i][bit]] =
                -(double)(set->qam ? bit : set->bits - 1 - bit);
    }
}

bool mimosm_ldpc_label_order(const mimosm_codebook *codebook, int *order, mimosm_error *error)
{
    if (!mimosm_check_given(error, "codebook", codebook) ||
        !mimosm_check_given(error, "order", order))
        return false;
    double worth[MIMOSM_MAX_BITS] = {0};
    if (codebook->bits <= MIMOSM_MAX_TABLE_BITS && !mimosm_is_multiplexing(codebook)) {
        if (!measure_bits(codebook, worth, error))
            return false;
    } else if (codebook->n_combinations) {
        rank_symbol_bits(codebook, codebook->combinations->layout, worth);
    }
    /* Of equal bits, the less significant comes first. */
    for (size_t place = 0; place < codebook->bits; place++) {
        size_t rank = 0;
        for (size_t other = 0; other < codebook->bits; other++)
            rank += worth[other] > worth[place] || (worth[other] == worth[place] && other > place);
        order[rank] = (int)place;
    }
    return true;
}
