/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/error_rate_private.h"

#include "base/check.h"

#include <string.h>

struct mimosm_error_rate {
    mimosm_pool pool;
    mimosm_count_errors_fn *count;
    size_t bits;     /* per codeword */
    uint64_t period; /* codewords per report */
    size_t window;   /* entries in `past` */
    mimosm_error_counts totals;
    mimosm_error_counts *past; /* totals at the last reports */
    uint8_t *scratch;
};

mimosm_error_rate *mimosm_error_rate_create(const mimosm_error_rate_config *config,
                                            mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "bits_per_codeword", config->bits_per_codeword, 1, 65536) ||
        !mimosm_check_int(error, "period", config->period, 1, INT32_MAX) ||
        !mimosm_check_int(error, "window", config->window, 0, 1000000) ||
        !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_error_rate *counter = mimosm_object_create(sizeof *counter, error);
    if (!counter)
        return NULL;
    counter->count = PICK_KERNEL(mimosm_count_errors, isa);
    counter->bits = (size_t)config->bits_per_codeword;
    counter->period = (uint64_t)config->period;
    counter->window = (size_t)config->window;
    counter->past = mimosm_pool_alloc(&counter->pool, counter->window, sizeof *counter->past);
    counter->scratch = mimosm_pool_real_lanes(&counter->pool, counter->bits + 1);
    if (mimosm_pool_ok(&counter->pool, error))
        return counter;
    mimosm_error_rate_destroy(counter);
    return NULL;
}

/* The totals at the start of the window that ends now. */
static mimosm_error_counts slide_window(mimosm_error_rate *counter)
{
    if (!counter->window)
        return (mimosm_error_counts){0};
    mimosm_error_counts *place =
        &counter->past[counter->totals.codewords / counter->period % counter->window];
    const mimosm_error_counts start = *place;
    *place = counter->totals;
    return start;
}

static float ratio(uint64_t errors, uint64_t total)
{
    return (float)((double)errors / (double)total);
}

size_t mimosm_error_rate_process(mimosm_error_rate *counter, const uint8_t *sent,
                                 const uint8_t *received, size_t codewords, float *bit_error_rate,
                                 float *codeword_error_rate)
{
    mimosm_error_counts *now = &counter->totals;
    size_t reports = 0;
    for (size_t done = 0; done < codewords;) {
        const uint64_t left = counter->period - now->codewords % counter->period;
        const size_t step = codewords - done < left ? codewords - done : (size_t)left;
        counter->count(sent + done * counter->bits, received + done * counter->bits, counter->bits,
                       step, counter->scratch, now);
        done += step;
        if (step < left)
            break;
        const mimosm_error_counts start = slide_window(counter);
        if (bit_error_rate)
            bit_error_rate[reports] =
                ratio(now->bit_errors - start.bit_errors, now->bits - start.bits);
        if (codeword_error_rate)
            codeword_error_rate[reports] = ratio(now->codeword_errors - start.codeword_errors,
                                                 now->codewords - start.codewords);
        reports++;
    }
    return reports;
}

mimosm_error_counts mimosm_error_rate_counts(const mimosm_error_rate *counter)
{
    return counter->totals;
}

void mimosm_error_rate_reset(mimosm_error_rate *counter)
{
    counter->totals = (mimosm_error_counts){0};
    memset(counter->past, 0, counter->window * sizeof *counter->past);
}

void mimosm_error_rate_destroy(mimosm_error_rate *counter) { mimosm_object_destroy(counter); }
