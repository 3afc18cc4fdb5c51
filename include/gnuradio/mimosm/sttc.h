/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/sttc_decoder.h>
#include <gnuradio/mimosm/sttc_encoder.h>
