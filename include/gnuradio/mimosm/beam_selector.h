/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/beam_selector.h>
#include <gnuradio/mimosm/frame_block.h>

#include <optional>

namespace gr::mimosm {

/*!
 * \brief direction → the index of a precoder, and a feedback message. See mimosm_beam_config.
 *
 * With `n_rx` above 0 the input is csi instead, and all words are searched. The last item of each
 * `period` decides. The port "feedback" gets a dictionary with `update` (the period's number, from
 * 1), `index`, `n_tx`, `streams`, and `precoder` row by row. Unusable input gives the index −1, and
 * no message.
 */
class MIMOSM_API beam_selector : public frame_block
{
public:
    using sptr = std::shared_ptr<beam_selector>;

    static sptr make(int n_tx, int words = 64, int streams = 1, std::optional<double> offset = {},
                     int n_rx = 0, int period = 1);

    /*! One word of the codebook, [n_tx][streams]. */
    std::vector<gr_complex> precoder(int index) const;
    int n_tx() const { return d_config.n_tx; }

private:
    beam_selector(const mimosm_beam_config& config, int period,
                  core_ptr<mimosm_beam_selector> core);
    void run(const buffers& io, size_t frames) override;
    void resume() override {} // the updates keep their numbers
    void publish(uint64_t update, int index);

    mimosm_beam_config d_config;
    core_ptr<mimosm_beam_selector> d_core;
    const pmt::pmt_t d_port = pmt::intern("feedback");
};

} // namespace gr::mimosm
