/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/bit_source.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief Endless uniform random bits, the same for the same seed. */
class MIMOSM_API bit_source : public frame_block
{
public:
    using sptr = std::shared_ptr<bit_source>;

    static sptr make(uint64_t seed = 0);

private:
    bit_source(uint64_t seed, core_ptr<mimosm_bit_source> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_bit_source_reseed(d_core.get(), seed_of_run(d_seed)); }

    uint64_t d_seed;
    core_ptr<mimosm_bit_source> d_core;
};

} // namespace gr::mimosm
