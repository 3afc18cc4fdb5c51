/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/bit_source.h>

namespace gr::mimosm {

bit_source::sptr bit_source::make(uint64_t seed)
{
    auto core = core_create(mimosm_bit_source_create, mimosm_bit_source_destroy, seed);
    return sptr(new bit_source(seed, std::move(core)));
}

bit_source::bit_source(uint64_t seed, core_ptr<mimosm_bit_source> core)
    : frame_block("bit_source", { {}, { port_group::bits("bits", 1) } }),
      d_seed(seed),
      d_core(std::move(core))
{
}

void bit_source::run(const buffers& io, size_t frames)
{
    mimosm_bit_source_process(d_core.get(), *io.out<uint8_t>(), frames);
}

} // namespace gr::mimosm
