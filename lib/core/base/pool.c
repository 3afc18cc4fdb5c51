/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/pool.h"

#include "base/check.h"

#include <stdlib.h>
#include <string.h>

void *mimosm_pool_alloc(mimosm_pool *pool, size_t count, size_t size)
{
    /* calloc, unlike an aligned allocator and memset, leaves large unused tables unmapped. */
    const size_t spare = sizeof(void *) + MIMOSM_LANE_BYTES;
    void **block =
        size && count > (SIZE_MAX - spare) / size ? NULL : calloc(1, count * size + spare);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    *block = pool->newest;
    pool->newest = block;
    char *start = (char *)(block + 1);
    return start + (-(uintptr_t)start % MIMOSM_LANE_BYTES);
}

void *mimosm_pool_copy(mimosm_pool *pool, const void *from, size_t count, size_t size)
{
    void *copy = mimosm_pool_alloc(pool, count, size);
    return copy ? memcpy(copy, from, count * size) : NULL;
}

void *mimosm_pool_real_lanes(mimosm_pool *pool, size_t count)
{
    return mimosm_pool_alloc(pool, count, MIMOSM_LANE_BYTES);
}

void *mimosm_pool_complex_lanes(mimosm_pool *pool, size_t count)
{
    return mimosm_pool_real_lanes(pool, 2 * count);
}

bool mimosm_pool_ok(const mimosm_pool *pool, mimosm_error *error)
{
    return !pool->failed || mimosm_fail_memory(error);
}

void mimosm_pool_free(mimosm_pool *pool)
{
    while (pool->newest) {
        void **block = pool->newest;
        pool->newest = *block;
        free(block);
    }
}

void *mimosm_object_create(size_t size, mimosm_error *error)
{
    void *object = calloc(1, size);
    if (!object)
        mimosm_fail_memory(error);
    return object;
}

void mimosm_object_destroy(void *object)
{
    if (object)
        mimosm_pool_free(object);
    free(object);
}
