/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/thp_design.h"

#include <math.h>

void mimosm_thp_design_init(mimosm_thp_design *design, mimosm_pool *pool, size_t layers,
                            size_t rows, mimosm_ordering ordering)
{
    *design = (mimosm_thp_design){.layers = layers,
                                  .rows = rows,
                                  .ordering = ordering,
                                  .channel = mimosm_pool_complex_lanes(pool, rows * layers),
                                  .q = mimosm_pool_complex_lanes(pool, rows * layers),
                                  .u = mimosm_pool_complex_lanes(pool, layers * layers),
                                  .b = mimosm_pool_complex_lanes(pool, layers * layers),
                                  .work = mimosm_pool_complex_lanes(pool, layers * layers),
                                  .inverse = mimosm_pool_real_lanes(pool, layers),
                                  .places = mimosm_pool_real_lanes(pool, layers),
                                  .scale = mimosm_pool_real_lanes(pool, 1)};
    mimosm_thp_design_load(design, 0);
}

void mimosm_thp_design_load(mimosm_thp_design *design, double loading)
{
    design->fixed_scale = loading > 1e-36 ? (float)(1 / sqrt(loading)) : 0;
    /* Zero forcing keeps a loading at the level of rounding, so that a singular H divides by no 0.
     */
    for (size_t layer = 0; layer < design->layers; layer++)
        design->loading[layer] = design->fixed_scale ? 1 : 1e-12F;
}
