/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/demapper_private.h"

#include "base/check.h"
#include "modulation/codebook_private.h"

enum { CHUNK = 128 };

static bool build(mimosm_demapper *demapper, const mimosm_codebook *codebook,
                  const mimosm_decisions *output, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "codebook", codebook) ||
        !mimosm_check_given(error, "output", output) || !mimosm_choose_isa(&isa, error))
        return false;
    const size_t n_tx = demapper->n_tx = codebook->n_tx,
                 uses = CHUNK * (demapper->slots = codebook->slots);
    demapper->weigh = PICK_KERNEL(mimosm_weigh_symbols, isa);
    demapper->output_size = codebook->bits * (output->soft ? sizeof(float) : 1);
    for (size_t a = 0; a < n_tx; a++)
        demapper->weighted[a] = mimosm_pool_alloc(&demapper->pool, uses, sizeof(mimosm_complex));
    demapper->csi = mimosm_pool_alloc(&demapper->pool, uses * n_tx * n_tx, sizeof(mimosm_complex));
    /* On a diagonal channel MMSE is exact ML, and needs no search for multiplexing. */
    const mimosm_detector_config config = {codebook,
                                           (int)n_tx,
                                           1,
                                           1,
                                           MIMOSM_DETECT_MMSE,
                                           output->soft ? MIMOSM_OUTPUT_SOFT_BITS
                                                        : MIMOSM_OUTPUT_BITS,
                                           output->llr_scale,
                                           output->llr_clip};
    demapper->detector = mimosm_detector_create(&config, error);
    return demapper->detector && mimosm_pool_ok(&demapper->pool, error);
}

mimosm_demapper *mimosm_demapper_create(const mimosm_codebook *codebook,
                                        const mimosm_decisions *output, mimosm_error *error)
{
    mimosm_demapper *demapper = mimosm_object_create(sizeof *demapper, error);
    if (demapper && build(demapper, codebook, output, error))
        return demapper;
    mimosm_demapper_destroy(demapper);
    return NULL;
}

void mimosm_demapper_process(mimosm_demapper *demapper, const mimosm_complex *const *symbols,
                             const float *const *variances, void *output, size_t codewords)
{
    const size_t n = demapper->n_tx, slots = demapper->slots;
    for (size_t done = 0; done < codewords; done += CHUNK) {
        const size_t count = codewords - done < CHUNK ? codewords - done : CHUNK;
        void *to = (char *)output + done * demapper->output_size;
        for (size_t a = 0; a < n; a++)
            demapper->weigh(symbols[a] + done * slots, variances[a] + done * slots,
                            demapper->weighted[a], demapper->csi + a * (n + 1), n * n,
                            count * slots);
        mimosm_detector_process(demapper->detector,
                                (const mimosm_complex *const *)demapper->weighted, demapper->csi,
                                &(mimosm_detector_output){.bits = to, .soft_bits = to}, count);
    }
}

void mimosm_demapper_destroy(mimosm_demapper *demapper)
{
    if (demapper)
        mimosm_detector_destroy(demapper->detector);
    mimosm_object_destroy(demapper);
}
