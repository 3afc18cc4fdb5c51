/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/frame_block.h>
#include <gnuradio/mimosm/multilevel_code.h>

namespace gr::mimosm {

/*! \brief bits → the bits of labels, for a mapper. */
class MIMOSM_API multilevel_encoder : public frame_block
{
public:
    using sptr = std::shared_ptr<multilevel_encoder>;

    static sptr make(const multilevel_code::sptr& code);

private:
    multilevel_encoder(const multilevel_code::sptr& code, core_ptr<mimosm_multilevel_encoder> core);
    void run(const buffers& io, size_t frames) override;

    multilevel_code::sptr d_code;
    core_ptr<mimosm_multilevel_encoder> d_core;
};

} // namespace gr::mimosm
