/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a receiver tells its transmitter. */
#include "block_class.h"
#include <gnuradio/mimosm/beam_selector.h>
#include <gnuradio/mimosm/csi_feedback.h>
#include <gnuradio/mimosm/feedback_follower.h>

namespace gr::mimosm::bindings {

namespace {

template <typename Field>
auto field(Field mimosm_precoder_codebook_values::*member)
{
    return [member](const precoder_codebook& book) { return book.values().*member; };
}

void bind_precoder_codebook(py::module_& module)
{
    using values = mimosm_precoder_codebook_values;
    py::class_<precoder_codebook, precoder_codebook::sptr>(
        module, "precoder_codebook",
        R"(`size` precoders for limited feedback, each n_tx x streams. Immutable.

distance: 'projection' suits the rules mmse and msv, 'fubini-study' mmi, and 'chordal' ostbc.
phases: one for each antenna; None searches for the largest least distance.
stats: weights the words by the root of its transmit correlation.)")
        .def(py::init([](argument n_tx, argument streams, argument size, argument distance,
                         argument phases, argument stats) {
                 return precoder_codebook::make(
                     to_int("n_tx", n_tx), to_int("streams", streams), to_int("size", size),
                     to_text("distance", distance),
                     phases.is_none() ? std::vector<int>() : to_list("phases", phases, to_int),
                     stats.is_none() ? nullptr : to_stats(stats));
             }),
             "n_tx"_a, "streams"_a, "size"_a = 64, "distance"_a = "projection",
             "phases"_a = py::none(), "stats"_a = py::none())
        .def("__repr__",
             [](const precoder_codebook& book) {
                 const values& all = book.values();
                 return py::str("precoder_codebook({}, {}, {})")
                     .format(all.n_tx, all.streams, all.size);
             })
        .def("__str__",
             [](const precoder_codebook& book) {
                 const values& all = book.values();
                 return py::str("{} of {}x{}").format(all.size, all.n_tx, all.streams);
             })
        .def_property_readonly("n_tx", field(&values::n_tx))
        .def_property_readonly("streams", field(&values::streams))
        .def_property_readonly("size", field(&values::size))
        .def_property_readonly("distance", field(&values::distance),
                               "The least one between two words.")
        .def_property_readonly("phases",
                               [](const precoder_codebook& book) {
                                   const values& all = book.values();
                                   return std::vector(all.phases, all.phases + all.n_tx);
                               })
        .def(
            "words",
            [](const precoder_codebook& book) {
                const values& all = book.values();
                return py::array(std::vector<py::ssize_t>{ all.size, all.n_tx, all.streams },
                                 all.words);
            },
            "[size, n_tx, streams]");
}

} // namespace

void bind_feedback(py::module_& module)
{
    bind_precoder_codebook(module);

    block_class<feedback_reader>(module, "feedback_reader",
                                 "The base of the blocks that take feedback messages.")
        .def_property_readonly("ignored", &feedback_reader::ignored,
                               "The malformed messages so far.");
    const block_class<closed_loop_precoder, feedback_reader> base(
        module, "closed_loop_precoder", R"(The base of the precoders that need the channel.

feedback: 'stream' reads the matrices from the last input. 'messages' reads the port 'feedback'; hold
is then the length of a frame, and its elements take an update's `subcarriers` matrices in turn.)");

    block_class<csi_feedback>(
        module, "csi_feedback",
        R"(csi -> the matrices in force, and a message on the port 'feedback' for each update.

A snapshot is a matrix for each subcarrier. The first of every `period` comes into force `delay`
snapshots later. bits: per real part; 0 sends floats. With a precoder_codebook an update names a word
for each `group` of subcarriers, chosen by the rule 'mmse', 'msv', 'mmi' or 'ostbc'.)")
        .def(py::init([](argument n_tx, argument n_rx, argument period, argument delay,
                         argument bits, argument subcarriers, argument book, argument rule,
                         argument noise_var, argument group, argument interpolate) {
                 return csi_feedback::make(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                           to_int("period", period), to_int("delay", delay),
                                           to_int("bits", bits), to_int("subcarriers", subcarriers),
                                           to_words(book), to_text("rule", rule),
                                           to_real("noise_var", noise_var), to_int("group", group),
                                           to_bool("interpolate", interpolate));
             }),
             "n_tx"_a, "n_rx"_a, "period"_a = 1, "delay"_a = 0, "bits"_a = 0, "subcarriers"_a = 1,
             "codebook"_a = py::none(), "rule"_a = "mmse", "noise_var"_a = 1, "group"_a = 1,
             "interpolate"_a = false)
        .def("set_noise_var", real_setter("noise_var", &csi_feedback::set_noise_var),
             "noise_var"_a);

    block_class<feedback_follower, feedback_reader>(
        module, "feedback_follower",
        R"(One antenna's tagged samples -> the matrices that the transmitter used for them.

Its port 'feedback' takes every message, straight from the feedback block. It follows H, or with
`streams` or a codebook the precoder. An update that it lacks gives NaN, which receivers erase.)")
        .def(py::init([](argument n_tx, argument n_rx, argument hold, argument subcarriers,
                         argument book, argument streams) {
                 return feedback_follower::make(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                                to_int("hold", hold),
                                                to_int("subcarriers", subcarriers), to_words(book),
                                                to_int("streams", streams));
             }),
             "n_tx"_a, "n_rx"_a, "hold"_a = 1, "subcarriers"_a = 1, "codebook"_a = py::none(),
             "streams"_a = 0);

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
