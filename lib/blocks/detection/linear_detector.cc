/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/linear_detector.h>

#include <strings.h>

namespace gr::mimosm {

linear_detector::sptr linear_detector::make(const codebook::sptr& codebook, int n_rx,
                                            double noise_var, int64_t hold, bool soft,
                                            double llr_scale, double llr_clip,
                                            const std::string& method, bool symbols)
{
    const bool zero_forcing = strcasecmp(method.c_str(), "zf") == 0;
    if (!zero_forcing && strcasecmp(method.c_str(), "mmse") != 0)
        throw std::invalid_argument("method must be mmse or zf, not \"" + method + "\"");
    if (soft && symbols)
        throw std::invalid_argument("soft and symbols are different outputs; set only one");
    const auto output = symbols ? MIMOSM_OUTPUT_SYMBOLS
                        : soft  ? MIMOSM_OUTPUT_SOFT_BITS
                                : MIMOSM_OUTPUT_BITS;
    return sptr(new linear_detector("linear_detector", codebook,
                                    { core_of(codebook), n_rx, noise_var, hold,
                                      zero_forcing ? MIMOSM_DETECT_ZF : MIMOSM_DETECT_MMSE, output,
                                      llr_scale, llr_clip }));
}

} // namespace gr::mimosm
