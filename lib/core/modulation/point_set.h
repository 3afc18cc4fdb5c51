/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The constellations that one antenna can send, before the codebook's scaling. */
#pragma once

#include "base/pool.h"

enum { MIMOSM_MAX_SET_BITS = 10 };

typedef struct {
    char name[12];
    unsigned bits; /* of a point's index */
    bool qam;      /* even index bits give Re, odd ones Im */
    double energy; /* mean over the points */
    mimosm_complex_double *points;
} mimosm_point_set;

/* The bits of a constellation that users can name ("qpsk", "8psk", "32qam", …), or 0. */
unsigned mimosm_constellation_bits(const char *name);

/* exp(j·2π·k/size) */
mimosm_complex_double mimosm_psk_point(unsigned k, unsigned size);

/* `name` is such a constellation, or a set of Cheng 2016 in upper case ("Q0", "S8", …).
 * Returns NULL if memory runs out. */
mimosm_point_set *mimosm_point_set_create(mimosm_pool *pool, const char *name);
