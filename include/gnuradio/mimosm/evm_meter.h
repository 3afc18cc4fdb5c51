/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/evm_meter.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief rx, csi, soft bits → evm_db of each stream, for every `uses`. See core/evm_meter.h. */
class MIMOSM_API evm_meter : public frame_block
{
public:
    using sptr = std::shared_ptr<evm_meter>;

    static sptr make(const codebook::sptr& codebook, int n_rx, int uses);

private:
    evm_meter(const codebook::sptr& codebook, size_t n_rx, size_t uses,
              core_ptr<mimosm_evm_meter> core);
    void run(const buffers& io, size_t frames) override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_evm_meter> d_core;
};

} // namespace gr::mimosm
