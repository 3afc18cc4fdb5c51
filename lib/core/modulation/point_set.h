/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The constellations that one antenna can send, before the codebook's scaling. */
#pragma once

#include "base/pool.h"

enum { MIMOSM_MAX_SET_BITS = 10, MIMOSM_SET_NAME = 12 };

typedef struct {
    char name[MIMOSM_SET_NAME];
    unsigned bits; /* of a point's index */
    bool qam;      /* even index bits give Re, odd ones Im */
    double energy; /* mean over the points */
    mimosm_complex_double *points;
} mimosm_point_set;

/* For a QAM: it is no rectangle. */
static inline bool mimosm_is_cross(const mimosm_point_set *set)
{
    return set->bits % 2 && set->bits >= 5;
}

/* The bits of a constellation that users can name ("qpsk", "8psk", "32qam", …), or 0. */
unsigned mimosm_constellation_bits(const char *name);

/* The first `length` characters of a name, as far as they fit. */
void mimosm_lower_case(const char *text, size_t length, char name[MIMOSM_SET_NAME]);

/* A point of QAM, before an odd number of bits is folded into a cross. */
mimosm_complex_double mimosm_rectangle_point(unsigned index, unsigned bits);

/* exp(j·2π·k/size) */
mimosm_complex_double mimosm_psk_point(unsigned k, unsigned size);

/* `name` is such a constellation, or a set of Cheng 2016 in upper case ("Q0", "S8", …).
 * Returns NULL if memory runs out. */
mimosm_point_set *mimosm_point_set_create(mimosm_pool *pool, const char *name);
