/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/evm_meter.h>

namespace gr::mimosm {

evm_meter::sptr evm_meter::make(const codebook::sptr& codebook, int n_rx, int uses)
{
    auto core = core_create(mimosm_evm_meter_create, mimosm_evm_meter_destroy, core_of(codebook),
                            n_rx, uses);
    return sptr(new evm_meter(codebook, n_rx, uses, std::move(core)));
}

evm_meter::evm_meter(const codebook::sptr& codebook, size_t n_rx, size_t uses,
                     core_ptr<mimosm_evm_meter> core)
    : frame_block("evm_meter",
                  { { port_group::signals("rx", uses, n_rx),
                      port_group::matrices("csi", uses, n_rx, codebook->n_tx()),
                      port_group::decisions(true, uses / codebook->slots() * codebook->bits()) },
                    { { "evm_db",
                        port_group::item_type::real,
                        1,
                        0,
                        { static_cast<size_t>(codebook->n_tx()) } } },
                    uses }),
      d_codebook(codebook),
      d_core(std::move(core))
{
}

void evm_meter::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    mimosm_evm_meter_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(n_rx),
                             *io.in<float>(n_rx + 1), *io.out<float>(), frames);
}

} // namespace gr::mimosm
