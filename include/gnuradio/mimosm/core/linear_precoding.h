/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Designs linear precoders W[tx][stream]; a mimosm_apply_channel without noise applies them. Each
 * has ‖W‖² = streams, so that it keeps the power of a mapper's output. Fu 2009, section 2.2 and
 * chapters 6 and 7. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_PRECODE_ZF,   /* Hᴴ(HHᴴ)⁻¹: a stream for each receive antenna */
    MIMOSM_PRECODE_MMSE, /* Hᴴ(HHᴴ + n_rx·noise_var)⁻¹ */
    MIMOSM_PRECODE_SVD,  /* the strongest right singular vectors, with equal powers */
} mimosm_precoding_method;

typedef struct {
    mimosm_precoding_method method;
    int n_tx, n_rx; /* ZF and MMSE: n_rx up to 16 and n_tx. SVD: n_tx up to 16 */
    int streams;    /* n_rx, or for SVD up to the lesser count; 0 is the most */
    double noise_var;
} mimosm_linear_precoding_config;

typedef enum {
    MIMOSM_SWITCH_CHERNOFF, /* the better bound on the error rate */
    MIMOSM_SWITCH_SNR,      /* the thesis's rule, which drops the beam in fades */
    MIMOSM_ALWAYS_BEAM,
} mimosm_mean_rule;

/* From an old and noisy H: one beam, or the covariance precoder if the rule prefers that. */
typedef struct {
    const mimosm_codebook *codebook;   /* an orthogonal code */
    const mimosm_channel_stats *stats; /* without line of sight */
    double noise_var;
    double correlation; /* between the old H and the present one, −1..1 */
    double error_var;   /* per entry of the old H */
    mimosm_mean_rule rule;
} mimosm_mean_feedback_config;

typedef struct mimosm_precoder_design mimosm_precoder_design;

MIMOSM_API mimosm_precoder_design *
mimosm_linear_design_create(const mimosm_linear_precoding_config *config, mimosm_error *error);
MIMOSM_API mimosm_precoder_design *
mimosm_mean_design_create(const mimosm_mean_feedback_config *config, mimosm_error *error);
MIMOSM_API int mimosm_precoder_design_streams(const mimosm_precoder_design *design);

/* One W for each H. An H that is 0 or not finite gets a W that needs none. */
MIMOSM_API void mimosm_precoder_design_process(mimosm_precoder_design *design,
                                               const mimosm_complex *csi, mimosm_complex *precoders,
                                               size_t count);
MIMOSM_API void mimosm_precoder_design_destroy(mimosm_precoder_design *design);

/* Water-filling over the eigenvectors of the transmit correlation. Correlated paths give each
 * subcarrier its own mean power, and so its own precoder. */
typedef struct {
    const mimosm_codebook *codebook;
    const mimosm_channel_stats *stats;
    double noise_var;
    int fft_size;           /* 0 for one precoder */
    const int *subcarriers; /* as in mimosm_fading_config */
    size_t n_subcarriers;
} mimosm_covariance_config;

/* The number of precoders, or 0 if the configuration is invalid. */
MIMOSM_API size_t mimosm_covariance_count(const mimosm_covariance_config *config,
                                          mimosm_error *error);
/* Writes them, each n_tx × n_tx. */
MIMOSM_API bool mimosm_covariance_precoders(const mimosm_covariance_config *config,
                                            mimosm_complex *precoders, mimosm_error *error);

/* H·W, the channel that the streams see. */
typedef struct mimosm_effective_channel mimosm_effective_channel;

MIMOSM_API mimosm_effective_channel *
mimosm_effective_channel_create(int n_tx, int n_rx, int streams, mimosm_error *error);
MIMOSM_API void mimosm_effective_channel_process(mimosm_effective_channel *product,
                                                 const mimosm_complex *csi,
                                                 const mimosm_complex *precoders,
                                                 mimosm_complex *effective, size_t count);
MIMOSM_API void mimosm_effective_channel_destroy(mimosm_effective_channel *product);

MIMOSM_END_C
