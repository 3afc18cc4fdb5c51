/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/information.h>

namespace gr::mimosm {

/* The result points into the arguments. */
mimosm_information_config to_core(const codebook::sptr& codebook, const channel_ensemble& stats,
                                  int samples);

} // namespace gr::mimosm
