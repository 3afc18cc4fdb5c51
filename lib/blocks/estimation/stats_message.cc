/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/stats_message.h"

#include "messages.h"

#include <stdexcept>

namespace gr::mimosm {

namespace {

complex_matrix matrix_in(const pmt::pmt_t& message, const std::string& key, size_t rows,
                         size_t columns)
{
    const auto value = entry(message, key);
    if (!value || !pmt::is_c64vector(value) || pmt::length(value) != rows * columns)
        throw std::invalid_argument(key + " must be a c64vector of " +
                                    std::to_string(rows * columns) + " entries");
    const auto entries = pmt::c64vector_elements(value);
    complex_matrix matrix;
    for (size_t row = 0; row < rows; row++)
        matrix.emplace_back(entries.data() + row * columns, entries.data() + (row + 1) * columns);
    return matrix;
}

} // namespace

pmt::pmt_t stats_message(const mimosm_learned_stats& learned, size_t n_rx, size_t n_tx)
{
    return dictionary({ { "link_powers", pmt::init_f64vector(n_rx * n_tx, learned.link_powers) },
                        { "los", pmt::init_c64vector(n_rx * n_tx, learned.los) },
                        { "rx_corr", pmt::init_c64vector(n_rx * n_rx, learned.rx_corr) },
                        { "tx_corr", pmt::init_c64vector(n_tx * n_tx, learned.tx_corr) },
                        { "k_factor", pmt::from_double(learned.k_factor) },
                        { "gain", pmt::from_double(learned.gain) },
                        { "frames", pmt::from_uint64(learned.frames) } });
}

channel_stats::sptr read_stats(const pmt::pmt_t& message, const channel_stats& base)
{
    const size_t n_rx = base.n_rx(), n_tx = base.n_tx();
    const auto k_factor = entry(message, "k_factor"), powers = entry(message, "link_powers");
    if (!k_factor || !powers || !pmt::is_f64vector(powers))
        throw std::invalid_argument(
            "it must be a dictionary with k_factor, and link_powers as an f64vector");
    return base.with_space({ matrix_in(message, "tx_corr", n_tx, n_tx),
                             matrix_in(message, "rx_corr", n_rx, n_rx), pmt::to_double(k_factor),
                             matrix_in(message, "los", n_rx, n_tx),
                             pmt::f64vector_elements(powers) });
}

} // namespace gr::mimosm
