/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/dispatch.h"

#include "base/check.h"

#include <stdlib.h>
#include <strings.h>

#ifdef __aarch64__
static const char *const names[] = {"neon"};
#else
static const char *const names[] = {"baseline", "avx2", "avx512"};
#endif

static mimosm_isa_id best_isa(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool avx512 =
            __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
            __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
        return avx512 ? MIMOSM_ISA_AVX512 : MIMOSM_ISA_AVX2;
    }
#endif
    return MIMOSM_ISA_BASELINE;
}

bool mimosm_choose_isa(mimosm_isa_id *isa, mimosm_error *error)
{
    const mimosm_isa_id best = best_isa();
    const char *wanted = getenv("MIMOSM_ISA");
    *isa = best;
    if (!wanted || !*wanted)
        return true;
    for (unsigned i = 0; i <= best; i++) {
        *isa = (mimosm_isa_id)i;
        if (strcasecmp(wanted, names[i]) == 0 || strcasecmp(wanted, "baseline") == 0)
            return true;
    }
    return mimosm_fail(error, "MIMOSM_ISA is \"%.32s\", but this processor runs only: %s%s%s",
                       wanted, names[0], best >= MIMOSM_ISA_AVX2 ? ", avx2" : "",
                       best >= MIMOSM_ISA_AVX512 ? ", avx512" : "");
}

const char *mimosm_isa(mimosm_error *error)
{
    mimosm_isa_id isa;
    return mimosm_choose_isa(&isa, error) ? names[isa] : NULL;
}

const char *mimosm_available_isa(unsigned index)
{
    return index <= best_isa() ? names[index] : NULL;
}
