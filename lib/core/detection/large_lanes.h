/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the methods of a mimosm_large_detector share: one batch of problems.
 *
 * Metrics are half the squared distance, over the mean power of H's columns. Arrays by bit or by
 * choice follow the levels. */
#pragma once

#include "base/lanes.h"
#include "detection/large_detector_private.h"

typedef struct {
    vf noise; /* what one unit of ln P is worth as a metric */
    vmask valid;
    vc *gram;   /* [n_tx][n_tx] */
    vc *z;      /* Hᴴy */
    vf *priors; /* as metrics; NULL if there are none */
    vf *costs;  /* of each choice, beside its distance; never negative */
} large_problem;

/* The metric is Σ weights[c]·(targets[c] − Σ couplings[c][d]·x[d] − x[c])² and the costs, with d
 * over the coordinates of later streams. */
typedef struct {
    vf weights[MIMOSM_MAX_COORDINATES], targets[MIMOSM_MAX_COORDINATES];
    vf *couplings;
    const vf *costs;
} large_tree;

/* The margins of a bit are the least metric with it 0, less the least with it 1. Those of the tree
 * searches include its prior, and are infinite without a rival. For bits only their signs count. */
void KERNEL(mimosm_search_kbest)(const mimosm_large_detector *detector, const large_tree *tree,
                                 vf *margins);
/* Searches the lanes in which `active` is not 0. It need not look beyond `reach` from the best
 * metric, for each bit. */
void KERNEL(mimosm_search_sphere)(mimosm_large_detector *detector, const large_tree *tree,
                                  const vf *reach, const vu *active, vf *margins);
/* EP, or MMSE-PIC. */
void KERNEL(mimosm_run_ep)(const mimosm_large_detector *detector, const large_problem *problem,
                           vf *margins);
