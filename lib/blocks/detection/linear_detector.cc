/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/linear_detector.h>

namespace gr::mimosm {

linear_detector::sptr linear_detector::make(const codebook::sptr& codebook, int n_rx,
                                            double noise_var, int64_t hold, bool soft,
                                            double llr_scale, double llr_clip,
                                            const std::string& method, bool symbols)
{
    const bool zero_forcing = choice<bool>("method", method, { "mmse", "zf" });
    return sptr(new linear_detector("linear_detector", codebook,
                                    { core_of(codebook), n_rx, noise_var, hold,
                                      zero_forcing ? MIMOSM_DETECT_ZF : MIMOSM_DETECT_MMSE,
                                      output_kind(soft, symbols), llr_scale, llr_clip }));
}

} // namespace gr::mimosm
