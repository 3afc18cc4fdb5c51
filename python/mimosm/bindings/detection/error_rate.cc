/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/error_rate.h>
#include <gnuradio/mimosm/robust_ml_detector.h>

namespace gr::mimosm::bindings {

py::dict counts(const error_rate& block)
{
    const auto now = released([&] { return block.counts(); });
    return py::dict("bits"_a = now.bits, "bit_errors"_a = now.bit_errors,
                    "codewords"_a = now.codewords, "codeword_errors"_a = now.codeword_errors,
                    "bit_errors_squared"_a = now.bit_errors_squared);
}

double pair_error(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                  const noise_model& noise_var, const std::vector<int>& elements, argument sent,
                  argument other, const std::string& metric)
{
    const char* expected = "an array [element, n_tx]";
    return pairwise_error_probability(grid, stats, noise_var, { elements.begin(), elements.end() },
                                      to_matrix("sent", sent, expected),
                                      to_matrix("other", other, expected), metric);
}

} // namespace gr::mimosm::bindings
