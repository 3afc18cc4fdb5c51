/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/plain_dictionary.h"
#include <gnuradio/mimosm/lte_mib_receiver.h>

namespace gr::mimosm::bindings {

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
