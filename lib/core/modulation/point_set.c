/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/point_set.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* The sets of Cheng 2016, chapter 6, as Re,Im in index order; ON is the one point of SSK.
 * The thesis gives no labelling: these orders come from a search on the high-SNR bit error rate.
 * It shows A2 to A5 only in a figure: they are the split of the remaining even points that meets
 * its energies. T8B and F8B are its T8 and F8 at 14 bits. */
/* clang-format off */
static const struct {
    const char *name;
    unsigned bits;
    int8_t coordinates[64];
} listed_sets[] = {
    {"ON", 0, {1,0}},
    {"B0", 1, {1,0, -1,0}},
    {"B1", 1, {0,1, 0,-1}},
    {"Q0", 2, {-2,2, -2,-2, 2,2, 2,-2}},
    {"Q1", 2, {0,2, -2,0, 2,0, 0,-2}},
    {"A0", 3, {2,2, 2,-2, 4,0, 0,-4, -2,2, -2,-2, 0,4, -4,0}},
    {"A1", 3, {2,0, 0,-2, 4,2, 2,-4, 0,2, -2,0, -2,4, -4,-2}},
    {"A2", 3, {6,0, 4,-2, 2,4, 0,-6, -4,2, -6,0, 0,6, -2,-4}},
    {"A3", 3, {6,-2, 4,-4, 4,4, -2,-6, -4,4, -6,2, 2,6, -4,-4}},
    {"A4", 3, {6,-4, 4,-6, 6,4, -4,-6, -4,6, -6,4, 4,6, -6,-4}},
    {"A5", 3, {6,-6, 2,-6, 6,2, -6,-6, -2,6, -6,6, 6,6, -6,-2}},
    {"S8", 3, {0,2, -2,2, 2,-2, 0,-2, 2,2, -2,0, 2,0, -2,-2}},
    {"P8", 3, {-1,3, -1,1, 1,-1, 1,-3, 1,1, -3,-1, 3,1, -1,-1}},
    {"Q4", 2, {1,3, -3,1, 3,-1, -1,-3}},
    {"T2", 1, {0,3, 0,-3}},
    {"F2", 1, {-3,0, 3,0}},
    {"T4", 2, {-2,1, 2,1, -2,-1, 2,-1}},
    {"F4", 2, {-1,2, 1,2, -1,-2, 1,-2}},
    {"T8", 3, {0,1, 2,1, -2,-1, 0,-1, 0,3, 2,-1, -2,1, 0,-3}},
    {"F8", 3, {1,2, 1,0, -1,0, -1,-2, -1,2, 3,0, -3,0, 1,-2}},
    {"S32", 5, {2,2, -2,0, 2,0, -2,-2, 4,0, -4,2, 4,-2, -4,0, 4,4, -2,4, 2,-4, -4,-4, 4,2, -4,4,
                4,-4, -4,-2, 0,2, -2,2, 2,-2, 0,-2, 6,0, -6,2, 6,-2, -6,0, 2,4, 0,4, 0,-4, -2,-4,
                2,6, 0,6, 0,-6, -2,-6}},
    {"Q8", 3, {8,0, 0,8, 0,-8, -8,0, 6,2, -2,6, 2,-6, -6,-2}},
    {"R8", 3, {7,1, -1,7, 1,-7, -7,-1, 7,-1, 1,7, -1,-7, -7,1}},
    {"T8B", 3, {4,3, -2,5, 4,-3, -4,3, -2,-5, 2,5, 2,-5, -4,-3}},
    {"F8B", 3, {5,2, -3,4, 5,-2, -5,2, -3,-4, 3,4, 3,-4, -5,-2}},
    {"T16", 4, {4,1, 2,1, 4,-1, -4,1, -2,-3, 2,3, -2,-1, -4,-1, 2,-1, 0,5, 2,-3, -2,3, 0,-3, 0,3,
                0,-5, -2,1}},
    {"F16", 4, {3,0, 3,2, 5,0, -5,0, -1,-2, 1,2, -3,-2, -3,0, 1,-2, -1,4, 3,-2, -3,2, -1,-4, 1,4,
                1,-4, -1,2}},
    {"T32", 5, {4,1, -2,5, 4,3, 0,7, 2,1, 0,5, 2,3, 2,5, 4,-1, -4,-1, -6,1, -6,-1, 2,-1, 0,1, 2,-3,
                -4,-3, 6,1, -2,3, 0,-7, -4,3, 6,-1, 0,3, 0,-5, -2,-5, 4,-3, -2,1, 2,-5, -4,1, 0,-1,
                -2,-1, 0,-3, -2,-3}},
    {"F32", 5, {5,2, -1,4, 3,2, -1,6, 1,2, 1,4, 3,4, 1,6, 3,0, -5,-2, -7,0, -5,0, 1,0, -3,-2, 1,-2,
                -3,-4, 5,0, -3,4, 1,-6, -3,2, 7,0, -1,2, -1,-6, -1,-4, 5,-2, -3,0, 3,-4, -5,2, 3,-2,
                -1,0, 1,-4, -1,-2}},
};
/* clang-format on */

static bool is_qam(const char *name) { return strstr(name, "qam") || strcmp(name, "qpsk") == 0; }

void mimosm_lower_case(const char *text, size_t length, char name[MIMOSM_SET_NAME])
{
    memset(name, 0, MIMOSM_SET_NAME);
    for (size_t i = 0; i < length && i + 1 < MIMOSM_SET_NAME; i++)
        name[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
}

unsigned mimosm_constellation_bits(const char *name)
{
    if (strcmp(name, "bpsk") == 0)
        return 1;
    if (strcmp(name, "qpsk") == 0)
        return 2;
    for (unsigned bits = is_qam(name) ? 2 : 1; bits <= MIMOSM_MAX_SET_BITS; bits++) {
        char known[16];
        (void)snprintf(known, sizeof known, "%u%s", 1U << bits, is_qam(name) ? "qam" : "psk");
        if (strcmp(name, known) == 0)
            return bits;
    }
    return 0;
}

/* σ0·(2^(n−1) − σ1·(… (2 − σ(n−1)))), with σk = 1 − 2·(bit 2k of `index`). */
static int gray_level(unsigned index, unsigned bits)
{
    int level = 0;
    for (unsigned k = bits; k-- > 0;)
        level = (index >> 2 * k & 1 ? -1 : 1) * ((1 << (bits - 1 - k)) - level);
    return level;
}

double complex mimosm_rectangle_point(unsigned index, unsigned bits)
{
    return gray_level(index, (bits + 1) / 2) + gray_level(index >> 1, bits / 2) * I;
}

/* An odd number of bits gives a rectangle, whose outer columns fold over to make a cross. */
static double complex qam_point(unsigned index, unsigned bits)
{
    const double complex point = mimosm_rectangle_point(index, bits);
    const double re = creal(point), im = cimag(point);
    const double n = ldexp(1, ((int)bits - 3) / 2), x = fabs(re), y = fabs(im);
    if (bits % 2 == 0 || x <= 3 * n)
        return re + im * I;
    if (y > n)
        return copysign(x - 2 * n, re) + copysign(4 * n - y, im) * I;
    return copysign(4 * n - x, re) + copysign(y + 2 * n, im) * I;
}

/* Taking both parts from the first quadrant's sine keeps the symmetry
 * exact, which the slicers rely on. */
double complex mimosm_psk_point(unsigned k, unsigned size)
{
    const double quarters = 4.0 * k / size, part = quarters - floor(quarters);
    double complex point = sin((1 - part) * M_PI_2) + sin(part * M_PI_2) * I;
    for (int turn = 0; turn < (int)quarters; turn++)
        point *= I;
    return point;
}

mimosm_point_set *mimosm_point_set_create(mimosm_pool *pool, const char *name)
{
    unsigned bits = mimosm_constellation_bits(name);
    const int8_t *listed = NULL;
    for (size_t s = 0; s < sizeof listed_sets / sizeof *listed_sets; s++) {
        if (strcmp(name, listed_sets[s].name) == 0) {
            bits = listed_sets[s].bits;
            listed = listed_sets[s].coordinates;
        }
    }
    const unsigned size = 1U << bits;
    mimosm_point_set *set = mimosm_pool_alloc(pool, 1, sizeof *set);
    double complex *points = mimosm_pool_alloc(pool, size, sizeof *points);
    if (!set || !points)
        return NULL;
    *set = (mimosm_point_set){.bits = bits, .qam = is_qam(name), .points = points};
    (void)snprintf(set->name, sizeof set->name, "%s", name);

    for (unsigned k = 0; k < size; k++) {
        if (listed)
            points[k] = listed[2 * (size_t)k] + listed[2 * (size_t)k + 1] * I;
        else if (set->qam)
            points[k] = qam_point(k, bits);
        else
            points[k ^ k >> 1] = mimosm_psk_point(k, size);
    }
    for (unsigned k = 0; k < size; k++)
        set->energy += creal(points[k] * conj(points[k])) / size;
    return set;
}
