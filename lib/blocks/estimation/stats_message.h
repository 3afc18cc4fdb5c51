/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What was learned about a channel, as a PMT dictionary. */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/stats_estimator.h>

#include <pmt/pmt.h>

namespace gr::mimosm {

pmt::pmt_t stats_message(const mimosm_learned_stats& learned, size_t n_rx, size_t n_tx);

/* `base`, with the message's statistics in space. Throws a std::logic_error for a wrong message. */
channel_stats::sptr read_stats(const pmt::pmt_t& message, const channel_stats& base);

} // namespace gr::mimosm
