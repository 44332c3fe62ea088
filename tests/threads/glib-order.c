/* Tells ThreadSanitizer of the order that GLib keeps between threads. GLib's locks are bare futexes
 * and its counts bare atomics, in a library that is not instrumented. These stand in front of it.
 */
#include <dlfcn.h>
#include <gio/gio.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void __tsan_acquire (void *address);
void __tsan_release (void *address);
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#define REAL(name) ((__typeof__ (&name)) dlsym (RTLD_NEXT, #name))

void
g_mutex_lock (GMutex *mutex)
{
  REAL (g_mutex_lock) (mutex);
  __tsan_acquire (mutex);
}

void
g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_mutex_unlock) (mutex);
}

void
g_cond_wait (GCond *condition, GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_cond_wait) (condition, mutex);
  __tsan_acquire (mutex);
}

gboolean
g_cond_wait_until (GCond *condition, GMutex *mutex, gint64 end_time)
{
  __tsan_release (mutex);

  const gboolean signalled = REAL (g_cond_wait_until) (condition, mutex, end_time);

  __tsan_acquire (mutex);
  return signalled;
}

void (g_once_init_leave) (volatile void *location, gsize result)
{
  __tsan_release ((void *) location);
  REAL (g_once_init_leave) (location, result);
}

gboolean (g_once_init_enter) (volatile void *location)
{
  const gboolean is_first = REAL (g_once_init_enter) (location);

  __tsan_acquire ((void *) location);
  return is_first;
}

void
g_async_queue_push (GAsyncQueue *queue, gpointer item)
{
  __tsan_release (item);
  REAL (g_async_queue_push) (queue, item);
}

gpointer
g_async_queue_pop (GAsyncQueue *queue)
{
  gpointer item = REAL (g_async_queue_pop) (queue);

  __tsan_acquire (item);
  return item;
}

static void
run_pooled (gpointer item, gpointer func)
{
  __tsan_acquire (item);
  ((GFunc) func) (item, NULL);
}

GThreadPool *
g_thread_pool_new (GFunc func, gpointer user_data, int max_threads, gboolean exclusive,
                   GError **error)
{
  g_assert (user_data == NULL);
  return REAL (g_thread_pool_new) (run_pooled, func, max_threads, exclusive, error);
}

gboolean
g_thread_pool_push (GThreadPool *pool, gpointer item, GError **error)
{
  __tsan_release (item);
  return REAL (g_thread_pool_push) (pool, item, error);
}

typedef struct
{
  GSourceFunc func;
  gpointer data;
  GDestroyNotify free_data;
} Idle;

static gboolean
run_idle (gpointer user_data)
{
  const Idle *idle = user_data;

  __tsan_acquire (user_data);
  return idle->func (idle->data);
}

static void
idle_free (gpointer user_data)
{
  Idle *idle = user_data;

  if (idle->free_data != NULL)
    idle->free_data (idle->data);
  g_free (idle);
}

guint
g_idle_add_full (int priority, GSourceFunc func, gpointer data, GDestroyNotify free_data)
{
  Idle *idle = g_memdup2 (&(Idle){ func, data, free_data }, sizeof (Idle));

  __tsan_release (idle);
  return REAL (g_idle_add_full) (priority, run_idle, idle, idle_free);
}

static _Thread_local GDestroyNotify clear_box;

static void
clear_after_all_users (gpointer box)
{
  __tsan_acquire (box);
  if (clear_box != NULL)
    clear_box (box);
}

void
g_atomic_rc_box_release_full (gpointer box, GDestroyNotify clear)
{
  __tsan_release (box);
  clear_box = clear;
  REAL (g_atomic_rc_box_release_full) (box, clear_after_all_users);
}
