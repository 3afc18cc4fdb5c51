/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/burst_shaper.h>
#include <gnuradio/mimosm/pulse_shaper.h>
#include <gnuradio/mimosm/symbol_sampler.h>
