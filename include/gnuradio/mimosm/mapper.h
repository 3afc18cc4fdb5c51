/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief Bits → one stream per transmit antenna. */
class MIMOSM_API mapper : public frame_block
{
public:
    using sptr = std::shared_ptr<mapper>;

    static sptr make(const codebook::sptr& codebook);

private:
    mapper(const codebook::sptr& codebook, core_ptr<mimosm_mapper> core);
    void run(const buffers& io, size_t frames) override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_mapper> d_core;
};

} // namespace gr::mimosm
