/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include "core_call.h"
#include <gnuradio/mimosm/optimum_receiver.h>
#include <gnuradio/mimosm/trellis_code.h>

namespace gr::mimosm::bindings {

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

trellis_code::sptr from_table(argument labels, argument next_states, const std::string& modulation,
                              const codebook::sptr& points, int tail)
{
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
    return trellis_code::make({ states, inputs, next.data(), table.data(), core_of(points),
                                points ? 0 : static_cast<int>(table.shape(2)),
                                core_call(mimosm_trellis_psk_order, modulation.c_str()), tail });
}

py::array by_branch(const trellis_code& code, const uint16_t* table)
{
    return to_numpy(table, code.values().states, 1 << code.values().bits).attr("astype")("int64");
}

py::object generator(const trellis_code& code)
{
    const auto& all = code.values();
    if (!all.generator)
        return py::none();
    return to_numpy(all.generator, all.n_tx, all.columns);
}

py::array points(const trellis_code& code)
{
    const auto& all = code.values();
    return to_numpy(all.points, all.n_labels, all.slots, all.n_tx);
}

size_t uses(const trellis_code& code, int packet)
{
    require_range("packet", packet, 1, MIMOSM_MAX_PACKET);
    return code.uses(packet);
}

py::str describe(const trellis_code& code)
{
    const auto& all = code.values();
    return py::str("<trellis_code {}: n_tx={}, bits={}, states={}>")
        .format(all.name, all.n_tx, all.bits, all.states);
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
    return to_numpy(increments, frames, block.packet() + block.code()->values().tail);
}

} // namespace gr::mimosm::bindings
