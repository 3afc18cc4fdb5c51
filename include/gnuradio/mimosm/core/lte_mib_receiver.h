/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the LTE cells in a stream at 1.92 MS/s, follows them, and decodes the master information
 * block (MIB) of each frame alone. It takes FDD and TDD with the normal prefix.
 *
 * Unlike other objects, it allocates as it runs, since each cell needs estimators of its own. So
 * `process` and `finish` can fail for lack of memory. `create` and `destroy` use FFTW's planner. */
#pragma once

#include <gnuradio/mimosm/core/lte_bch.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_LTE_SAMP_RATE = 1920000,
    MIMOSM_LTE_TONES = 72, /* of the six central resource blocks, without DC */
    MIMOSM_LTE_MAX_ANTENNAS = 16,
    MIMOSM_LTE_MAX_OFFSET = 400000, /* Hz */
};

typedef enum {
    MIMOSM_LTE_LEAST_SQUARES, /* each pilot tone's mean, joined by straight lines */
    MIMOSM_LTE_LMMSE,         /* with the likeliest of several channel models */
    MIMOSM_LTE_ROBUST,        /* the robust detector, on such models */
} mimosm_lte_detector;

/* What is known of a cell, as of its last MIB. */
typedef struct {
    int cell;
    bool tdd;
    mimosm_lte_mib mib;
    double start;            /* of that MIB's frame, in samples */
    double frequency_offset; /* Hz */
    double clock_ppm;        /* positive if a frame has more than 19,200 samples */
    double snr_db;           /* of that frame's pilots, over noise and interference */
} mimosm_lte_report;

typedef struct {
    mimosm_lte_report last;
    uint64_t frames, mibs; /* those tried while the cell was followed, and those decoded */
} mimosm_lte_cell;

/* `channel` is [tone][n_rx][port], at the scale of the samples. Both last for the call only. */
typedef void mimosm_lte_listener(void *context, const mimosm_lte_report *report,
                                 const mimosm_complex *channel);

typedef struct {
    int n_rx;
    mimosm_lte_detector detector;
    bool whiten;       /* notches spurs, weighs the tones, and rejects interference in space */
    bool cancel;       /* subtracts each decoded cell before it tries the others */
    double max_offset; /* Hz */
    /* It is told each MIB that agrees with another of its cell, so a cell's first one comes just
     * before the second. It may be NULL. */
    mimosm_lte_listener *listener;
    void *context;
} mimosm_lte_mib_receiver_config;

typedef struct mimosm_lte_mib_receiver mimosm_lte_mib_receiver;

MIMOSM_API mimosm_lte_mib_receiver *
mimosm_lte_mib_receiver_create(const mimosm_lte_mib_receiver_config *config, mimosm_error *error);

/* A MIB is reported about 12 ms after its frame began, or up to 40 ms during a search. */
MIMOSM_API bool mimosm_lte_mib_receiver_process(mimosm_lte_mib_receiver *receiver,
                                                const mimosm_complex *const *rx, size_t samples,
                                                mimosm_error *error);
/* Decodes what is still held at the end of the stream. Further samples begin a new one. */
MIMOSM_API bool mimosm_lte_mib_receiver_finish(mimosm_lte_mib_receiver *receiver,
                                               mimosm_error *error);

/* NULL unless the cell of that number has given MIBs. */
MIMOSM_API const mimosm_lte_cell *
mimosm_lte_mib_receiver_cell(const mimosm_lte_mib_receiver *receiver, int cell);

MIMOSM_API void mimosm_lte_mib_receiver_reset(mimosm_lte_mib_receiver *receiver);
MIMOSM_API void mimosm_lte_mib_receiver_destroy(mimosm_lte_mib_receiver *receiver);

MIMOSM_END_C
