/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/ordering.h"
#include <gnuradio/mimosm/vblast_detector.h>

namespace gr::mimosm {

vblast_detector::sptr vblast_detector::make(const codebook::sptr& codebook, int n_rx,
                                            double noise_var, int64_t hold, bool soft,
                                            double llr_scale, double llr_clip,
                                            const std::string& method, const std::string& ordering)
{
    const mimosm_thp_receiver_config config{ { codebook ? codebook->n_tx() : 0, n_rx, nullptr, hold,
                                               to_ordering(ordering), is_mmse(method), noise_var,
                                               0 },
                                             { soft, llr_scale, llr_clip },
                                             false,
                                             false,
                                             0 };
    auto core = core_create(mimosm_vblast_create, mimosm_thp_receiver_destroy, core_of(codebook),
                            &config.link, &config.output);
    return sptr(new vblast_detector("vblast_detector", config, std::move(core)));
}

} // namespace gr::mimosm
