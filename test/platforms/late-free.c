// For the server of Wine 8, which now and then reads an object that it has just freed, and crashes. It has one thread.
#include <stddef.h>

void __libc_free(void *block);

void free(void *block) {
    static void *waiting[4096];
    static size_t oldest;
    __libc_free(waiting[oldest]);
    waiting[oldest] = block;
    oldest = (oldest + 1) % (sizeof waiting / sizeof *waiting);
}
