/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Power delay profiles: EPA, EVA and ETU of 3GPP TS 36.104, Vehicular B of ITU-R M.1225, and
 * TDL-A to E of 3GPP TR 38.901. */
#include "base/check.h"
#include "channel/channel_stats_private.h"

#include <ctype.h>
#include <math.h>

typedef struct {
    const char *name;
    bool scalable; /* delays in delay spreads, else ns */
    double los_db; /* power of the line of sight */
    size_t count;  /* 0 for the computed one */
    double delays[24];
    double powers_db[24];
} named_profile;

/* clang-format off */
static const named_profile profiles[] = {
    {"flat", false, -INFINITY, 1,
     {0},
     {0}},
    {"epa", false, -INFINITY, 7,
     {0, 30, 70, 90, 110, 190, 410},
     {0, -1, -2, -3, -8, -17.2, -20.8}},
    {"eva", false, -INFINITY, 9,
     {0, 30, 150, 310, 370, 710, 1090, 1730, 2510},
     {0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9}},
    {"etu", false, -INFINITY, 9,
     {0, 50, 120, 200, 230, 500, 1600, 2300, 5000},
     {-1, -1, -1, 0, 0, 0, -3, -5, -7}},
    {"vehicular-b", false, -INFINITY, 6,
     {0, 300, 8900, 12900, 17100, 20000},
     {-2.5, 0, -12.8, -10, -25.2, -16}},
    {"tdl-a", true, -INFINITY, 23,
     {0, 0.3819, 0.4025, 0.5868, 0.461, 0.5375, 0.6708, 0.575, 0.7618, 1.5375, 1.8978, 2.2242,
      2.1718, 2.4942, 2.5119, 3.0582, 4.081, 4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586},
     {-13.4, 0, -2.2, -4, -6, -8.2, -9.9, -10.5, -7.5, -15.9, -6.6, -16.7, -12.4, -15.2, -10.8,
      -11.3, -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7}},
    {"tdl-b", true, -INFINITY, 23,
     {0, 0.1072, 0.2155, 0.2095, 0.287, 0.2986, 0.3752, 0.5055, 0.3681, 0.3697, 0.57, 0.5283,
      1.1021, 1.2756, 1.5474, 1.7842, 2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279, 4.7834},
     {0, -2.2, -4, -3.2, -9.8, -1.2, -3.4, -5.2, -7.6, -3, -8.9, -9, -4.8, -5.7, -7.5, -1.9, -7.6,
      -12.2, -9.8, -11.4, -14.9, -9.2, -11.3}},
    {"tdl-c", true, -INFINITY, 24,
     {0, 0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656, 0.6584, 0.7935, 0.8213, 0.9336,
      1.2285, 1.3083, 2.1704, 2.7105, 4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427,
      8.6523},
     {-4.4, -1.2, -3.5, -5.2, -2.5, 0, -2.2, -3.9, -7.4, -7.1, -10.7, -11.1, -5.1, -6.8, -8.7,
      -13.2, -13.9, -13.9, -15.8, -17.1, -16, -15.7, -21.6, -22.8}},
    {"tdl-d", true, -0.2, 13,
     {0, 0.035, 0.612, 1.363, 1.405, 1.804, 2.596, 1.775, 4.042, 7.937, 9.424, 9.708, 12.525},
     {-13.5, -18.8, -21, -22.8, -17.9, -20.1, -21.9, -22.9, -27.8, -23.6, -24.8, -30, -27.7}},
    {"tdl-e", true, -0.03, 14,
     {0, 0.5133, 0.544, 0.563, 0.544, 0.7112, 1.9092, 1.9293, 1.9589, 2.6426, 3.7136, 5.4524,
      12.0034, 20.6519},
     {-22.03, -15.8, -18.1, -19.8, -22.9, -22.4, -18.6, -20.8, -22.6, -22.3, -25.6, -20.2, -29.8,
      -29.2}},
    {"bessel", true, -INFINITY, 0, {0}, {0}},
};
/* clang-format on */

static const double nominal_delay_spread = 100e-9;
static const double tdl_los_doppler = 0.7;

const char *mimosm_profile_name(unsigned index)
{
    return index < sizeof profiles / sizeof *profiles ? profiles[index].name : NULL;
}

/* Ignores letter case and separators, so that "Vehicular B" and "TDL_A" are found. */
static bool same_name(const char *given, const char *known)
{
    for (;; given++, known++) {
        given += *given == '-' || *given == '_' || *given == ' ';
        known += *known == '-';
        if (tolower((unsigned char)*given) != *known)
            return false;
        if (!*known)
            return true;
    }
}

/* Returns the sum of the powers before they are scaled to 1. */
static double fill(mimosm_paths *paths, size_t count, const double *delays, double unit,
                   const double *powers_db)
{
    double total = 0;
    paths->count = count;
    for (size_t i = 0; i < count; i++) {
        paths->delays[i] = delays[i] * unit;
        paths->powers[i] = pow(10, powers_db[i] / 10);
        total += paths->powers[i];
        if (paths->delays[i] < paths->delays[paths->los_path])
            paths->los_path = i;
    }
    for (size_t i = 0; i < count; i++)
        paths->powers[i] /= total;
    return total;
}

/* The delays have the density K0(|τ|/σ)/(πσ) about the middle path, for the frequency correlation
 * 1/√(1 + (2πσΔf)²) of Coluccia 2009, section 3.3. The middle path takes the pole's share. */
static void fill_bessel(mimosm_paths *paths, double spread)
{
    enum { SIDE = 63 };
    const double step = 0.15, fine = 0.1;
    *paths = (mimosm_paths){.name = "bessel", .count = 2 * SIDE + 1, .los_path = SIDE};
    paths->powers[SIDE] = 1;
    for (int n = 1; n <= SIDE; n++) {
        double k0 = exp(-n * step) / 2; /* ∫ exp(−x·cosh u) du, by trapezoids */
        for (int i = 1; i < 80; i++)
            k0 += exp(-n * step * cosh(i * fine));
        paths->powers[SIDE - n] = paths->powers[SIDE + n] = k0 * fine * step / M_PI;
        paths->powers[SIDE] -= 2 * paths->powers[SIDE + n];
    }
    for (size_t i = 0; i < paths->count; i++)
        paths->delays[i] = (double)i * step * spread;
}

static bool own_paths(const mimosm_profile *profile, mimosm_paths *paths, mimosm_error *error)
{
    if (!mimosm_check_int(error, "the number of paths in profile", (int64_t)profile->n_paths, 1,
                          MIMOSM_MAX_PATHS) ||
        !mimosm_check_given(error, "delays", profile->delays) ||
        !mimosm_check_given(error, "powers_db", profile->powers_db))
        return false;
    for (size_t i = 0; i < profile->n_paths; i++)
        if (!mimosm_check_real(error, "powers_db", profile->powers_db[i], -300, 300))
            return false;
    *paths = (mimosm_paths){.name = "custom"};
    fill(paths, profile->n_paths, profile->delays, 1, profile->powers_db);
    return true;
}

static bool refuse_delay_spread(const mimosm_profile *profile, mimosm_error *error)
{
    return profile->delay_spread == 0 ||
           mimosm_fail(
               error,
               "delay_spread scales the profiles tdl-a to tdl-e and bessel only; leave it at 0");
}

bool mimosm_profile_paths(const mimosm_profile *profile, mimosm_paths *paths, mimosm_error *error)
{
    if (!profile->name && profile->n_paths)
        return refuse_delay_spread(profile, error) && own_paths(profile, paths, error);
    unsigned index = 0;
    while (profile->name && !same_name(profile->name, profiles[index].name))
        if (!mimosm_profile_name(++index))
            return mimosm_fail(
                error,
                "profile must be flat, epa, eva, etu, vehicular-b, tdl-a to tdl-e, bessel or "
                "a delay_profile, not \"%.40s\"",
                profile->name);
    const named_profile *known = &profiles[index];
    if (!(known->scalable
              ? mimosm_check_real(error, "delay_spread (seconds)", profile->delay_spread, 0, 1e6)
              : refuse_delay_spread(profile, error)))
        return false;

    const double spread = profile->delay_spread > 0 ? profile->delay_spread : nominal_delay_spread;
    if (!known->count) {
        fill_bessel(paths, spread);
        return true;
    }
    const double scatter =
        fill(paths, known->count, known->delays, known->scalable ? spread : 1e-9, known->powers_db);
    paths->name = known->name;
    paths->k_factor = pow(10, known->los_db / 10) / scatter;
    paths->los_doppler = paths->k_factor > 0 ? tdl_los_doppler : 0;
    return true;
}
