/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/thp_qam.h"

#include "base/check.h"

#include <math.h>
#include <string.h>

bool mimosm_thp_qam_init(mimosm_thp_qam *qam, mimosm_pool *pool, const char *modulation,
                         mimosm_error *error)
{
    if (!mimosm_check_given(error, "modulation", modulation))
        return false;
    char name[MIMOSM_SET_NAME];
    mimosm_lower_case(modulation, strlen(modulation), name);
    const unsigned bits = mimosm_constellation_bits(name);
    if (!bits || (strstr(name, "psk") && strcmp(name, "qpsk") != 0))
        return mimosm_fail(error,
                           "modulation must be qpsk, or a power of two from 4 to 1024 before qam, "
                           "as in 16qam, not \"%.20s\"",
                           modulation);
    mimosm_complex *points = mimosm_pool_alloc(pool, (size_t)1 << bits, sizeof *points);
    if (!mimosm_pool_ok(pool, error))
        return false;
    *qam =
        (mimosm_thp_qam){.bits = bits, .axis_bits = {(bits + 1) / 2, bits / 2}, .points = points};
    for (size_t axis = 0; axis < 2; axis++) {
        qam->limits[axis] = (float)(1U << qam->axis_bits[axis]);
        qam->wrapped += qam->limits[axis] * qam->limits[axis] / 3.0;
    }
    qam->energy = qam->wrapped - 2.0 / 3;
    for (unsigned label = 0; label < 1U << bits; label++)
        points[label] = (mimosm_complex)mimosm_rectangle_point(label, bits);
    return true;
}

double mimosm_thp_gain(const mimosm_thp_qam *qam, size_t layers)
{
    return 1 / sqrt(qam->energy + (double)(layers - 1) * qam->wrapped);
}

bool mimosm_decisions_init(mimosm_bit_output *out, mimosm_pool *pool, size_t bits,
                           const mimosm_decisions *decisions, mimosm_error *error)
{
    *out = mimosm_hard_output(pool, bits);
    return mimosm_pool_ok(pool, error) &&
           (!decisions->soft ||
            mimosm_make_soft(out, decisions->llr_scale, decisions->llr_clip, error));
}

bool mimosm_decisions_set_noise(mimosm_bit_output *out, const mimosm_decisions *decisions,
                                double noise_var, mimosm_error *error)
{
    return mimosm_check_noise_var(error, noise_var) &&
           mimosm_set_llr_gain(out, decisions->llr_scale, noise_var, error);
}
