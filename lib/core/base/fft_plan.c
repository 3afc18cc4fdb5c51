/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/fft_plan.h"

#include <pthread.h>
#include <stdlib.h>

/* FFTW's own lock covers single plans, but not its wisdom. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

/* At load time, since it must not happen while another thread is planning. */
__attribute__((constructor)) static void guard_planner(void) { fftwf_make_planner_thread_safe(); }

/* The count is one for the whole process, and gr-fft leaves its own behind. Returns the old one. */
static int set_threads(int threads)
{
#ifdef MIMOSM_FFTW_TELLS_THREADS
    const int before = fftwf_planner_nthreads();
    if (before != threads)
        fftwf_plan_with_nthreads(threads);
    return before;
#else
    if (fftwf_init_threads())
        fftwf_plan_with_nthreads(threads);
    return threads;
#endif
}

/* A measured plan depends on the machine's load, and with it the rounding. FFTW_ESTIMATE would take
 * such a plan from the wisdom if it found one there. */
fftwf_plan mimosm_fft_plan(size_t size, mimosm_complex *in, mimosm_complex *out, int direction,
                           unsigned flags)
{
    pthread_mutex_lock(&planner);
    const int threads = set_threads(1);
    char *wisdom = fftwf_export_wisdom_to_string();
    fftwf_plan plan = NULL;
    if (wisdom) {
        fftwf_forget_wisdom();
        plan = fftwf_plan_dft_1d((int)size, in, out, direction, FFTW_ESTIMATE | flags);
        fftwf_forget_wisdom();
        fftwf_import_wisdom_from_string(wisdom);
        free(wisdom);
    }
    set_threads(threads);
    pthread_mutex_unlock(&planner);
    return plan;
}

void mimosm_fft_destroy(fftwf_plan plan)
{
    pthread_mutex_lock(&planner);
    if (plan)
        fftwf_destroy_plan(plan);
    pthread_mutex_unlock(&planner);
}
