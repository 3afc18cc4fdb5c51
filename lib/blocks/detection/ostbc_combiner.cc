/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/ostbc_combiner.h>

namespace gr::mimosm {

ostbc_combiner::sptr ostbc_combiner::make(const codebook::sptr& codebook, int n_rx,
                                          double noise_var, int64_t hold, bool soft,
                                          double llr_scale, double llr_clip, bool symbols)
{
    return sptr(
        new ostbc_combiner("ostbc_combiner", codebook,
                           { core_of(codebook), n_rx, noise_var, hold, MIMOSM_DETECT_COMBINE,
                             output_kind(soft, symbols), llr_scale, llr_clip }));
}

} // namespace gr::mimosm
