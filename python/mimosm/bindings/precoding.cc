/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/beam_selector.h>

namespace gr::mimosm::bindings {

void bind_precoding(py::module_& module)
{
    block_class<beam_selector>(
        module, "beam_selector",
        R"(direction -> index. Picks one of `words` precoders of rotated DFT beams.

offset is added to the direction; None centres the beams on it. With n_rx above 0 the input is
csi, and the word with the largest least singular value of H F wins. The last item of each period
decides. The port 'feedback' gets a dictionary: update, index, n_tx, streams and precoder.)")
        .def(py::init([](argument n_tx, argument words, argument streams, argument offset,
                         argument n_rx, argument period) {
                 return beam_selector::make(to_int("n_tx", n_tx), to_int("words", words),
                                            to_int("streams", streams),
                                            to_optional_real("offset", offset),
                                            to_int("n_rx", n_rx), to_int("period", period));
             }),
             "n_tx"_a, "words"_a = 64, "streams"_a = 1, "offset"_a = py::none(), "n_rx"_a = 0,
             "period"_a = 1)
        .def(
            "precoder",
            [](const beam_selector& block, argument index) -> py::object {
                const auto matrix = block.precoder(to_int("index", index));
                return py::array(static_cast<py::ssize_t>(matrix.size()), matrix.data())
                    .attr("reshape")(block.n_tx(), -1);
            },
            "index"_a, "One word, [n_tx, streams], with columns of unit length.");
}

} // namespace gr::mimosm::bindings
