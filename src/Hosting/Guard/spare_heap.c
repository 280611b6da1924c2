/* Code that has spoilt the heap tends to crash inside malloc or free, with the heap's lock held. The next thread to allocate would wait
   for ever, and .NET allocates to compile the very code that closes the tables. This heap serves from a crash to the end of the process. */
#include "guard.h"

#include <errno.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    CAPACITY = 256 << 20, /* Only address space, and far more than the end of a run takes. */
    ALIGNMENT = 16,       /* That of malloc. Each block's size is stored in the word before it. */
};

static char *start;
static atomic_size_t used;

static void *allocate_aligned(size_t alignment, size_t size)
{
    alignment = alignment < ALIGNMENT ? ALIGNMENT : alignment;
    if (size > CAPACITY || alignment > CAPACITY)
        return NULL;

    const size_t room = sizeof size + alignment + size, offset = atomic_fetch_add(&used, room);
    if (offset + room > CAPACITY)
        return NULL;

    size_t *block = (size_t *)(((size_t)start + offset + sizeof size + alignment - 1) / alignment * alignment);
    block[-1] = size;
    return block;
}

static void *allocate(size_t size)
{
    return allocate_aligned(ALIGNMENT, size);
}

/* No byte is used twice, so all are still zero. */
static void *allocate_zeroed(size_t count, size_t size)
{
    return __builtin_mul_overflow(count, size, &size) ? NULL : allocate(size);
}

static int allocate_into(void **block, size_t alignment, size_t size)
{
    *block = allocate_aligned(alignment, size);
    return *block ? 0 : ENOMEM;
}

static void *reallocate(void *old, size_t size)
{
    const size_t kept = (size_t)old - (size_t)start < CAPACITY ? ((size_t *)old)[-1] : malloc_usable_size(old);
    void *block = allocate(size);
    return block && old ? memcpy(block, old, kept < size ? kept : size) : block;
}

static void release(void *block)
{
    (void)block;
}

void abandon_heap(void)
{
    /* Nothing may be able to get a spare block while anything can still hand it to the original free. */
    static const struct replacement takers[] = {REPLACE(free, release), REPLACE(realloc, reallocate), {0}};
    static const struct replacement givers[] = {
        REPLACE(malloc, allocate), REPLACE(calloc, allocate_zeroed), REPLACE(posix_memalign, allocate_into),
        REPLACE(memalign, allocate_aligned), REPLACE(aligned_alloc, allocate_aligned), {0},
    };
    static atomic_flag abandoned = ATOMIC_FLAG_INIT;
    if (atomic_flag_test_and_set(&abandoned))
        return;

    start = mmap(NULL, CAPACITY, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start != MAP_FAILED) {
        redirect_process(takers);
        redirect_process(givers);
    }
}
