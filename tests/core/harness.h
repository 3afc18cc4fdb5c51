/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A test program defines run_tests(), which the harness calls once per instruction set. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

void run_tests(void);

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
void check(bool passed, const char *text, const char *file, int line);
/* Names the case in the reports of later checks. */
void now_testing(const char *name);

/* Zeroed memory of exactly this size, so that ASan sees any overrun. It lasts until the end of
 * run_tests(). */
void *exact(size_t count, size_t size);
/* One such array of samples per antenna. */
mimosm_complex **antennas(size_t count, size_t samples);
/* The same arrays, from sample `first` on. */
mimosm_complex **from_sample(mimosm_complex *const *arrays, size_t count, size_t first);
#define READ_ONLY(arrays) ((const mimosm_complex *const *)(arrays))

/* Uniform in [0, 1), and complex Gaussian of unit power; the same in every run. */
double uniform(void);
mimosm_complex gaussian(void);
mimosm_complex *random_entries(size_t count);
uint8_t *random_bits(size_t count);

/* The number of holds that begin before `use`. */
size_t holds_before(size_t use, size_t hold);
