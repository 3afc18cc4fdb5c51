/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code from its generator matrix. Li 2006, section 4.2.1. */
#include "base/check.h"
#include "trellis/trellis_code_private.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

int mimosm_trellis_psk_order(const char *modulation, mimosm_error *error)
{
    static const struct {
        const char *name;
        int order;
    } known[] = {{"bpsk", 2}, {"qpsk", 4}, {"4psk", 4}, {"8psk", 8}, {"16psk", 16}};
    if (!mimosm_check_given(error, "modulation", modulation))
        return 0;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (strcasecmp(modulation, known[i].name) == 0)
            return known[i].order;
    return mimosm_fail(error, "modulation must be bpsk, qpsk, 8psk or 16psk, not \"%.40s\"",
                       modulation);
}

bool mimosm_registers_init(mimosm_registers *registers, int order, int columns, mimosm_error *error)
{
    if (order != 2 && order != 4 && order != 8 && order != 16)
        return mimosm_fail(error, "the order of the PSK must be 2, 4, 8 or 16, not %d", order);
    const int bits = __builtin_ctz((unsigned)order);
    if (!mimosm_check_int(
            error,
            "the number of columns in the generator (bits per step, plus log2 of the states)",
            columns, bits, bits + 8))
        return false;
    *registers = (mimosm_registers){.bits = (size_t)bits, .columns = (size_t)columns};
    for (int input = 0; input < bits; input++)
        registers->memory[input] = (size_t)((columns - bits + input) / bits);
    for (size_t lag = 0, column = 0; column < registers->columns; lag++)
        for (int input = 0; input < bits; input++)
            if (lag <= registers->memory[input])
                registers->column[input][lag] = column++;
    return true;
}

size_t mimosm_registers_word(const mimosm_registers *registers, size_t branch)
{
    size_t word = branch >> registers->bits << registers->bits;
    for (size_t input = 0; input < registers->bits; input++)
        word |= (branch >> (registers->bits - 1 - input) & 1) << input;
    return word;
}

size_t mimosm_registers_next(const mimosm_registers *registers, size_t branch)
{
    const size_t word = mimosm_registers_word(registers, branch);
    size_t shifted = 0;
    for (size_t input = 0; input < registers->bits; input++)
        for (size_t lag = 0; lag < registers->memory[input]; lag++)
            shifted |= (word >> registers->column[input][lag] & 1)
                       << registers->column[input][lag + 1];
    return shifted >> registers->bits;
}

/* Keeps the generator, and names the code so that the name gives it back. */
static bool describe(mimosm_trellis_code *code, const int *generator, int columns, int order,
                     mimosm_error *error)
{
    const size_t count = code->n_tx * (size_t)columns;
    code->values.columns = columns;
    code->values.generator = mimosm_pool_copy(&code->pool, generator, count, sizeof *generator);
    char *end = code->name +
                (order <= 4 ? snprintf(code->name, sizeof code->name, order == 2 ? "bpsk" : "qpsk")
                            : snprintf(code->name, sizeof code->name, "%dpsk", order));
    for (size_t i = 0; i < count; i++) {
        if (i % (size_t)columns == 0)
            *end++ = '-';
        *end++ = "0123456789abcdef"[generator[i]];
    }
    *end = '\0';
    return mimosm_pool_ok(&code->pool, error);
}

mimosm_trellis_code *mimosm_trellis_code_from_generator(const int *generator, int n_tx, int columns,
                                                        int order, mimosm_error *error)
{
    mimosm_registers registers = {0};
    if (!mimosm_check_int(error, "the number of antennas in the generator", n_tx, 1,
                          MIMOSM_MAX_TRELLIS_ANTENNAS) ||
        !mimosm_registers_init(&registers, order, columns, error) ||
        !mimosm_check_given(error, "generator", generator))
        return NULL;
    for (int i = 0; i < n_tx * columns; i++)
        if (!mimosm_check_int(error, "each digit of the generator", generator[i], 0, order - 1))
            return NULL;
    const size_t branches = (size_t)1 << columns, width = (size_t)n_tx;
    mimosm_pool scratch = {0};
    int *next = mimosm_pool_alloc(&scratch, branches, sizeof *next);
    int *labels = mimosm_pool_alloc(&scratch, branches * width, sizeof *labels);
    mimosm_trellis_code *code = NULL;
    if (mimosm_pool_ok(&scratch, error)) {
        for (size_t branch = 0; branch < branches; branch++) {
            const size_t word = mimosm_registers_word(&registers, branch);
            next[branch] = (int)mimosm_registers_next(&registers, branch);
            for (int i = 0; i < n_tx * columns; i++) {
                int *label = &labels[branch * width + (size_t)(i / columns)];
                *label = (*label + (word >> i % columns & 1 ? generator[i] : 0)) % order;
            }
        }
        const mimosm_trellis_table table = {
            (int)branches / order, order, next, labels, NULL, n_tx, order, 0};
        code = mimosm_trellis_code_from_table(&table, error);
    }
    mimosm_pool_free(&scratch);
    if (code && describe(code, generator, columns, order, error))
        return code;
    mimosm_trellis_code_destroy(code);
    return NULL;
}
