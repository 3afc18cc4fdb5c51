/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/pool.h"
#include "coding/convolutional_private.h"
#include "frame/gold.h"

#include <gnuradio/mimosm/core/bit_plan.h>

#include <math.h>
#include <string.h>

enum { VARIANT_STEP = 17 };

struct mimosm_bit_plan {
    mimosm_pool pool;
    size_t coded, sent;
    uint32_t *sources; /* of each sent bit */
    uint8_t *flips;
    int32_t *levels, *sums;
};

/* The order on the air is part of the format, so this must stay as it is. */
static void shuffle(uint32_t *values, size_t count)
{
    uint64_t state = 0;
    for (size_t left = count; left > 1; left--) {
        state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
        const size_t other = (size_t)((state >> 32) * left >> 32);
        const uint32_t value = values[left - 1];
        values[left - 1] = values[other];
        values[other] = value;
    }
}

static bool fill(mimosm_bit_plan *plan, const char *kept, mimosm_error *error)
{
    const size_t flips = plan->sent + (size_t)VARIANT_STEP * UINT8_MAX, period = strlen(kept);
    plan->sources = mimosm_pool_alloc(&plan->pool, plan->sent, sizeof *plan->sources);
    plan->flips = mimosm_pool_alloc(&plan->pool, flips, 1);
    plan->levels = mimosm_pool_alloc(&plan->pool, plan->sent, sizeof *plan->levels);
    plan->sums = mimosm_pool_alloc(&plan->pool, plan->coded, sizeof *plan->sums);
    if (!mimosm_pool_ok(&plan->pool, error))
        return false;
    size_t count = 0;
    for (size_t bit = 0; bit < plan->coded; bit++) {
        if (kept[bit % period] != '1')
            continue;
        if (count == plan->sent)
            return mimosm_fail(error, "the %zu coded bits do not fit in %zu", plan->coded,
                               plan->sent);
        plan->sources[count++] = (uint32_t)bit;
    }
    shuffle(plan->sources, count);
    for (size_t i = count; i < plan->sent; i++)
        plan->sources[i] = plan->sources[i - count];
    shuffle(plan->sources, plan->sent);
    gold scrambler = gold_start(3, 0);
    for (size_t i = 0; i < flips; i++)
        plan->flips[i] = (uint8_t)gold_bit(&scrambler);
    return true;
}

mimosm_bit_plan *mimosm_bit_plan_create(const mimosm_bit_plan_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "coded", config->coded, 1, 1 << 26) ||
        !mimosm_check_int(error, "sent", config->sent, 1, 1 << 25) ||
        !mimosm_check_given(error, "kept", config->kept) ||
        (config->kept[0] != '1' && !mimosm_fail(error, "kept must start with 1")))
        return NULL;
    mimosm_bit_plan *plan = mimosm_object_create(sizeof *plan, error);
    if (!plan)
        return NULL;
    plan->coded = (size_t)config->coded;
    plan->sent = (size_t)config->sent;
    if (fill(plan, config->kept, error))
        return plan;
    mimosm_bit_plan_destroy(plan);
    return NULL;
}

void mimosm_bit_plan_spread(const mimosm_bit_plan *plan, const uint8_t *coded, uint8_t variant,
                            uint8_t *sent)
{
    const uint8_t *flips = plan->flips + (size_t)variant * VARIANT_STEP;
    for (size_t i = 0; i < plan->sent; i++)
        sent[i] = (coded[plan->sources[i]] & 1) ^ flips[i];
}

static void sum_repetitions(mimosm_bit_plan *plan, const float *soft, uint8_t variant)
{
    /* A byte then spans ±12, which is certain enough. The sums have 8 more bits. */
    const float scale = 256 * fminf(10, 100 / mimosm_typical_size(soft, plan->sent)),
                most = 256 * 127;
    const uint8_t *restrict flips = plan->flips + (size_t)variant * VARIANT_STEP;
    int32_t *restrict levels = plan->levels, *restrict sums = plan->sums;
    const size_t sent = plan->sent, length = plan->coded;
    for (size_t i = 0; i < sent; i++) {
        const float level = soft[i] * scale, size = fabsf(level) < most ? fabsf(level) : most;
        const int32_t sign = ((level > 0) - (level < 0)) * (1 - 2 * flips[i]);
        levels[i] = sign * ((int32_t)size + 1);
    }
    memset(sums, 0, length * sizeof *sums);
    for (size_t i = 0; i < sent; i++)
        sums[plan->sources[i]] += levels[i];
}

void mimosm_bit_plan_levels(mimosm_bit_plan *plan, const float *soft, uint8_t variant,
                            int8_t *levels)
{
    sum_repetitions(plan, soft, variant);
    const int32_t *restrict sums = plan->sums;
    for (size_t i = 0, length = plan->coded; i < length; i++) {
        const int32_t level = sums[i] >> 8;
        levels[i] = (int8_t)(level < INT8_MIN ? INT8_MIN : level > INT8_MAX ? INT8_MAX : level);
    }
}

void mimosm_bit_plan_gather(mimosm_bit_plan *plan, const float *soft, uint8_t variant,
                            uint8_t *coded)
{
    sum_repetitions(plan, soft, variant);
    const int32_t *restrict sums = plan->sums;
    for (size_t i = 0, length = plan->coded; i < length; i++) {
        const int32_t level = (sums[i] >> 8) + 128;
        coded[i] = (uint8_t)(level < 0 ? 0 : level > UINT8_MAX ? UINT8_MAX : level);
    }
}

void mimosm_bit_plan_destroy(mimosm_bit_plan *plan) { mimosm_object_destroy(plan); }
