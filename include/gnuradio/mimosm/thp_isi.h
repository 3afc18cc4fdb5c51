/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding in time. See core/thp_isi.h. */
#pragma once

#include <gnuradio/mimosm/thp_isi_precoder.h>
#include <gnuradio/mimosm/thp_isi_receiver.h>
