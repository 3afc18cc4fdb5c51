/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Run-time choice of instruction set.
 *
 * A file named *_kernel.c is compiled once per instruction set, and defines its functions as
 * KERNEL(name). An object picks one of the copies when it is created. A small object keeps its
 * other functions in the same file, within `#if COMPILED_ONCE`. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

#define COMPILED_ONCE (LANES == 4)

typedef enum { MIMOSM_ISA_BASELINE, MIMOSM_ISA_AVX2, MIMOSM_ISA_AVX512 } mimosm_isa_id;

bool mimosm_choose_isa(mimosm_isa_id *isa, mimosm_error *error);

/* LANES in the kernels of that instruction set. */
static inline size_t mimosm_isa_lanes(mimosm_isa_id isa) { return (size_t)4 << isa; }

#ifdef __x86_64__
#define DECLARE_KERNEL(type, name) type name##_baseline, name##_avx2, name##_avx512
#define PICK_KERNEL(name, isa)                  \
    ((isa) == MIMOSM_ISA_AVX512 ? name##_avx512 \
     : (isa) == MIMOSM_ISA_AVX2 ? name##_avx2   \
                                : name##_baseline)
#else
#define DECLARE_KERNEL(type, name) type name##_baseline
#define PICK_KERNEL(name, isa) ((void)(isa), name##_baseline)
#endif
