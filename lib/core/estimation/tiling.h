/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cuts a frame into tiles. All targets of a tile are estimated from one window of pilots around
 * it, so the work is linear in the frame's size. Tiles that are shifted copies of each other share
 * a pattern, and with it their tables.
 *
 * Targets come in groups of `slots`, the elements of one codeword, which stay together. */
#pragma once

#include "estimation/window.h"

#include <gnuradio/mimosm/core/tracker.h>

enum {
    MIMOSM_MAX_PROBES = 8,
    MIMOSM_REACH_STEPS = 7, /* 0, 1, 2, 4, … 32 frames */
};

typedef struct {
    int32_t symbol, bin;
} mimosm_place;

/* Places are relative to the first pilot. */
typedef struct mimosm_pattern {
    size_t number;
    size_t n_pilots, groups;
    mimosm_place *pilot_places;
    mimosm_place *target_places;   /* [group][slot], right after the pilots' */
    mimosm_complex_double *pilots; /* [pilot][n_tx], each divided by its mimosm_pilot_phase */
    uint64_t hash;                 /* of the places */
    struct mimosm_pattern *next;
} mimosm_pattern;

typedef struct {
    mimosm_pattern *pattern;
    mimosm_place origin;
    const uint32_t *sources;  /* of the pilots; see mimosm_window */
    const uint32_t *elements; /* of the targets: [slot][padded groups] */
    mimosm_runs runs;         /* the groups' numbers */
} mimosm_tile;

/* The tiles for one reach. */
typedef struct {
    mimosm_tile *tiles;
    /* Tiles whose windows do not overlap, from which the noise and the model are judged. */
    const mimosm_tile *probes[MIMOSM_MAX_PROBES];
    size_t n_probes;
} mimosm_cover;

typedef struct {
    const mimosm_pilot_grid *grid;
    const uint32_t *elements; /* [group][slot] */
    size_t groups, slots;
    int window; /* as in mimosm_tracker_config */
    bool several_models;
} mimosm_tiling_config;

typedef struct {
    size_t slots, n_tiles;
    mimosm_reach reach; /* the whole span */
    /* At the ends of a stream the reach is shorter. It is rounded down to a step, to save tables.
     */
    mimosm_cover covers[MIMOSM_REACH_STEPS][MIMOSM_REACH_STEPS];
    mimosm_pattern *patterns; /* a list */
    size_t n_patterns;
    size_t most_pilots, most_groups; /* of any pattern */
} mimosm_tiling;

/* Fails if the pilots cannot tell the transmit antennas apart. */
bool mimosm_tiling_init(mimosm_tiling *tiling, mimosm_pool *pool,
                        const mimosm_tiling_config *config, mimosm_error *error);

const mimosm_cover *mimosm_cover_for(const mimosm_tiling *tiling, mimosm_reach reach);

/* The phase of the first antenna that sends on a pilot element. */
mimosm_complex_double mimosm_pilot_phase(const mimosm_pilot_grid *grid, size_t element);
