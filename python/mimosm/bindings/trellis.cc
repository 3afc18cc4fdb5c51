/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include "core_call.h"
#include <gnuradio/mimosm/antenna_weights.h>
#include <gnuradio/mimosm/interleaver.h>
#include <gnuradio/mimosm/optimum_receiver.h>
#include <gnuradio/mimosm/sttc.h>

namespace gr::mimosm::bindings {

namespace {

using values = mimosm_trellis_code_values;

/* Whole numbers with this many axes. Those beyond int become −1, which the core refuses. */
dense_array<int> to_table(const char* name, argument value, int axes, const char* expected)
{
    const py::array array = to_array(name, value, "iu", expected);
    if (array.ndim() != axes || array.size() == 0 || array.size() > INT32_MAX)
        refuse(name, expected, value);
    return py::module_::import("numpy").attr("clip")(array.attr("astype")("int64"), -1, INT32_MAX);
}

trellis_code::sptr make_code(argument name, argument modulation)
{
    if (py::isinstance<py::str>(name)) {
        const std::string text = to_text("name", name);
        return trellis_code::make(
            modulation.is_none() ? text : to_text("modulation", modulation) + " " + text);
    }
    const auto rows =
        to_table("code", name, 2, "a name, or a generator of whole numbers [antenna, column]");
    return trellis_code::make({ rows.data(), rows.data() + rows.size() },
                              static_cast<int>(rows.shape(0)),
                              modulation.is_none() ? "qpsk" : to_text("modulation", modulation));
}

trellis_code::sptr from_table(argument labels, argument next_states, argument modulation,
                              argument book, argument tail)
{
    const auto points = book.is_none() ? nullptr : to_codebook(book);
    const auto table = to_table(
        "labels", labels, points ? 2 : 3,
        points ? "whole numbers [state, input]"
               : "whole numbers [state, input, antenna], or with a codebook [state, input]");
    const auto states = static_cast<int>(table.shape(0)), inputs = static_cast<int>(table.shape(1));
    dense_array<int> next({ states, inputs });
    for (int branch = 0; branch < states * inputs; branch++)
        next.mutable_data()[branch] = branch % states;
    if (!next_states.is_none())
        next = to_table("next_states", next_states, 2, "whole numbers [state, input]");
    if (next.shape(0) != states || next.shape(1) != inputs)
        refuse("next_states", "[state, input], with as many of each as labels", next_states);
    return trellis_code::make(
        { states, inputs, next.data(), table.data(), core_of(points),
          points ? 0 : static_cast<int>(table.shape(2)),
          core_call(mimosm_trellis_psk_order, to_text("modulation", modulation).c_str()),
          to_int("tail", tail) });
}

template <typename T>
auto field(T values::*member)
{
    return [member](const trellis_code& code) { return code.values().*member; };
}

template <typename T>
auto distance(T mimosm_trellis_distances::*member)
{
    return [member](const trellis_code& code) { return code.values().distances.*member; };
}

auto by_branch(const uint16_t* values::*member)
{
    return [member](const trellis_code& code) -> py::object {
        const values& all = code.values();
        return py::array(std::vector{ all.states, 1 << all.bits }, all.*member)
            .attr("astype")("int64");
    };
}

void bind_code(py::module_& module)
{
    py::class_<trellis_code, trellis_code::sptr>(module, "trellis_code",
                                                 R"(A space-time trellis code. Immutable.

name: one of listed_names(); a generator as text, with a group of digits for each antenna, as in
'20122 22210' or '8psk-424243-420014'; or a generator matrix [antenna, column].
modulation: a generator's PSK, unless its text has it; by default qpsk.
The distances count each antenna's energy as 1.)")
        .def(py::init(&make_code), "name"_a, "modulation"_a = py::none())
        .def_static(
            "from_table", &from_table, "labels"_a, "next_states"_a = py::none(),
            "modulation"_a = "qpsk", "codebook"_a = py::none(), "tail"_a = 0,
            R"(labels: [state, input, antenna], where c is sent as exp(2j*pi*c/M); or the labels [state, input] of a codebook.
next_states: [state, input]; by default a shift register, (state * inputs + input) % states.
tail: the least number of steps after a packet; the code may need more.)")
        .def_static("listed_names", &trellis_code::listed_names)
        .def_property_readonly("name", field(&values::name))
        .def_property_readonly("n_tx", field(&values::n_tx))
        .def_property_readonly("bits", field(&values::bits), "Per step.")
        .def_property_readonly("slots", field(&values::slots), "Channel uses per step.")
        .def_property_readonly("states", field(&values::states))
        .def_property_readonly("tail", field(&values::tail), "Steps after each packet.")
        .def_property_readonly("repaired", field(&values::repaired),
                               "The source's print has been corrected.")
        .def_property_readonly("doubtful", field(&values::doubtful),
                               "It may differ from the code that the source meant.")
        .def_property_readonly("hamming_distance", distance(&mimosm_trellis_distances::hamming),
                               "The least number of steps in which two paths differ.")
        .def_property_readonly("product_distance", distance(&mimosm_trellis_distances::product),
                               "The least product of squared distances, at that number.")
        .def_property_readonly("free_distance", distance(&mimosm_trellis_distances::free),
                               "The least sum of squared distances.")
        .def_property_readonly("periodic", distance(&mimosm_trellis_distances::periodic),
                               "Some periodic inputs share one output, so scramble the data.")
        .def_property_readonly("next_states", by_branch(&values::next_states), "[state, input]")
        .def_property_readonly("labels", by_branch(&values::labels),
                               "[state, input]: places in points().")
        .def_property_readonly(
            "generator",
            [](const trellis_code& code) -> py::object {
                const values& all = code.values();
                if (!all.generator)
                    return py::none();
                return py::array(std::vector{ all.n_tx, all.columns }, all.generator);
            },
            "[antenna, column], or None for a table.")
        .def(
            "points",
            [](const trellis_code& code) {
                const values& all = code.values();
                return py::array(std::vector{ all.n_labels, all.slots, all.n_tx }, all.points);
            },
            "The distinct codewords, [label, slot, n_tx].")
        .def(
            "uses",
            [](const trellis_code& code, argument packet) {
                require_range("packet", to_int("packet", packet), 1, MIMOSM_MAX_PACKET);
                return code.uses(to_int("packet", packet));
            },
            "packet"_a = 100, "The channel uses of a packet, its tail included.")
        .def("__str__", field(&values::name))
        .def("__repr__", [](const trellis_code& code) {
            const values& all = code.values();
            return py::str("<trellis_code {}: n_tx={}, bits={}, states={}>")
                .format(all.name, all.n_tx, all.bits, all.states);
        });
}

py::object metrics(optimum_receiver& block, argument rx, argument bits, argument csi)
{
    auto groups = block.layout().inputs;
    if (csi.is_none() != (groups.size() == 1))
        throw py::value_error("csi is for the method genie, which needs it");
    groups.push_back(block.layout().outputs[0]);
    input_arrays in(groups,
                    csi.is_none() ? py::make_tuple(rx, bits) : py::make_tuple(rx, csi, bits));
    const size_t frames = in.lengths[0] / groups[0].items;
    for (size_t g = 0; g < groups.size(); g++)
        if (in.lengths[g] != frames * groups[g].items)
            throw py::value_error(groups[g].name + " must have " + std::to_string(groups[g].items) +
                                  " items for each frame");
    const auto* path = static_cast<const uint8_t*>(in.ports.back());
    in.ports.pop_back();
    const auto increments = released([&] { return block.metrics(in.ports, path, frames); });
    return py::array(static_cast<py::ssize_t>(increments.size()), increments.data())
        .attr("reshape")(frames, block.packet() + block.code()->values().tail);
}

} // namespace

void bind_trellis(py::module_& module)
{
    bind_code(module);

    block_class<sttc_encoder>(
        module, "sttc_encoder",
        R"(bits -> tx. Each packet of `packet` steps starts in state 0 and gets the code's tail.)")
        .def(py::init([](argument code, argument packet) {
                 return sttc_encoder::make(to_code(code), to_int("packet", packet));
             }),
             "code"_a, "packet"_a = 100);

    block_class<sttc_decoder>(module, "sttc_decoder",
                              R"(rx, csi -> bits. The Viterbi decoder for sttc_encoder.

weighted: also takes the variances of an estimate's errors, and trusts each antenna by them and
noise_var. It matters when the receive antennas differ.)")
        .def(py::init([](argument code, argument n_rx, argument packet, argument hold,
                         argument weighted, argument noise_var) {
                 return sttc_decoder::make(to_code(code), to_int("n_rx", n_rx),
                                           to_int("packet", packet), to_int("hold", hold),
                                           to_bool("weighted", weighted),
                                           to_real("noise_var", noise_var));
             }),
             "code"_a, "n_rx"_a, "packet"_a = 100, "hold"_a = 1, "weighted"_a = false,
             "noise_var"_a = 1)
        .def("set_noise_var", real_setter("noise_var", &sttc_decoder::set_noise_var),
             "noise_var"_a);

    block_class<interleaver>(
        module, "interleaver",
        R"(tx -> tx. Interleaves `depth` packets of `length` channel uses, so that neighbours lie `depth` apart.)")
        .def(py::init([](argument n_tx, argument length, argument depth) {
                 return interleaver::make(to_int("n_tx", n_tx), to_int("length", length),
                                          to_int("depth", depth));
             }),
             "n_tx"_a, "length"_a, "depth"_a = 64);

    block_class<deinterleaver>(module, "deinterleaver",
                               R"(rx, csi -> rx, csi, in the order before the interleaver.

n_tx=0 leaves out csi. variances adds those of its errors.)")
        .def(py::init([](argument n_tx, argument n_rx, argument length, argument depth,
                         argument variances) {
                 return deinterleaver::make(to_int("n_tx", n_tx), to_int("n_rx", n_rx),
                                            to_int("length", length), to_int("depth", depth),
                                            to_bool("variances", variances));
             }),
             "n_tx"_a, "n_rx"_a, "length"_a, "depth"_a = 64, "variances"_a = false);

    block_class<antenna_weights>(
        module, "antenna_weights",
        R"(csi, variance -> precoder, csi, variance. Transmit weights for a trellis code.

The precoder is diagonal, for matrix_precoder. The other outputs are for a weighted sttc_decoder.
method: 'equal', 'estimate' (the strongest direction) or 'statistics' (the best antenna). The last
two raise the bit error rate.)")
        .def(py::init([](argument stats, argument noise_var, argument method) {
                 return antenna_weights::make(to_stats(stats), to_real("noise_var", noise_var),
                                              to_text("method", method));
             }),
             "stats"_a, "noise_var"_a, "method"_a = "equal")
        .def("set_noise_var", real_setter("noise_var", &antenna_weights::set_noise_var),
             "noise_var"_a);

    block_class<optimum_receiver>(
        module, "optimum_receiver",
        R"(rx (whole frames) -> bits. Estimates the channel and decodes together.

A frame's data is one packet of sttc_encoder, and the channel is constant within the frame.
method: 'optimum', 'pilots-first' (better on several subcarriers), 'quasi' (needs no statistics),
'blind' (needs no pilots, but a line of sight). 'smoothed', 'mmse' and 'ml' take one estimate as the
truth. 'genie' takes csi, with a matrix for each subcarrier of each frame.
rank: the modes of the frequency correlation; 0 keeps all but 1e-4 of its power.
trained: learn the mean and the antennas' correlation from the last `window` frames; 0 is all.
debias: take the pilots' noise out of what is learned.)")
        .def(py::init([](argument code, argument grid, argument stats, argument noise_var,
                         argument method, argument rank, argument trained, argument window,
                         argument debias) {
                 return optimum_receiver::make(
                     to_code(code), to_grid(grid), to_stats(stats), to_real("noise_var", noise_var),
                     to_text("method", method), to_int("rank", rank), to_bool("trained", trained),
                     to_int("window", window), to_bool("debias", debias));
             }),
             "code"_a, "grid"_a, "stats"_a, "noise_var"_a, "method"_a = "optimum", "rank"_a = 0,
             "trained"_a = false, "window"_a = 0, "debias"_a = false)
        .def("set_noise_var", real_setter("noise_var", &optimum_receiver::set_noise_var),
             "noise_var"_a)
        .def_property_readonly("packet", &optimum_receiver::packet,
                               "Steps per frame, without the tail.")
        .def_property_readonly("rank", &optimum_receiver::rank)
        .def("metrics", &metrics, "rx"_a, "bits"_a, "csi"_a = py::none(),
             "[frame, step]: what each step adds to the metric if `bits` were sent, up to a term "
             "that all paths share.");
}

} // namespace gr::mimosm::bindings
