/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/frequency_shift_private.h"

#include "base/check.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/frequency_shift.h>

#include <math.h>

struct mimosm_frequency_shift {
    mimosm_pool pool;
    mimosm_rotate_fn *rotate;
    size_t antennas;
    uint64_t steps[MIMOSM_MAX_ANTENNAS], clock;
};

mimosm_frequency_shift *mimosm_frequency_shift_create(const double *shifts, size_t antennas,
                                                      mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_int(error, "the number of shifts", (int64_t)antennas, 1,
                          MIMOSM_MAX_ANTENNAS) ||
        !mimosm_check_given(error, "shifts", shifts) || !mimosm_choose_isa(&isa, error))
        return NULL;
    for (size_t a = 0; a < antennas; a++)
        if (!mimosm_check_real(error, "shifts (cycles per sample)", shifts[a], -0.5, 0.5))
            return NULL;
    mimosm_frequency_shift *shift = mimosm_object_create(sizeof *shift, error);
    if (!shift)
        return NULL;
    shift->rotate = PICK_KERNEL(mimosm_rotate, isa);
    shift->antennas = antennas;
    for (size_t a = 0; a < antennas; a++)
        shift->steps[a] = mimosm_phase_step(shifts[a]);
    return shift;
}

void mimosm_frequency_shift_process(mimosm_frequency_shift *shift, const mimosm_complex *const *in,
                                    mimosm_complex *const *out, size_t samples)
{
    for (size_t a = 0; a < shift->antennas; a++)
        shift->rotate(in[a], out[a], samples, shift->clock * shift->steps[a], shift->steps[a]);
    shift->clock += samples;
}

void mimosm_frequency_shift_reset(mimosm_frequency_shift *shift) { shift->clock = 0; }

void mimosm_frequency_shift_destroy(mimosm_frequency_shift *shift) { mimosm_object_destroy(shift); }
