/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding: cancels, layer by layer, the interference that the channel will
 * add. Fu 2009, section 2.3.
 *
 * With HΠ = Q·B and B unit upper triangular, the transmitter sends x = MOD(a − (B − I)·x), times a
 * constant that makes the mean power 1. A vector's bits are those of antenna 0's symbol, then
 * antenna 1's, whatever the order Π. Π and B depend on the bits of H alone, and are the same on
 * every instruction set, so ends that have the same H agree on them.
 *
 * A singular H costs its weakest layers. One with NaN or infinity is sent on as if it were 0, and
 * the receiver erases those vectors. */
#pragma once

#include <gnuradio/mimosm/core/detector.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_LAYERS = 16 };

typedef enum {
    MIMOSM_ORDER_NONE,
    MIMOSM_ORDER_SORTED, /* the weakest remaining column first */
    MIMOSM_ORDER_VBLAST, /* makes the weakest layer strongest */
} mimosm_ordering;

typedef struct {
    int n_tx; /* layers, 1..16 */
    int n_rx; /* n_tx..64 */
    /* "qpsk", "4qam", "8qam", … "1024qam", with the codebooks' labels; but 32, 128 and 512 points
     * stay a rectangle, since a cross does not tile the plane. */
    const char *modulation;
    int64_t hold; /* vectors per channel matrix; 0 is for ever */
    mimosm_ordering ordering;
    bool mmse;        /* else zero forcing */
    double noise_var; /* for MMSE, the same at both ends; and for soft bits */
    int filter_bits;  /* B is rounded to this many bits per part within ±4, 2..16; 0 leaves it */
} mimosm_thp_config;

typedef struct mimosm_thp_precoder mimosm_thp_precoder;

MIMOSM_API mimosm_thp_precoder *mimosm_thp_precoder_create(const mimosm_thp_config *config,
                                                           mimosm_error *error);
/* Per vector. */
MIMOSM_API int mimosm_thp_precoder_bits(const mimosm_thp_precoder *precoder);
/* `csi` has one matrix H[rx][tx] for each hold that begins within the vectors. */
MIMOSM_API void mimosm_thp_precoder_process(mimosm_thp_precoder *precoder, const uint8_t *bits,
                                            const mimosm_complex *csi, mimosm_complex *const *tx,
                                            size_t vectors);
MIMOSM_API bool mimosm_thp_precoder_set_noise_var(mimosm_thp_precoder *precoder, double noise_var,
                                                  mimosm_error *error);
MIMOSM_API void mimosm_thp_precoder_reset(mimosm_thp_precoder *precoder);
MIMOSM_API void mimosm_thp_precoder_destroy(mimosm_thp_precoder *precoder);

typedef struct {
    mimosm_thp_config link;
    mimosm_decisions output;
    bool wrap_all; /* also the layer that is encoded first, which the transmitter never wraps */
    /* The transmitter's H is given apart from the true one. The receiver then takes Π and B from
     * it, so that an old or coarse H adds noise, but no interference. */
    bool follows;
    int64_t known_hold; /* for that H */
} mimosm_thp_receiver_config;

typedef struct mimosm_thp_receiver mimosm_thp_receiver;

MIMOSM_API mimosm_thp_receiver *mimosm_thp_receiver_create(const mimosm_thp_receiver_config *config,
                                                           mimosm_error *error);

/* The baseline without precoding: the same factors, with the cancellation at the receiver, from its
 * own decisions. `codebook` is smx with one square QAM, and takes the place of `link`'s n_tx and
 * modulation. The soft bits take the earlier decisions as right. */
MIMOSM_API mimosm_thp_receiver *mimosm_vblast_create(const mimosm_codebook *codebook,
                                                     const mimosm_thp_config *link,
                                                     const mimosm_decisions *output,
                                                     mimosm_error *error);

MIMOSM_API int mimosm_thp_receiver_bits(const mimosm_thp_receiver *receiver);
/* `known` is the transmitter's H, and is read only with `follows`. */
MIMOSM_API void mimosm_thp_receiver_process(mimosm_thp_receiver *receiver,
                                            const mimosm_complex *const *rx,
                                            const mimosm_complex *csi, const mimosm_complex *known,
                                            void *output, size_t vectors);
MIMOSM_API bool mimosm_thp_receiver_set_noise_var(mimosm_thp_receiver *receiver, double noise_var,
                                                  mimosm_error *error);
MIMOSM_API void mimosm_thp_receiver_reset(mimosm_thp_receiver *receiver);
MIMOSM_API void mimosm_thp_receiver_destroy(mimosm_thp_receiver *receiver);

MIMOSM_END_C
