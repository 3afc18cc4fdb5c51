/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Coherent detection of any codebook, with the channel known.
 *
 * A codeword with NaN or infinity in its samples or channel, or with only zeros for samples, is
 * erased: its soft bits and symbols are 0, its variances infinite, and its bits 0 or 1. So is one
 * whose channel zero forcing cannot invert. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_DETECT_ML,      /* exact, by slicing */
    MIMOSM_DETECT_ZF,      /* needs n_rx ≥ n_tx */
    MIMOSM_DETECT_MMSE,    /* with its bias removed */
    MIMOSM_DETECT_COMBINE, /* for an orthogonal code; ML if the channel stays for a codeword */
} mimosm_detection_method;

typedef enum {
    MIMOSM_OUTPUT_BITS,
    MIMOSM_OUTPUT_SOFT_BITS, /* max-log ln P(1)/P(0) */
    MIMOSM_OUTPUT_SYMBOLS,   /* not for ML */
} mimosm_detector_output_kind;

typedef struct {
    const mimosm_codebook *codebook;
    int n_rx;         /* 1..64 */
    double noise_var; /* per antenna; above 0 for soft bits */
    int64_t hold;     /* channel uses per matrix; 0 is for ever */
    mimosm_detection_method method;
    mimosm_detector_output_kind output;
    double llr_scale; /* soft bits are multiplied by this */
    double llr_clip;  /* then limited to ± this; INFINITY allowed */
} mimosm_detector_config;

/* Only the fields of the configured output kind are used. The combiner writes the code's symbols,
 * with unit mean energy, one after the other into a single array. */
typedef struct {
    uint8_t *bits; /* one per byte */
    float *soft_bits;
    mimosm_complex *const *symbols; /* n_tx arrays, with unit gain */
    float *const *variances;        /* n_tx arrays, each may be NULL */
} mimosm_detector_output;

/* The form of a receiver's output. */
typedef struct {
    bool soft;        /* max-log ln P(1)/P(0), as floats; else bits, as bytes */
    double llr_scale; /* soft bits are multiplied by this */
    double llr_clip;  /* then limited to ± this; INFINITY allowed */
} mimosm_decisions;

typedef struct mimosm_detector mimosm_detector;

/* Refuses a codebook whose search takes more than 2^20 slices per codeword. ZF and MMSE need no
 * search for spatial multiplexing, or when they give symbols. */
MIMOSM_API mimosm_detector *mimosm_detector_create(const mimosm_detector_config *config,
                                                   mimosm_error *error);

/* Reads codewords × slots samples of each antenna. `csi` has one matrix H[rx][tx] for each hold
 * that begins within them. */
MIMOSM_API void mimosm_detector_process(mimosm_detector *detector, const mimosm_complex *const *rx,
                                        const mimosm_complex *csi,
                                        const mimosm_detector_output *output, size_t codewords);

/* ML with priors on the bits, as large_detector.h describes them. noise_var must be above 0. NULL
 * stands for priors of 0, and a detector that was created without priors takes no others. */
MIMOSM_API mimosm_detector *mimosm_detector_create_with_priors(const mimosm_detector_config *config,
                                                               mimosm_error *error);
MIMOSM_API void mimosm_detector_process_with_priors(mimosm_detector *detector,
                                                    const mimosm_complex *const *rx,
                                                    const mimosm_complex *csi, const float *priors,
                                                    const mimosm_detector_output *output,
                                                    size_t codewords);

/* Passes over channel uses without detecting, to realign with the codewords. */
MIMOSM_API void mimosm_detector_skip(mimosm_detector *detector, const mimosm_complex *csi,
                                     size_t uses);

MIMOSM_API bool mimosm_detector_set_noise_var(mimosm_detector *detector, double noise_var,
                                              mimosm_error *error);
MIMOSM_API void mimosm_detector_reset(mimosm_detector *detector);
MIMOSM_API void mimosm_detector_destroy(mimosm_detector *detector);

MIMOSM_END_C
