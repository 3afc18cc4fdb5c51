/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/layered_receiver.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → bits or soft bits.
 *
 * With `known_hold`, a last input has the transmitter's H, one for that many vectors.
 */
class MIMOSM_API thp_receiver : public layered_receiver
{
public:
    using sptr = std::shared_ptr<thp_receiver>;

    static sptr make(int n_tx, int n_rx, const std::string& modulation, int64_t hold = 1,
                     const std::string& ordering = "vblast", double noise_var = 1,
                     bool soft = false, double llr_scale = 1, double llr_clip = no_clip,
                     const std::string& method = "zf", int filter_bits = 0, bool wrap_all = false,
                     std::optional<int64_t> known_hold = {});

private:
    using layered_receiver::layered_receiver;
};

} // namespace gr::mimosm
