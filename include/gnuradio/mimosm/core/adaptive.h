/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The adaptive format: OFDM bursts that are as long as their data, and whose header names their
 * length, codebook and coding.
 *
 * A burst has the training of the OFDM format, a header, and data symbols with midambles between
 * them. The data is one or more PDUs, each with its length before it and a CRC-32 after it. */
#pragma once

#include <gnuradio/mimosm/core/burst_detector.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_ADAPTIVE_MAX_TX = 8,
    MIMOSM_ADAPTIVE_MAX_RX = 16,
    MIMOSM_ADAPTIVE_MAX_CODEBOOKS = 32,
    MIMOSM_ADAPTIVE_DATA_SUBCARRIERS = 48,
};

typedef struct {
    int n_tx;
    int midamble_spacing; /* data symbols between two midambles, 2..32 */
    int max_symbols;      /* the most data symbols of a burst, 16..1024 */
    /* The names that a header can choose from. NULL takes the usual ones for n_tx. */
    const char *const *codebooks;
    size_t n_codebooks;
} mimosm_adaptive_burst;

/* Its length and its grid are those of the training and the header, which all bursts begin with. */
MIMOSM_API mimosm_burst_format *mimosm_burst_format_adaptive(const mimosm_adaptive_burst *config,
                                                             mimosm_error *error);

/* Places in the next two lists, which have NULL after their last. */
typedef struct {
    int codebook, coding;
} mimosm_adaptive_mode;

MIMOSM_API const char *mimosm_adaptive_codebook(const mimosm_burst_format *format, unsigned index);
MIMOSM_API const char *mimosm_adaptive_coding(unsigned index);

typedef struct {
    const uint8_t *data;
    size_t size;
} mimosm_adaptive_pdu;

typedef struct {
    const mimosm_burst_format *format;
    int mtu; /* the most bytes of a PDU */
} mimosm_adaptive_transmitter_config;

typedef struct mimosm_adaptive_transmitter mimosm_adaptive_transmitter;

MIMOSM_API mimosm_adaptive_transmitter *
mimosm_adaptive_transmitter_create(const mimosm_adaptive_transmitter_config *config,
                                   mimosm_error *error);
/* Finds a mode by its names, and builds its tables. It refuses one in which a PDU of `mtu` bytes
 * does not fit a burst. */
MIMOSM_API bool mimosm_adaptive_transmitter_prepare(mimosm_adaptive_transmitter *transmitter,
                                                    const char *codebook, const char *coding,
                                                    mimosm_adaptive_mode *mode,
                                                    mimosm_error *error);
/* Adds a PDU to the next burst, in a mode that was prepared. False if it must wait for another
 * burst, because this one is full or has another mode, or if it is above the mtu. */
MIMOSM_API bool mimosm_adaptive_transmitter_append(mimosm_adaptive_transmitter *transmitter,
                                                   mimosm_adaptive_mode mode,
                                                   mimosm_adaptive_pdu pdu);
/* Of the burst so far; 0 without a PDU. */
MIMOSM_API size_t
mimosm_adaptive_transmitter_samples(const mimosm_adaptive_transmitter *transmitter);
/* Writes those samples, with a mean power of 1 over all antennas, and begins the next burst. */
MIMOSM_API void mimosm_adaptive_transmitter_process(mimosm_adaptive_transmitter *transmitter,
                                                    mimosm_complex *const *tx);
MIMOSM_API void mimosm_adaptive_transmitter_destroy(mimosm_adaptive_transmitter *transmitter);

/* ML takes the codebooks that the chosen detector cannot. */
typedef enum {
    MIMOSM_ADAPTIVE_ML,
    MIMOSM_ADAPTIVE_MMSE, /* or the combiner, for an orthogonal code */
    MIMOSM_ADAPTIVE_ZF,
    MIMOSM_ADAPTIVE_COMBINER,
    MIMOSM_ADAPTIVE_SPHERE,
    MIMOSM_ADAPTIVE_KBEST,
    MIMOSM_ADAPTIVE_EP,
    MIMOSM_ADAPTIVE_MMSE_PIC,
    MIMOSM_ADAPTIVE_VBLAST,
} mimosm_adaptive_detector;

typedef struct {
    mimosm_burst_detector_config search;
    int mtu; /* a longer PDU counts as bad */
    mimosm_adaptive_detector detector;
    bool whiten;  /* rejects an interferer that is there during the training */
    int feedback; /* bursts between two recommendations; 0 is none */
} mimosm_adaptive_receiver_config;

/* A burst with a good header. What it points to stays until the receiver's next call. */
typedef struct {
    mimosm_burst found;
    mimosm_adaptive_mode mode;
    size_t good;
    const mimosm_adaptive_pdu *pdus; /* the good ones */
    const uint8_t *sequences;        /* their numbers, modulo 256 */
    float snr_db[MIMOSM_ADAPTIVE_MAX_RX], power_db[MIMOSM_ADAPTIVE_MAX_RX];
    double header_evm_db, clock_ppm;
    const mimosm_complex *channel; /* at its end: [data subcarrier][n_rx][n_tx] */
    bool recommends;
    mimosm_adaptive_mode recommended; /* the fastest that this channel would carry */
} mimosm_adaptive_reception;

typedef struct {
    uint64_t bursts, bad_headers, packets, bad_packets;
    uint64_t foreign;        /* those bad headers that were whole, but of other format arguments */
    uint64_t clean_failures; /* the bad headers in a row, so far, behind a clean training */
    uint64_t oversized;      /* those bad packets that were whole, but above the mtu */
} mimosm_adaptive_counts;

/* It has all tables and all memory from the start. A header can make it wait for the format's
 * longest burst, and the search then goes on right behind that header. */
typedef struct mimosm_adaptive_receiver mimosm_adaptive_receiver;

MIMOSM_API mimosm_adaptive_receiver *
mimosm_adaptive_receiver_create(const mimosm_adaptive_receiver_config *config, mimosm_error *error);
/* For its push, finish, horizon and status. */
MIMOSM_API mimosm_burst_detector *
mimosm_adaptive_receiver_search(mimosm_adaptive_receiver *receiver);
/* False if the search needs more input. */
MIMOSM_API bool mimosm_adaptive_receiver_pull(mimosm_adaptive_receiver *receiver,
                                              mimosm_adaptive_reception *reception);
MIMOSM_API mimosm_adaptive_counts
mimosm_adaptive_receiver_counts(const mimosm_adaptive_receiver *receiver);
/* Both begin a new stream, and the latter clears the counts. */
MIMOSM_API void mimosm_adaptive_receiver_restart(mimosm_adaptive_receiver *receiver);
MIMOSM_API void mimosm_adaptive_receiver_reset(mimosm_adaptive_receiver *receiver);
MIMOSM_API void mimosm_adaptive_receiver_destroy(mimosm_adaptive_receiver *receiver);

MIMOSM_END_C
