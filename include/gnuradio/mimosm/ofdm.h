/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/ofdm_base.h>
#include <gnuradio/mimosm/ofdm_demodulator.h>
#include <gnuradio/mimosm/ofdm_modulator.h>
