/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/irc_preprocessor.h>

/* Gram-Schmidt on w[rows][columns]. Returns the first column that depends on those before it, or
 * `columns`. */
size_t mimosm_orthonormalise(size_t rows, size_t columns, mimosm_complex_double *w);
