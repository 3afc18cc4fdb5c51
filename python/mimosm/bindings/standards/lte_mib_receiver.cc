/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/lte_mib_receiver.h>

namespace gr::mimosm::bindings {

namespace {

/* A dictionary of numbers and symbols. */
py::dict plain_dictionary(const pmt::pmt_t& entries)
{
    py::dict result;
    for (auto rest = entries; pmt::is_pair(rest); rest = pmt::cdr(rest)) {
        const auto value = pmt::cdar(rest);
        result[pmt::symbol_to_string(pmt::caar(rest)).c_str()] =
            pmt::is_symbol(value) ? py::cast(pmt::symbol_to_string(value))
            : pmt::is_real(value) ? py::cast(pmt::to_double(value))
                                  : py::cast(pmt::to_uint64(value));
    }
    return result;
}

} // namespace

py::list process(lte_mib_receiver& block, argument rx, bool last)
{
    const input_arrays in({ port_group::signals("rx", 1, block.antennas()) }, py::make_tuple(rx));
    const auto* samples = reinterpret_cast<const gr_complex* const*>(in.ports.data());
    py::list mibs;
    for (const auto& pdu : released([&] { return block.process(samples, in.lengths[0], last); })) {
        const auto mib = plain_dictionary(pmt::car(pdu));
        mib["channel"] = to_numpy(pmt::c32vector_elements(pmt::cdr(pdu)), int{ MIMOSM_LTE_TONES },
                                  block.antennas(), -1);
        mibs.append(mib);
    }
    return mibs;
}

py::list cells(const lte_mib_receiver& block)
{
    py::list list;
    for (const auto& cell : released([&] { return block.cells(); }))
        list.append(plain_dictionary(cell));
    return list;
}

} // namespace gr::mimosm::bindings
