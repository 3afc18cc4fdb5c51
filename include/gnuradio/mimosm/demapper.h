/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/demapper.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*! \brief Each antenna's symbols with unit gain, and then their variances → bits or soft bits. */
class MIMOSM_API demapper : public frame_block
{
public:
    using sptr = std::shared_ptr<demapper>;

    static sptr make(const codebook::sptr& codebook, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip);

private:
    demapper(codebook::sptr book, bool soft, core_ptr<mimosm_demapper> core);
    void run(const buffers& io, size_t frames) override;

    codebook::sptr d_codebook;
    core_ptr<mimosm_demapper> d_core;
};

} // namespace gr::mimosm
