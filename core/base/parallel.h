/* A parallel loop over a shared pool of threads. */
#pragma once

#include <glib.h>

#define TIERCE_MAX_THREADS 256

typedef void (*TierceParallelFunc) (gsize index, gpointer user_data);

/* Calls @func once for each index below @n_items, and returns when all have returned. Items that
 * write only to their own outputs give the same result on any number of threads. Denormal floats
 * are flushed to zero meanwhile.
 *
 * Any thread may call this. While the pool serves one loop, another runs on its caller alone. */
void tierce_parallel_for (gsize n_items, TierceParallelFunc func, gpointer user_data);

/* 0, the default, means one thread for each processor. */
void tierce_parallel_set_n_threads (guint n_threads);
guint tierce_parallel_get_n_threads (void);

/* Lets the calling thread give way to drawing and playback. The pool's threads do the same once
 * such a thread has started them. */
void tierce_thread_lower_priority (void);

static inline gsize
tierce_divide_up (gsize count, gsize block)
{
  return (count + block - 1) / block;
}
