/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/designed_precoder.h>

namespace gr::mimosm {

/*! \brief Zero-forcing, MMSE or SVD precoding. See mimosm_linear_precoding_config. */
class MIMOSM_API linear_precoder : public designed_precoder
{
public:
    using sptr = std::shared_ptr<linear_precoder>;

    /*! \param method "zf", "mmse" or "svd" */
    static sptr make(int n_tx, int n_rx, const std::string& method = "zf", int64_t hold = 1,
                     double noise_var = 1, int streams = 0, const loop_options& loop = {},
                     bool design_only = false);

private:
    using designed_precoder::designed_precoder;
};

} // namespace gr::mimosm
