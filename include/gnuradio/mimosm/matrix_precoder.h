/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/apply_channel.h>

namespace gr::mimosm {

/*! \brief streams, precoder → tx. Messages may give W, or name a word of the codebook. */
class MIMOSM_API matrix_precoder : public closed_loop_precoder
{
public:
    using sptr = std::shared_ptr<matrix_precoder>;

    static sptr make(int n_tx, int streams, int64_t hold = 1, const loop_options& loop = {},
                     const precoder_codebook::sptr& codebook = {});

private:
    matrix_precoder(const update_format& format, const timing& times,
                    core_ptr<mimosm_apply_channel> apply);
    void precode(const buffers& io, const gr_complex* precoders, size_t count,
                 size_t frames) override;
    void restart_core() override { mimosm_apply_channel_reset(d_apply.get()); }

    core_ptr<mimosm_apply_channel> d_apply;
};

} // namespace gr::mimosm
