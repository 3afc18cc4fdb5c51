/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/ensemble.h"
#include "core_call.h"

namespace gr::mimosm {

mimosm_information_config to_core(const codebook::sptr& codebook, const channel_ensemble& stats,
                                  int samples)
{
    const auto* measured = std::get_if<channel_samples>(&stats);
    if (!measured)
        return {
            core_of(codebook), core_of(std::get<channel_stats::sptr>(stats)), nullptr, 0, 0, samples
        };
    require_range("n_rx of stats", measured->n_rx, 1, MIMOSM_MAX_ANTENNAS);
    require_range("n_tx of stats", measured->n_tx, 1, MIMOSM_MAX_ANTENNAS);
    if (codebook && codebook->n_tx() != measured->n_tx)
        throw std::invalid_argument(
            "codebook has " + std::to_string(codebook->n_tx()) +
            " transmit antennas (n_tx), but the matrices in place of stats have " +
            std::to_string(measured->n_tx));
    const size_t count = measured->entries.size() / measured->n_rx / measured->n_tx;
    return { core_of(codebook), nullptr, measured->entries.data(), count, measured->n_rx, samples };
}

mimosm_information label_information(const codebook::sptr& codebook, const channel_ensemble& stats,
                                     double snr_db, int samples)
{
    const auto config = to_core(codebook, stats, samples);
    mimosm_information information{};
    core_call(mimosm_label_information, &config, snr_db, &information);
    return information;
}

double snr_limit(const codebook::sptr& codebook, const channel_ensemble& stats, double rate,
                 bool one_pass, int samples)
{
    const auto config = to_core(codebook, stats, samples);
    double snr_db = 0;
    core_call(mimosm_snr_limit, &config, rate, one_pass, &snr_db);
    return snr_db;
}

} // namespace gr::mimosm
