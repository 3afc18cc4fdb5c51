/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/covariance_precoder.h>
#include <gnuradio/mimosm/precoder_codebook.h>

namespace gr::mimosm::bindings {

std::vector<std::complex<double>> to_taps(argument value)
{
    const char* expected = "a list of one or more numbers";
    const py::array array = to_array("taps", value, "iufc", expected);
    if (array.ndim() != 1 || array.size() == 0)
        refuse("taps", expected, value);
    return to_matrix("taps", array.attr("reshape")(1, -1), expected)[0];
}

py::array precoders(const covariance_precoder& block)
{
    return to_numpy(released([&] { return block.precoders(); }), -1, block.n_tx(), block.n_tx());
}

precoder_codebook::sptr make_words(int n_tx, int streams, int size, const std::string& distance,
                                   argument phases, const channel_stats::sptr& stats)
{
    return precoder_codebook::make(
        n_tx, streams, size, distance,
        phases.is_none() ? std::vector<int>() : to_list("phases", phases, to_int), stats);
}

py::array words(const precoder_codebook& book)
{
    const auto& all = book.values();
    return to_numpy(all.words, all.size, all.n_tx, all.streams);
}

/* Short enough for a block in Companion. */
py::str caption(const precoder_codebook& book)
{
    const auto& all = book.values();
    return py::str("{} of {}x{}").format(all.size, all.n_tx, all.streams);
}

py::str describe(const precoder_codebook& book)
{
    const auto& all = book.values();
    return py::str("precoder_codebook({}, {}, {})").format(all.n_tx, all.streams, all.size);
}

} // namespace gr::mimosm::bindings
