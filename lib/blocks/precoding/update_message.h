/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The feedback message, written and read. */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/feedback.h>

namespace gr::mimosm {

pmt::pmt_t write_update(const update_format& format, const mimosm_update& update, int group);

/* The number and the matrices. Throws std::invalid_argument, with the cause, if the message does
 * not fit. */
std::pair<uint64_t, std::vector<gr_complex>> read_update(const update_format& format,
                                                         const pmt::pmt_t& message);

} // namespace gr::mimosm
