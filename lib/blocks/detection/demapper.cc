/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/demapper.h>

namespace gr::mimosm {

demapper::sptr demapper::make(const codebook::sptr& codebook, bool soft, double llr_scale,
                              double llr_clip)
{
    const mimosm_decisions output{ soft, llr_scale, llr_clip };
    auto core =
        core_create(mimosm_demapper_create, mimosm_demapper_destroy, core_of(codebook), &output);
    return sptr(new demapper(codebook, soft, std::move(core)));
}

demapper::demapper(codebook::sptr book, bool soft, core_ptr<mimosm_demapper> core)
    : frame_block("demapper", { { port_group::signals("symbols", book->slots(), book->n_tx()),
                                  port_group::reals("variance", book->slots(), book->n_tx()) },
                                { port_group::decisions(soft, book->bits()) },
                                /*frame_uses=*/static_cast<size_t>(book->slots()),
                                /*required_outputs=*/1,
                                /*realigns=*/true }),
      d_codebook(std::move(book)),
      d_core(std::move(core))
{
}

void demapper::run(const buffers& io, size_t frames)
{
    mimosm_demapper_process(d_core.get(), io.in<gr_complex>(), io.in<float>(d_codebook->n_tx()),
                            io.outputs[0], frames);
}

} // namespace gr::mimosm
