#include "core/base/parallel.h"

#include <stdatomic.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __SSE2__
#include <immintrin.h>
#endif

/* The loops of a factorisation follow each other more quickly than a sleeping thread wakes. */
#define SPIN_MICROSECONDS 200
#define BACKGROUND_NICENESS 5

typedef struct
{
  TierceParallelFunc func;
  gpointer user_data;
  gsize n_items;
  atomic_size_t next;
} Loop;

static struct
{
  atomic_bool taken;
  atomic_uint wanted_threads;
  GMutex lock; /* Guards what follows; the atomics may be watched without it. */
  GCond started;
  GCond finished;
  Loop *loop;
  guint n_helpers;
  guint n_places; /* How many more helpers may join the loop. */
  atomic_uint n_loops;
  atomic_uint n_working;
} pool;

/* Multiplicative updates breed denormals, which cost many processors a hundred cycles each. */
#if defined(__SSE2__)
#define FLUSH_DENORMALS 0x8040u
#define get_float_mode() _mm_getcsr ()
#define set_float_mode(mode) _mm_setcsr (mode)
#elif defined(__aarch64__) && !defined(__clang__)
#define FLUSH_DENORMALS (1u << 24)
#define get_float_mode() __builtin_aarch64_get_fpcr ()
#define set_float_mode(mode) __builtin_aarch64_set_fpcr (mode)
#else
#define FLUSH_DENORMALS 0u
#define get_float_mode() 0u
#define set_float_mode(mode) ((void) (mode))
#endif

static void
run_items (Loop *loop)
{
  const guint mode = get_float_mode ();

  set_float_mode (mode | FLUSH_DENORMALS);
  for (gsize i; (i = atomic_fetch_add (&loop->next, 1)) < loop->n_items;)
    loop->func (i, loop->user_data);
  set_float_mode (mode);
}

static void
spin_until (const atomic_uint *counter, guint value)
{
  const gint64 deadline = g_get_monotonic_time () + SPIN_MICROSECONDS;

  while (*counter != value && g_get_monotonic_time () < deadline)
    g_thread_yield ();
}

static gpointer
help (gpointer user_data)
{
  for (guint seen = 0;;)
    {
      Loop *loop = NULL;

      spin_until (&pool.n_loops, seen + 1);
      g_mutex_lock (&pool.lock);
      while (pool.n_loops == seen)
        g_cond_wait (&pool.started, &pool.lock);
      seen = pool.n_loops;
      if (pool.n_places > 0)
        {
          loop = pool.loop;
          pool.n_places--;
          pool.n_working++;
        }
      g_mutex_unlock (&pool.lock);
      if (loop == NULL)
        continue;

      run_items (loop);
      g_mutex_lock (&pool.lock);
      pool.n_working--;
      g_cond_signal (&pool.finished);
      g_mutex_unlock (&pool.lock);
    }
  return NULL;
}

void
tierce_parallel_for (gsize n_items, TierceParallelFunc func, gpointer user_data)
{
  const guint n_threads = (guint) MIN (tierce_parallel_get_n_threads (), n_items);
  Loop loop = { func, user_data, n_items, 0 };

  if (n_threads < 2 || atomic_exchange (&pool.taken, TRUE))
    {
      run_items (&loop);
      return;
    }

  g_mutex_lock (&pool.lock);
  for (; pool.n_helpers < n_threads - 1; pool.n_helpers++)
    g_thread_unref (g_thread_new ("tierce-helper", help, NULL));
  pool.loop = &loop;
  pool.n_places = n_threads - 1;
  pool.n_loops++;
  g_cond_broadcast (&pool.started);
  g_mutex_unlock (&pool.lock);

  run_items (&loop);

  spin_until (&pool.n_working, 0);
  g_mutex_lock (&pool.lock);
  pool.n_places = 0;
  while (pool.n_working > 0)
    g_cond_wait (&pool.finished, &pool.lock);
  pool.loop = NULL;
  g_mutex_unlock (&pool.lock);
  pool.taken = FALSE;
}

void
tierce_parallel_set_n_threads (guint n_threads)
{
  pool.wanted_threads = MIN (n_threads, TIERCE_MAX_THREADS);
}

guint
tierce_parallel_get_n_threads (void)
{
  if (pool.wanted_threads == 0)
    tierce_parallel_set_n_threads (g_get_num_processors ());
  return pool.wanted_threads;
}

void
tierce_thread_lower_priority (void)
{
#ifdef __linux__
  /* On Linux niceness belongs to a thread, and new threads inherit it. */
  setpriority (PRIO_PROCESS, (id_t) gettid (),
               getpriority (PRIO_PROCESS, (id_t) getpid ()) + BACKGROUND_NICENESS);
#endif
}
