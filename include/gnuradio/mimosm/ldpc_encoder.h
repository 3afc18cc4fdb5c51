/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/ldpc_block.h>

namespace gr::mimosm {

/*! \brief bits → the sent bits of each transmission. */
class MIMOSM_API ldpc_encoder : public ldpc_block
{
public:
    using sptr = std::shared_ptr<ldpc_encoder>;

    static sptr make(const ldpc_code::sptr& code);

private:
    ldpc_encoder(const ldpc_code::sptr& code, core_ptr<mimosm_ldpc_encoder> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_ldpc_encoder> d_core;
};

} // namespace gr::mimosm
