/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/ep_detector.h>
#include <gnuradio/mimosm/kbest_detector.h>
#include <gnuradio/mimosm/large_detector_base.h>
#include <gnuradio/mimosm/mmse_pic_detector.h>
#include <gnuradio/mimosm/sphere_detector.h>
