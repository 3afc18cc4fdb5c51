/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With rx = U·diag(r)·Uᴴ, the rows of UᴴH are independent. The samples are rotated by Uᴴ and
 * divided by the noise's deviation, so all below is for independent rows and unit noise. A
 * "carrier" is a subcarrier with data, and its pilots give each row the first estimate m = offset +
 * y·Xᴴ·gain.
 *
 * One carrier: a survivor has a Kalman filter (m, P) for each row, laid out as features are. A step
 * with e = y − m·x and s = 1 + xᴴPx costs |e|²/s + ln s.
 *
 * Several: with tx = V·diag(t)·Vᴴ too, each entry of UᴴHV is its mean plus g_k·c, for the k-th row
 * of a root of the frequency correlation. An orthogonal codeword observes it directly, with a
 * variance that does not depend on the path. So a survivor is only c, and the gains are tables. */
#pragma once

#include "estimation/levels.h"
#include "estimation/moments.h"
#include "trellis/viterbi.h"

#include <gnuradio/mimosm/core/optimum_receiver.h>

typedef enum {
    MIMOSM_PLAIN_SEARCH,
    MIMOSM_KALMAN_SEARCH,
    MIMOSM_SPECTRAL_SEARCH,
} mimosm_joint_search;

/* `bits` is NULL for a given path. */
typedef void mimosm_joint_fn(const mimosm_optimum_receiver *receiver,
                             const mimosm_complex *const *rx, const mimosm_complex *csi,
                             uint8_t *bits, size_t first, size_t end);
DECLARE_KERNEL(mimosm_joint_fn, mimosm_receive_jointly);

/* For several carriers. An observation is one carrier's pilots, or one step. */
typedef struct {
    size_t rank;
    mimosm_complex_double *root;       /* [carrier][rank] */
    mimosm_complex *rows;              /* the same in float */
    double energy;                     /* XXᴴ = energy·I for each codeword; 0 if not */
    mimosm_complex_double *covariance; /* scratch: rank² */

    bool pilots_first;
    mimosm_complex *back;   /* Vᴴ, transposed */
    mimosm_complex *means;  /* [carrier][link] */
    mimosm_complex *points; /* conj(VᴴX)/energy: [label][slot][n_tx] */
    float *shares;          /* of the pilots in each step's observation */
    float *weights;         /* [observation][link] */
    mimosm_complex *gains;  /* [observation][link][rank] */
    void *observed;         /* lanes: [label][link] */
    void *residuals;        /* lanes: [label] */
} mimosm_spectral;

struct mimosm_optimum_receiver {
    mimosm_pool pool;
    mimosm_joint_fn *receive;
    mimosm_viterbi viterbi;
    const mimosm_pilot_grid *grid;
    size_t n_rx, n_tx, links;
    mimosm_joint_method method;
    double noise_var;
    mimosm_soundings carriers;
    uint32_t *carrier_of;   /* each data element's */
    uint32_t *first_steps;  /* on each carrier */
    mimosm_complex *pilots; /* [n_pilots][n_tx], carrier after carrier */

    mimosm_moments moments;
    mimosm_levels levels;
    bool follows_levels; /* it has pilots, and statistics that it does not learn */
    uint64_t frames;
    double noises[MIMOSM_MAX_ANTENNAS]; /* noise_var, for each antenna */
    bool trained;
    mimosm_learner learner;
    uint64_t next_update; /* the learner's frames at which the moments are renewed */
    bool warming_up;

    /* What follows from the moments and the noise. */
    mimosm_joint_method active;
    mimosm_joint_search search;
    mimosm_complex_double *vectors; /* U */
    mimosm_complex *forward;        /* Uᴴ over the noise's deviation */
    mimosm_complex *offsets;        /* [carrier][n_rx][n_tx] */
    mimosm_complex *gains;          /* [carrier][n_rx][n_tx][n_tx] */
    mimosm_spectral spectral;

    void *points;       /* lanes: [label][slot][n_tx] */
    void *estimates;    /* lanes: [carrier][link] */
    void *samples;      /* lanes: [slot][n_rx], and one more slot */
    size_t survivor;    /* its vectors */
    void *survivors[2]; /* lanes, by the parity of the step: [state][survivor], and room for a
                           label's */
};

/* Allocates nothing. */
void mimosm_optimum_design(mimosm_optimum_receiver *receiver);

/* `rank` is as in the configuration. */
bool mimosm_spectral_init(mimosm_optimum_receiver *receiver, const mimosm_channel_stats *stats,
                          int rank, mimosm_error *error);

/* From the eigenvectors V, and the variance r·t of each link in units of the noise. */
void mimosm_spectral_design(mimosm_optimum_receiver *receiver, const mimosm_complex_double *vectors,
                            const double *variances);
