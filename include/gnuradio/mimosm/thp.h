/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding for one receiver, and V-BLAST. See core/thp.h.
 *
 * `ordering` is "vblast", "sorted" or "none", and `method` is "zf" or "mmse". */
#pragma once

#include <gnuradio/mimosm/layered_receiver.h>
#include <gnuradio/mimosm/thp_precoder.h>
#include <gnuradio/mimosm/thp_receiver.h>
#include <gnuradio/mimosm/vblast_detector.h>
