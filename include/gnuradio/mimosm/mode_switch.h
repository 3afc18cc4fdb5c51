/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Multiplexing or diversity, as the channel favours. See core/mode_switch.h.
 *
 * `rule` is "exact" or "cheap". */
#pragma once

#include <gnuradio/mimosm/switch_precoder.h>
#include <gnuradio/mimosm/switch_receiver.h>
