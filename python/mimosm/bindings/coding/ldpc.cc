/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include "core_call.h"
#include <gnuradio/mimosm/ldpc.h>

namespace gr::mimosm::bindings {

ldpc_code::sptr make_ldpc(bool fit, int k, int e, argument rv, int qm, const codebook::sptr& book,
                          bool transport, std::optional<double> rate, int layers,
                          std::optional<int> n_cb, std::optional<int> graph, argument order)
{
    const bool listed = py::isinstance<py::iterable>(rv);
    const auto versions = listed ? to_list("rv", rv, to_int) : std::vector{ to_int("rv", rv) };
    if (versions.empty() || versions.size() > MIMOSM_LDPC_MAX_TRANSMISSIONS)
        refuse("rv", "a version, or a list of 1 to 16 of them", rv);
    const auto places = order.is_none() ? std::vector<int>() : to_list("order", order, to_int);
    if (!order.is_none() && (places.empty() || places.size() != static_cast<size_t>(qm)))
        refuse("order", "a list of qm = " + std::to_string(qm) + " places", order);
    if (rate && !(*rate > 0 && *rate <= 1))
        refuse("rate", "above 0 and at most 1", py::float_(*rate));
    require_range("layers", layers, 1, MIMOSM_MAX_ANTENNAS);
    require_range("n_cb", n_cb.value_or(1), 1, INT32_MAX);
    require_range("graph", graph.value_or(1), 1, 2);

    mimosm_ldpc_config config{ k,
                               e,
                               qm,
                               {},
                               static_cast<int>(versions.size()),
                               places.empty() ? nullptr : places.data(),
                               graph.value_or(0),
                               n_cb.value_or(0),
                               transport,
                               rate.value_or(0),
                               layers };
    std::copy(versions.begin(), versions.end(), config.rv);
    if (fit) {
        mimosm_ldpc_config sizes = config;
        sizes.qm = book && qm == 1 ? book->bits() : qm;
        if (const int largest = mimosm_ldpc_fit(&sizes))
            config.k = largest;
    }
    return released([&] { return ldpc_code::make(config, book); });
}

py::object versions_of(const ldpc_code& code)
{
    const auto& config = code.config();
    if (config.transmissions == 1)
        return py::int_(config.rv[0]);
    return py::cast(std::vector<int>(config.rv, config.rv + config.transmissions));
}

py::str describe(const ldpc_code& code)
{
    const auto& config = code.config();
    return py::str("<ldpc_code{}: k={}, e={}, rv={}, qm={}, graph={}, z={}>")
        .format(config.transport ? ", transport" : "", config.k, config.e, versions_of(code),
                config.qm, config.graph, code.values().z);
}

dense_array<float> to_combined(const ldpc_code& code, argument value)
{
    const std::string expected = "an array [block, " + std::to_string(code.buffer_size()) +
                                 "] from combine, for a code of the same k and graph";
    const py::array array = to_array("combined", value, "f", expected);
    if (array.ndim() != 2 || static_cast<size_t>(array.shape(1)) != code.buffer_size())
        refuse("combined", expected, value);
    return array;
}

py::array combine(ldpc_decoder& decoder, argument soft, std::optional<int> rv, argument earlier)
{
    const ldpc_code& code = *decoder.code();
    const input_arrays in(decoder.layout().inputs, py::make_tuple(soft));
    const size_t e = code.config().e, count = in.lengths[0] / e;
    if (in.lengths[0] % e)
        throw py::value_error("soft must have e = " + std::to_string(e) +
                              " values for each block, not " + std::to_string(in.lengths[0]));
    dense_array<float> combined({ count, code.buffer_size() });
    std::fill_n(combined.mutable_data(), combined.size(), 0.F);
    if (!earlier.is_none()) {
        const auto before = to_combined(code, earlier);
        if (before.size() != combined.size())
            throw py::value_error("combined holds " + std::to_string(before.shape(0)) +
                                  " blocks, but soft has " + std::to_string(count));
        std::copy_n(before.data(), before.size(), combined.mutable_data());
    }
    float* sums = combined.mutable_data();
    released([&] {
        decoder.combine(static_cast<const float*>(in.ports[0]), rv.value_or(code.config().rv[0]),
                        sums, count);
    });
    return combined;
}

py::tuple decode(ldpc_decoder& decoder, argument value)
{
    const auto combined = to_combined(*decoder.code(), value);
    const auto count = combined.shape(0);
    dense_array<uint8_t> bits(count * decoder.code()->config().k), verdicts(count);
    uint8_t *bits_to = bits.mutable_data(), *verdicts_to = verdicts.mutable_data();
    released([&] { decoder.decode(combined.data(), count, bits_to, verdicts_to); });
    return py::make_tuple(bits, verdicts);
}

} // namespace gr::mimosm::bindings
