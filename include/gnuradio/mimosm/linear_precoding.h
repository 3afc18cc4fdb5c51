/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Precoders that multiply a mapper's streams by a matrix W. See core/linear_precoding.h. */
#pragma once

#include <gnuradio/mimosm/covariance_precoder.h>
#include <gnuradio/mimosm/designed_precoder.h>
#include <gnuradio/mimosm/effective_channel.h>
#include <gnuradio/mimosm/linear_precoder.h>
#include <gnuradio/mimosm/matrix_precoder.h>
#include <gnuradio/mimosm/mean_feedback_precoder.h>
