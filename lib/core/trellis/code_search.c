/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Li 2006, section 4.2. A label, or a column of the generator, is packed into one word with a digit
 * for each antenna.
 *
 * Two paths differ by the columns of their wrong bits, each with the sign of the sent bit. So the
 * cost up to some length depends only on the few bits that can be wrong within it: the "places".
 * One pass compares each candidate with the leader round by round, which gives the same winners as
 * separate rounds and needs no list. */
#include "base/check.h"
#include "trellis/bounds.h"

#include <math.h>

enum { MOST_PLACES = 12, USUAL_PLACES = 7, MOST_LABEL_BITS = 16, MOST_LENGTH = 24 };

typedef struct {
    size_t length, count;
    uint8_t inputs[MOST_PLACES], steps[MOST_PLACES];
    size_t n_events;
    uint16_t *events; /* the sets of wrong places that make one event, from step 0 on */
} search_round;

struct mimosm_code_search {
    mimosm_pool pool;
    mimosm_registers registers;
    size_t n_tx, fixed_rows, free_bits;
    uint64_t seed;
    mimosm_loop rejected; /* from this kind on */
    uint32_t ones, tops;  /* the lowest and the highest bit of each digit */
    uint32_t fixed[MIMOSM_MAX_COLUMNS], columns[MIMOSM_MAX_COLUMNS];
    double *factors; /* by the difference of two labels */
    search_round rounds[MIMOSM_MAX_SEARCH_ROUNDS];
    double *by_signs, *by_path;             /* scratch: one for each value of the places */
    uint16_t *words, *next_states, *labels; /* by branch */
    bool *pairs;
    int *generators;
    mimosm_code_search_state state;
};

static uint32_t add(const mimosm_code_search *s, uint32_t a, uint32_t b)
{
    return ((a & ~s->tops) + (b & ~s->tops)) ^ ((a ^ b) & s->tops);
}

static uint32_t negated(const mimosm_code_search *s, uint32_t a)
{
    return add(s, a ^ (2 * s->tops - s->ones), s->ones);
}

/* The columns at lag 0 tell apart the branches that leave a state, and the oldest ones those that
 * enter it. */
static bool tells_apart(const mimosm_code_search *s, bool oldest)
{
    uint32_t sums[1 << MIMOSM_MAX_STEP_BITS] = {0};
    for (size_t input = 0, count = 1; input < s->registers.bits; input++, count *= 2) {
        const uint32_t column =
            s->columns[s->registers.column[input][oldest ? s->registers.memory[input] : 0]];
        for (size_t i = 0; i < count; i++) {
            sums[count + i] = add(s, sums[i], column);
            for (size_t j = 0; j < count; j++)
                if (sums[count + i] == sums[j])
                    return false;
        }
    }
    return true;
}

static double event_bound(const mimosm_code_search *s, const search_round *round, size_t wrong,
                          size_t signs)
{
    uint32_t gaps[MOST_LENGTH] = {0};
    for (; wrong; wrong &= wrong - 1) {
        const size_t place = (size_t)__builtin_ctzl(wrong), input = round->inputs[place];
        uint32_t *gap = gaps + round->steps[place];
        for (size_t lag = 0; lag <= s->registers.memory[input]; lag++) {
            const uint32_t column = s->columns[s->registers.column[input][lag]];
            gap[lag] = add(s, gap[lag], signs >> place & 1 ? negated(s, column) : column);
        }
    }
    double bound = 0.5;
    for (size_t step = 0; step < round->length; step++)
        bound *= s->factors[gaps[step]];
    return bound;
}

static double cost_of(const mimosm_code_search *s, const search_round *round)
{
    /* The opposite path has the same cost, so the last place stays 0. */
    const size_t paths = (size_t)1 << (round->count - 1);
    double worst = 0;
    for (size_t i = 0; i < round->n_events; i++) {
        const size_t wrong = round->events[i], varying = wrong & (paths - 1);
        size_t signs = 0;
        do {
            s->by_signs[signs] = event_bound(s, round, wrong, signs);
            signs = (signs - varying) & varying;
        } while (signs);
        for (size_t path = 0; path < paths; path++)
            s->by_path[path] = (i ? s->by_path[path] : 0) + s->by_signs[path & wrong];
    }
    for (size_t path = 0; path < paths; path++)
        worst = s->by_path[path] > worst ? s->by_path[path] : worst;
    return worst;
}

static bool has_loop(const mimosm_code_search *s)
{
    const size_t branches = (size_t)1 << s->registers.columns;
    uint32_t by_word[MIMOSM_MAX_BRANCHES];
    by_word[0] = 0;
    for (size_t word = 1; word < branches; word++)
        by_word[word] = add(s, by_word[word & (word - 1)], s->columns[__builtin_ctzl(word)]);
    for (size_t branch = 0; branch < branches; branch++)
        s->labels[branch] = (uint16_t)by_word[s->words[branch]];
    return mimosm_find_loop(branches >> s->registers.bits, (size_t)1 << s->registers.bits,
                            s->next_states, s->labels, s->pairs) >= s->rejected;
}

static void keep(mimosm_code_search *s)
{
    const size_t columns = s->registers.columns, bits = s->registers.bits;
    int *to = s->generators + (size_t)s->state.n_found++ * s->n_tx * columns;
    for (size_t a = 0; a < s->n_tx; a++)
        for (size_t column = 0; column < columns; column++)
            *to++ = (int)(s->columns[column] >> a * bits & ((1U << bits) - 1));
}

static void judge(mimosm_code_search *s)
{
    mimosm_code_search_state *state = &s->state;
    for (int round = 0; round < state->rounds; round++) {
        const double cost = cost_of(s, &s->rounds[round]);
        if (cost > state->costs[round] * (1 + 1e-9) || (round == 0 && has_loop(s)))
            return;
        if (cost < state->costs[round] * (1 - 1e-9)) {
            for (int later = round; later < state->rounds; later++) {
                state->costs[later] = later == round ? cost : INFINITY;
                state->left[later] = 0;
            }
            state->n_found = 0;
        }
        state->left[round]++;
    }
    if (state->n_found < MIMOSM_MAX_FOUND_CODES)
        keep(s);
}

/* A bijection on numbers of `bits` bits that scatters neighbours. */
static uint64_t scattered(uint64_t x, size_t bits, uint64_t seed)
{
    const uint64_t mask = (UINT64_C(1) << bits) - 1;
    for (unsigned pass = 0; pass < 4; pass++) {
        x = (x + (seed >> 16 * pass)) * UINT64_C(0x9E3779B97F4A7C15) & mask;
        x ^= x >> (bits + 1) / 2;
    }
    return x;
}

const mimosm_code_search_state *mimosm_code_search_advance(mimosm_code_search *search,
                                                           uint64_t count)
{
    mimosm_code_search_state *state = &search->state;
    const size_t bits = search->registers.bits,
                 per_column = bits * (search->n_tx - search->fixed_rows);
    for (; count && state->tried < state->candidates; count--, state->tried++) {
        uint64_t digits = scattered(state->tried, search->free_bits, search->seed);
        for (size_t column = 0; column < search->registers.columns; column++, digits >>= per_column)
            search->columns[column] =
                search->fixed[column] | (uint32_t)(digits & ((1U << per_column) - 1))
                                            << bits * search->fixed_rows;
        if (tells_apart(search, false) && tells_apart(search, true)) {
            state->admissible++;
            judge(search);
        }
    }
    return state;
}

static size_t places_within(const mimosm_registers *registers, size_t length)
{
    size_t count = 0;
    for (size_t input = 0; input < registers->bits; input++)
        count += length > registers->memory[input] ? length - registers->memory[input] : 0;
    return count;
}

static void list_events(search_round *round, const mimosm_registers *registers)
{
    for (size_t input = 0; input < registers->bits; input++) {
        for (size_t step = 0; step + registers->memory[input] < round->length;
             step++, round->count++) {
            round->inputs[round->count] = (uint8_t)input;
            round->steps[round->count] = (uint8_t)step;
        }
    }
    for (size_t wrong = 1; wrong < (size_t)1 << round->count; wrong++) {
        uint32_t steps = 0, apart = 0; /* with a wrong bit; that start in different states */
        for (size_t place = 0; place < round->count; place++) {
            if (wrong >> place & 1) {
                steps |= 1U << round->steps[place];
                apart |= ((1U << registers->memory[round->inputs[place]]) - 1)
                         << (round->steps[place] + 1);
            }
        }
        if ((steps & ~apart) == 1)
            round->events[round->n_events++] = (uint16_t)wrong;
    }
}

static bool plan_rounds(mimosm_code_search *s, int longest, mimosm_error *error)
{
    const size_t shortest = s->registers.memory[0] + 1;
    size_t most = shortest, usual = shortest;
    while (places_within(&s->registers, most + 1) <= MOST_PLACES)
        usual += places_within(&s->registers, ++most) <= USUAL_PLACES + s->registers.bits - 1;
    if (longest && !mimosm_check_int(error, "longest, unless it is 0,", longest, (int64_t)shortest,
                                     (int64_t)most))
        return false;
    s->state.shortest = (int)shortest;
    s->state.rounds = (longest ? longest : (int)usual) - s->state.shortest + 1;
    for (int i = 0; i < s->state.rounds; i++) {
        search_round *round = &s->rounds[i];
        round->length = shortest + (size_t)i;
        round->events = mimosm_pool_alloc(&s->pool, 1 << MOST_PLACES, sizeof *round->events);
        if (!mimosm_pool_ok(&s->pool, error))
            return false;
        list_events(round, &s->registers);
        s->state.costs[i] = INFINITY;
    }
    return true;
}

static bool fill_tables(mimosm_code_search *s, const mimosm_step_snr *snr, mimosm_error *error)
{
    const size_t bits = s->registers.bits, labels = (size_t)1 << bits * s->n_tx,
                 branches = (size_t)1 << s->registers.columns;
    mimosm_pool *pool = &s->pool;
    s->factors = mimosm_pool_alloc(pool, labels, sizeof(double));
    s->by_signs = mimosm_pool_alloc(pool, 1 << MOST_PLACES, sizeof(double));
    s->by_path = mimosm_pool_alloc(pool, 1 << MOST_PLACES, sizeof(double));
    s->words = mimosm_pool_alloc(pool, branches, sizeof(uint16_t));
    s->next_states = mimosm_pool_alloc(pool, branches, sizeof(uint16_t));
    s->labels = mimosm_pool_alloc(pool, branches, sizeof(uint16_t));
    s->pairs = mimosm_pool_alloc(pool, (branches >> bits) * (branches >> bits), sizeof(bool));
    s->state.generators = s->generators = mimosm_pool_alloc(
        pool, MIMOSM_MAX_FOUND_CODES * s->n_tx * s->registers.columns, sizeof(int));
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t gap = 0; gap < labels; gap++) {
        double distances[MIMOSM_MAX_TRELLIS_ANTENNAS];
        for (size_t a = 0; a < s->n_tx; a++)
            distances[a] =
                4 *
                pow(sin(ldexp(M_PI, -(int)bits) * (double)(gap >> a * bits & ((1U << bits) - 1))),
                    2) /
                (double)s->n_tx;
        s->factors[gap] = mimosm_step_factor(snr, distances, 1);
    }
    for (size_t branch = 0; branch < branches; branch++) {
        s->words[branch] = (uint16_t)mimosm_registers_word(&s->registers, branch);
        s->next_states[branch] = (uint16_t)mimosm_registers_next(&s->registers, branch);
    }
    for (size_t a = 0; a < s->n_tx; a++)
        s->ones |= 1U << a * bits;
    s->tops = s->ones << (bits - 1);
    return true;
}

static bool build(mimosm_code_search *s, const mimosm_code_search_config *config,
                  mimosm_error *error)
{
    mimosm_step_snr snr;
    const int states = config->states;
    if (states < 1 || states > MIMOSM_MAX_STATES || (states & (states - 1)))
        return mimosm_fail(error, "states must be a power of two up to %d, not %d",
                           MIMOSM_MAX_STATES, states);
    const int bits = config->order > 0 ? __builtin_ctz((unsigned)config->order) : 0,
              columns = bits + __builtin_ctz((unsigned)states);
    if (!mimosm_step_snr_init(&snr, &config->links, NULL, error) ||
        !mimosm_registers_init(&s->registers, config->order, columns, error) ||
        !mimosm_check_int(error, "n_tx x the bits per step", (int64_t)config->links.n_tx * bits, 1,
                          MOST_LABEL_BITS) ||
        !mimosm_check_int(error, "the number of rows in fixed", config->fixed_rows, 0,
                          config->links.n_tx - 1) ||
        (config->fixed_rows && !mimosm_check_given(error, "fixed", config->fixed)))
        return false;
    s->n_tx = snr.n_tx;
    s->fixed_rows = (size_t)config->fixed_rows;
    s->free_bits = (s->n_tx - s->fixed_rows) * (size_t)(bits * columns);
    s->seed = config->seed;
    s->rejected = config->periodic ? MIMOSM_CATASTROPHIC_LOOP : MIMOSM_PERIODIC_LOOP;
    if (s->free_bits > 62)
        return mimosm_fail(error,
                           "there are 2^%zu generators, and the search takes 2^62; give some "
                           "antennas' rows as fixed",
                           s->free_bits);
    for (int i = 0; i < config->fixed_rows * columns; i++) {
        if (!mimosm_check_int(error, "each digit of fixed", config->fixed[i], 0, config->order - 1))
            return false;
        s->fixed[i % columns] |= (uint32_t)config->fixed[i] << i / columns * bits;
    }
    s->state.columns = columns;
    s->state.exhaustive = config->most_candidates >> s->free_bits != 0;
    s->state.candidates =
        s->state.exhaustive ? UINT64_C(1) << s->free_bits : config->most_candidates;
    return (s->state.candidates || mimosm_fail(error, "candidates must be at least 1")) &&
           plan_rounds(s, config->longest, error) && fill_tables(s, &snr, error);
}

mimosm_code_search *mimosm_code_search_create(const mimosm_code_search_config *config,
                                              mimosm_error *error)
{
    mimosm_code_search *search = mimosm_check_given(error, "config", config)
                                     ? mimosm_object_create(sizeof *search, error)
                                     : NULL;
    if (search && build(search, config, error))
        return search;
    mimosm_code_search_destroy(search);
    return NULL;
}

void mimosm_code_search_destroy(mimosm_code_search *search) { mimosm_object_destroy(search); }
