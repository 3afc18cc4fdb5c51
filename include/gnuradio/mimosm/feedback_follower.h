/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>

#include <map>

namespace gr::mimosm {

/*!
 * \brief One antenna's tagged samples → the matrices that the transmitter used for them.
 *
 * Its port "feedback" takes every message, straight from the feedback block. It follows H, or with
 * `streams` or a codebook the precoder. An update that it does not have gives NaN, which receivers
 * erase. process() has no tags, and gives the newest update.
 */
class MIMOSM_API feedback_follower : public feedback_reader
{
public:
    using sptr = std::shared_ptr<feedback_follower>;

    static sptr make(int n_tx, int n_rx, int64_t hold = 1, int subcarriers = 1,
                     const precoder_codebook::sptr& codebook = {}, int streams = 0);

private:
    feedback_follower(const update_format& format, int64_t hold);
    void run(const buffers& io, size_t frames) override;
    void restart() override;
    void resume() override;
    void accept(update_ptr news) override;
    void change_to(const pmt::pmt_t& tag);

    std::map<uint64_t, update_ptr> d_history;
    update_ptr d_in_force, d_newest;
    bool d_missed = false; // d_in_force stands in for an update that is not here
    bool d_waited = false; // in vain, with no message since
    size_t d_place = 0;    // matrices since the last tag
};

} // namespace gr::mimosm
