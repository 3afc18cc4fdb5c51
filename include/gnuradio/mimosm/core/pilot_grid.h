/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where pilots and data sit in a frame. An "element" is one subcarrier of one symbol; a stream
 * holds them symbol after symbol, subcarrier fastest. A single-carrier frame has one subcarrier. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_MAX_ELEMENTS = 1 << 22,
    MIMOSM_MAX_FRAME_CSI = 1 << 25, /* values in the matrices of one frame */
    MIMOSM_MAX_SPAN = 64,
};

/* The order in which data fills the data elements, and so where a codeword's slots lie. */
typedef enum {
    MIMOSM_FREQUENCY_FIRST,
    MIMOSM_TIME_FIRST,
} mimosm_data_order;

typedef struct {
    int n_tx, symbols, n_subcarriers;
    const mimosm_complex_double *pilots; /* [symbol][subcarrier][n_tx]; zeros where none is */
    const uint8_t *data_mask;            /* [symbol][subcarrier]; with neither, it is silent */
    double subcarrier_spacing;           /* Hz; 0 if the channel is flat */
    double symbol_time;                  /* seconds, prefix included */
    const int *subcarriers;              /* rising FFT bins; NULL is −n/2, −n/2 + 1, … */
    /* Frames whose pilots serve one frame, 1..64: itself, span/2 before it, and the rest after. */
    int span;
    mimosm_data_order order;
} mimosm_pilot_grid_config;

/* It belongs to its mimosm_pilot_grid. */
typedef struct {
    mimosm_pilot_grid_config config; /* with `subcarriers` filled */
    size_t size, n_data, n_pilots;   /* elements */
    const uint32_t *data_elements;   /* in the order of the data */
    const uint32_t *pilot_elements;  /* rising */
} mimosm_pilot_grid_values;

typedef struct mimosm_pilot_grid mimosm_pilot_grid;

MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_create(const mimosm_pilot_grid_config *config,
                                                       mimosm_error *error);
MIMOSM_API const mimosm_pilot_grid_values *mimosm_pilot_grid_get(const mimosm_pilot_grid *grid);
MIMOSM_API void mimosm_pilot_grid_destroy(mimosm_pilot_grid *grid);

/* What all presets take. */
typedef struct {
    double pilot_power; /* of a pilot element, over all antennas; data has 1 */
    double subcarrier_spacing, symbol_time;
    int span;
    mimosm_data_order order;
    bool null_dc; /* the subcarriers leave out bin 0 */
} mimosm_preset_options;

/* n_tx × repeats pilot symbols, then data. The antennas take turns, or with `orthogonal` all send
 * at once, in the rows of a DFT matrix. */
MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_preamble(int n_tx, int data_symbols,
                                                         int n_subcarriers, int repeats,
                                                         bool orthogonal,
                                                         const mimosm_preset_options *options,
                                                         mimosm_error *error);

/* Pilot-symbol-assisted modulation: `spacing` symbols, of which the first n_tx are pilots. The
 * span is the filter's length. Li 2006, section 3.3. */
MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_psam(int n_tx, int spacing,
                                                     const mimosm_preset_options *options,
                                                     mimosm_error *error);

/* In every symbol, antenna a has pilots on subcarriers a, a + spacing, … */
MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_comb(int n_tx, int n_subcarriers, int spacing,
                                                     int symbols,
                                                     const mimosm_preset_options *options,
                                                     mimosm_error *error);

/* Subframe 0 of the LTE downlink with its cell-specific reference signals and the normal prefix,
 * for 1, 2 or 4 antennas and 1 to 110 resource blocks. All other elements are data. */
MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_lte(int n_tx, int resource_blocks, int cell_id,
                                                    const mimosm_preset_options *options,
                                                    mimosm_error *error);

/* The long training and data fields of 802.11n at 20 MHz, for 1 to 4 antennas, without cyclic
 * shifts. Its 56 subcarriers always leave out DC. */
MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_wifi(int n_tx, int data_symbols,
                                                     const mimosm_preset_options *options,
                                                     mimosm_error *error);

/* The 108 data subcarriers of 802.11n at 40 MHz: n_tx orthogonal pilot symbols, then data.
 * Coluccia 2009, section 3.3. */
MIMOSM_API mimosm_pilot_grid *mimosm_pilot_grid_ht40(int n_tx, int data_symbols,
                                                     const mimosm_preset_options *options,
                                                     mimosm_error *error);

MIMOSM_END_C
