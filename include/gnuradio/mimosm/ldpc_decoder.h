/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/ldpc_block.h>

namespace gr::mimosm {

/*! \brief soft bits → bits, and if asked for, a verdict for each block and extrinsic soft bits. */
class MIMOSM_API ldpc_decoder : public ldpc_block
{
public:
    using sptr = std::shared_ptr<ldpc_decoder>;

    static sptr make(const ldpc_code::sptr& code, int iterations = 20, bool early_stop = true,
                     bool verdict = false, bool extrinsic = false);

    /*! Adds one transmission of `count` payloads to their buffers, of code()->buffer_size() each.
     */
    void combine(const float* soft, int rv, float* combined, size_t count);
    /*! Decodes such buffers. */
    void decode(const float* combined, size_t count, uint8_t* bits, uint8_t* verdicts);

private:
    ldpc_decoder(const ldpc_code::sptr& code, bool verdict, bool extrinsic,
                 core_ptr<mimosm_ldpc_decoder> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { d_processes.clear(); }
    mimosm_ldpc_outputs outputs_at(const buffers& io, size_t frame) const;
    void look_at_scale(const float* soft, size_t count);
    void receive(const transmission& which, const float* soft, const mimosm_ldpc_outputs& outputs);

    bool d_verdict, d_extrinsic;
    bool d_warned_of_scale = false;
    core_ptr<mimosm_ldpc_decoder> d_core;
    std::map<long, std::vector<float>> d_processes; // their combined soft bits
};

} // namespace gr::mimosm
