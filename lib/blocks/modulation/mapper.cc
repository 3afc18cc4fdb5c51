/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/mapper.h>

namespace gr::mimosm {

mapper::sptr mapper::make(const codebook::sptr& codebook)
{
    auto core = core_create(mimosm_mapper_create, mimosm_mapper_destroy, core_of(codebook));
    return sptr(new mapper(codebook, std::move(core)));
}

mapper::mapper(const codebook::sptr& codebook, core_ptr<mimosm_mapper> core)
    : frame_block("mapper", { { port_group::bits("bits", codebook->bits()) },
                              { port_group::signals("tx", codebook->slots(), codebook->n_tx()) },
                              static_cast<size_t>(codebook->slots()) }),
      d_codebook(codebook),
      d_core(std::move(core))
{
}

void mapper::run(const buffers& io, size_t frames)
{
    mimosm_mapper_process(d_core.get(), *io.in<uint8_t>(), io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
