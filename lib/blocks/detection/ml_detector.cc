/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/ml_detector.h>

namespace gr::mimosm {

ml_detector::sptr ml_detector::make(const codebook::sptr& codebook, int n_rx, double noise_var,
                                    int64_t hold, bool soft, double llr_scale, double llr_clip,
                                    bool priors)
{
    return sptr(new ml_detector("ml_detector", codebook,
                                { core_of(codebook), n_rx, noise_var, hold, MIMOSM_DETECT_ML,
                                  output_kind(soft, false), llr_scale, llr_clip },
                                priors));
}

} // namespace gr::mimosm
