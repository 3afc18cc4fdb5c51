/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Interference rejection. See core/irc.h, core/rb_receiver.h and core/irc_preprocessor.h. */
#pragma once

#include <gnuradio/mimosm/irc_preprocessor.h>
#include <gnuradio/mimosm/irc_receiver.h>
#include <gnuradio/mimosm/rb_receiver.h>
