/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/estimator_base.h>
#include <gnuradio/mimosm/lmmse_estimator.h>
#include <gnuradio/mimosm/ls_estimator.h>
