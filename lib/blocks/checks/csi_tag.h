/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tag that describes a stream of matrices. */
#pragma once

#include <gnuradio/mimosm/csi_format.h>
#include <pmt/pmt.h>

namespace gr::mimosm {

const pmt::pmt_t& csi_format_key();
pmt::pmt_t to_pmt(const csi_format& format);
/* Nothing if `value` is no such description. */
std::optional<csi_format> read_csi_format(const pmt::pmt_t& value);

/* `subcarriers` as csi_format has its bins. Empty is all, counting up from bin `first`. */
std::vector<int> bins_of(int fft_size, const int* subcarriers, size_t count, int first);

} // namespace gr::mimosm
