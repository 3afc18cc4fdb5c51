/* SPDX-License-Identifier: GPL-3.0-or-later */
/* block.process: NumPy arrays in and out, for every block. */
#include "calls.h"
#include <gnuradio/mimosm/buffered_block.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm::bindings {

namespace {

using item_type = port_group::item_type;

py::dtype dtype_of(item_type type)
{
    return type == item_type::bit    ? py::dtype::of<uint8_t>()
           : type == item_type::real ? py::dtype::of<float>()
                                     : py::dtype::of<gr_complex>();
}

std::vector<size_t> shape_of(const port_group& group, size_t items)
{
    std::vector<size_t> shape;
    if (group.antennas)
        shape.push_back(group.antennas);
    shape.push_back(items);
    shape.insert(shape.end(), group.shape.begin(), group.shape.end());
    return shape;
}

std::string expected_shape(const port_group& group)
{
    std::string text =
        group.antennas ? "[" + std::to_string(group.antennas) + " antennas, time" : "[items";
    for (const size_t length : group.shape)
        text += ", " + std::to_string(length);
    return text + "]";
}

/* The input as a dense array of the group's full shape. A lone antenna or matrix may lack its axis.
 */
py::array to_input(const port_group& group, py::handle value)
{
    const char* kinds = group.type == item_type::complex ? "iufc" : "biuf";
    py::array array = to_array(group.name, value, kinds, "an array " + expected_shape(group));
    // Packed bytes are the usual mistake; a stream would silently use their lowest bits.
    if (group.type == item_type::bit && !holds_bits(array))
        throw py::value_error(
            group.name +
            " must hold only 0 and 1, one bit per element; numpy.unpackbits splits bytes");
    const std::vector<size_t> given(array.shape(), array.shape() + array.ndim());
    size_t per_item = group.ports();
    for (const size_t length : group.shape)
        per_item *= length;
    const auto full = shape_of(group, static_cast<size_t>(array.size()) / per_item);
    const bool lacks_axis =
        full.size() > 1 && full[0] == 1 && given == std::vector(full.begin() + 1, full.end());
    if (given != full && !lacks_axis)
        throw py::value_error(group.name + " must have the shape " + expected_shape(group) +
                              ", not " + shape_text(array));
    using numpy = py::detail::npy_api;
    constexpr int dense = numpy::NPY_ARRAY_C_CONTIGUOUS_ | numpy::NPY_ARRAY_ALIGNED_;
    const py::dtype type = dtype_of(group.type);
    if (given == full && (array.flags() & dense) == dense && array.dtype().is(type))
        return array;
    return py::module_::import("numpy").attr("require")(array, type, "CA").attr("reshape")(full);
}

size_t items_of(const port_group& group, const py::array& array)
{
    return array.shape(group.antennas ? 1 : 0);
}

template <typename Pointer, typename Byte>
void add_pointers(std::vector<Pointer>& pointers, const port_group& group, Byte* data, size_t items)
{
    for (size_t port = 0; port < group.ports(); port++)
        pointers.push_back(items ? data + port * items * group.item_size() : nullptr);
}

} // namespace

py::object process(frame_block& block, const py::tuple& arguments)
{
    const auto& inputs = block.layout().inputs;
    if (arguments.size() != std::max<size_t>(inputs.size(), 1)) {
        std::string names;
        for (const auto& group : inputs)
            names += (names.empty() ? "" : ", ") + group.name;
        throw py::value_error(block.name() + ".process takes (" +
                              (inputs.empty() ? "count" : names) + "), but got " +
                              std::to_string(arguments.size()) + " arguments");
    }
    const input_arrays in(inputs, arguments);
    const uint64_t count = inputs.empty() ? to_unsigned("count", arguments[0]) : 0;
    if (count >> 40)
        refuse("count", "from 0 to 2^40 - 1", arguments[0]);
    const auto size = inputs.empty() ? block.plan_frames(count) : block.plan(in.lengths);

    py::list results;
    gr_vector_void_star out;
    for (size_t g = 0; g < size.output_items.size(); g++) {
        const port_group& group = block.layout().outputs[g];
        py::array array(dtype_of(group.type), shape_of(group, size.output_items[g]));
        add_pointers(out, group, static_cast<char*>(array.mutable_data()), size.output_items[g]);
        results.append(array);
    }
    {
        const py::gil_scoped_release release;
        block.process(size, in.ports, out);
    }
    return results.size() == 1 ? py::object(results[0]) : py::tuple(results);
}

input_arrays::input_arrays(const std::vector<port_group>& groups, const py::tuple& given)
{
    for (size_t g = 0; g < groups.size(); g++) {
        arrays.push_back(to_input(groups[g], given[g]));
        lengths.push_back(items_of(groups[g], arrays[g]));
        add_pointers(ports, groups[g], static_cast<const char*>(arrays[g].data()), lengths[g]);
    }
}

py::array process(buffered_block& block, argument rx, bool last)
{
    const input_arrays in({ port_group::signals("rx", 1, block.antennas()) }, py::make_tuple(rx));
    const auto outputs = released([&] {
        return block.process(reinterpret_cast<const gr_complex* const*>(in.ports.data()),
                             in.lengths[0], last);
    });
    py::array_t<gr_complex> array({ outputs.size(), outputs[0].size() });
    for (size_t a = 0; a < outputs.size(); a++)
        std::copy(outputs[a].begin(), outputs[a].end(),
                  array.mutable_data() + a * outputs[a].size());
    return array;
}

} // namespace gr::mimosm::bindings
