/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/information.h>

namespace gr::mimosm::bindings {

channel_ensemble to_ensemble(argument value)
{
    if (py::isinstance<channel_stats>(value))
        return to_stats(value);
    const char* expected = "a mimosm.channel_stats, or matrices [item, n_rx, n_tx]";
    const dense_array<gr_complex> array(to_array("stats", value, "iufc", expected));
    if (array.ndim() != 3 || array.size() == 0)
        refuse("stats", expected, value);
    return channel_samples{ { array.data(), array.data() + array.size() },
                            static_cast<int>(array.shape(1)),
                            static_cast<int>(array.shape(2)) };
}

py::dict information_of(const codebook::sptr& book, const channel_ensemble& stats, double snr_db,
                        int samples)
{
    const auto found = released([&] { return label_information(book, stats, snr_db, samples); });
    return py::dict("capacity"_a = found.capacity, "one_pass"_a = found.one_pass,
                    "levels"_a = to_numpy(&found.levels[0], book->bits()),
                    "alone"_a = to_numpy(&found.alone[0], book->bits()));
}

} // namespace gr::mimosm::bindings
