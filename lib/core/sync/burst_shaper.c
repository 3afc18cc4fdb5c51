/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/pool.h"
#include "base/samples.h"

#include <gnuradio/mimosm/core/burst_shaping.h>

#include <math.h>
#include <string.h>

struct mimosm_burst_shaper {
    mimosm_pool pool;
    mimosm_condition_fn *condition;
    mimosm_burst_shaper_config config;
    float gain;
};

mimosm_burst_shaper *mimosm_burst_shaper_create(const mimosm_burst_shaper_config *config,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_antennas(error, "n_tx", config->antennas) ||
        !mimosm_check_int(error, "length", config->length, 1, 1 << 23) ||
        !mimosm_check_int(error, "padding", config->padding, 0, 1 << 22) ||
        !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_burst_shaper *shaper = mimosm_object_create(sizeof *shaper, error);
    if (shaper && mimosm_burst_shaper_set_backoff(shaper, config->backoff_db, error)) {
        shaper->condition = PICK_KERNEL(mimosm_condition, isa);
        shaper->config = *config;
        return shaper;
    }
    mimosm_burst_shaper_destroy(shaper);
    return NULL;
}

void mimosm_burst_shaper_process(mimosm_burst_shaper *shaper, const mimosm_complex *const *in,
                                 mimosm_complex *const *out, size_t bursts)
{
    const size_t length = (size_t)shaper->config.length, after = (size_t)shaper->config.padding,
                 before = after / 4;
    for (int a = 0; a < shaper->config.antennas; a++) {
        for (size_t burst = 0; burst < bursts; burst++) {
            mimosm_complex *to = out[a] + burst * (before + length + after);
            memset(to, 0, before * sizeof *to);
            /* Just under 1, so that rounding cannot wrap a converter's integers. */
            shaper->condition(in[a] + burst * length, to + before, length, 0, shaper->gain,
                              0.9999F);
            memset(to + before + length, 0, after * sizeof *to);
        }
    }
}

bool mimosm_burst_shaper_set_backoff(mimosm_burst_shaper *shaper, double backoff_db,
                                     mimosm_error *error)
{
    if (!mimosm_check_real(error, "backoff_db", backoff_db, 0, 120))
        return false;
    shaper->gain = (float)pow(10, -backoff_db / 20);
    return true;
}

void mimosm_burst_shaper_destroy(mimosm_burst_shaper *shaper) { mimosm_object_destroy(shaper); }
