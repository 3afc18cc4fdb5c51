/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/dsm_detector.h>
#include <gnuradio/mimosm/dsm_encoder.h>
