/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Types, limits and error reports that the whole C core shares.
 *
 * Objects are opaque. `create` validates, allocates and builds tables; it returns NULL and fills
 * `error` on failure. `process` allocates nothing, takes no lock and continues the stream where
 * the last call ended. `reset` goes back to the start of the stream. `destroy` accepts NULL.
 * One object serves one thread at a time. Descriptions (codebooks, channel statistics) are
 * immutable, may be shared between threads, and must outlive the objects made from them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MIMOSM_API __attribute__((visibility("default")))

#ifdef __cplusplus
#include <complex>
typedef std::complex<float> mimosm_complex;
typedef std::complex<double> mimosm_complex_double;
#define MIMOSM_BEGIN_C extern "C" {
#define MIMOSM_END_C }
#else
typedef float _Complex mimosm_complex;
typedef double _Complex mimosm_complex_double;
#define MIMOSM_BEGIN_C
#define MIMOSM_END_C
#endif

MIMOSM_BEGIN_C

enum {
    MIMOSM_MAX_ANTENNAS = 64,
    MIMOSM_MAX_HOLD = INT32_MAX,
    MIMOSM_MAX_FFT_SIZE = 65536,
};

typedef enum {
    MIMOSM_OK,
    MIMOSM_INVALID_ARGUMENT,
    MIMOSM_OUT_OF_MEMORY,
} mimosm_status;

/* Written only on failure. Every function accepts NULL in its place. */
typedef struct {
    mimosm_status status;
    char message[512]; /* names the parameter and its valid range */
} mimosm_error;

/* The instruction set that objects created now will use: "baseline", "avx2", "avx512" or "neon".
 * It is the best one of this processor, unless the environment variable MIMOSM_ISA names another.
 * Returns NULL, as every `create` then does, if MIMOSM_ISA names one that cannot run here. */
MIMOSM_API const char *mimosm_isa(mimosm_error *error);

/* The instruction sets that can run here, slowest first; NULL after the last. */
MIMOSM_API const char *mimosm_available_isa(unsigned index);

MIMOSM_END_C
