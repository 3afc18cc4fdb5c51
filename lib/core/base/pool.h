/* SPDX-License-Identifier: GPL-3.0-or-later */
/* All the memory of one object, freed together. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

/* The widest lane type, in bytes and in floats. Scratch is sized for it on every processor. */
enum { MIMOSM_LANE_BYTES = 64, MIMOSM_MAX_LANES = 16 };

typedef struct {
    void *newest; /* head of the block list */
    bool failed;  /* some allocation returned NULL */
} mimosm_pool;

/* Zeroed memory, aligned for any lane type. Sets `failed` if it returns NULL. */
void *mimosm_pool_alloc(mimosm_pool *pool, size_t count, size_t size);
void *mimosm_pool_copy(mimosm_pool *pool, const void *from, size_t count, size_t size);
void *mimosm_pool_real_lanes(mimosm_pool *pool, size_t count);
void *mimosm_pool_complex_lanes(mimosm_pool *pool, size_t count);

/* False, with `error` filled, if any allocation has failed. */
bool mimosm_pool_ok(const mimosm_pool *pool, mimosm_error *error);
void mimosm_pool_free(mimosm_pool *pool);

/* A zeroed struct whose first member is its own pool, and its end. */
void *mimosm_object_create(size_t size, mimosm_error *error);
void mimosm_object_destroy(void *object);
