#include "core/organ/live.h"

#include <stdatomic.h>

#include "core/organ/listener.h"

#define MAX_BACKLOG_SECONDS 2

/* The thread frees it, so that letting go never waits. */
struct _TierceLive
{
  TierceOrgan *organ;
  guint rate;
  GAsyncQueue *blocks; /* Of GBytes. An empty one is the last. */
  atomic_size_t n_waiting;
  double played_until_seconds[TIERCE_MAX_DIVISIONS];

  GMutex lock; /* Over the rest. */
  TierceLamps lamps;
  GError *error;
};

static void
take_verdict (const TierceVerdict *verdict, gpointer user_data)
{
  TierceLive *self = user_data;
  const guint n_stops = tierce_organ_get_n_stops (self->organ);

  g_mutex_lock (&self->lock);
  for (guint stop = 0; stop < n_stops; stop++)
    if (verdict->sounding[stop])
      self->played_until_seconds[tierce_organ_get_division_of (self->organ, stop)] =
          verdict->end_seconds;

  memset (self->lamps.held, 0, sizeof self->lamps.held);
  for (guint stop = 0; stop < n_stops; stop++)
    {
      const guint division = tierce_organ_get_division_of (self->organ, stop);
      const double rest_seconds = verdict->end_seconds - self->played_until_seconds[division];

      if (rest_seconds > 0.0 && rest_seconds <= TIERCE_LAMP_REST_SECONDS)
        continue;
      self->lamps.sounding[stop] = verdict->sounding[stop];
      self->lamps.unsure[stop] = verdict->unsure[stop];
      for (int key = 0; verdict->sounding[stop] && key < TIERCE_N_KEYS; key++)
        self->lamps.held[division][key] |=
            tierce_matrix_row (verdict->activations, stop)[key] >= TIERCE_HELD_AMPLITUDE;
    }
  g_mutex_unlock (&self->lock);
}

static gpointer
run (gpointer data)
{
  g_autofree TierceLive *self = data;
  GError *error = NULL;
  g_autoptr (TierceListener) listener =
      tierce_listener_new (self->organ, self->rate, TIERCE_PACE_LIVE, take_verdict, self, &error);

  g_mutex_lock (&self->lock);
  self->error = error;
  g_mutex_unlock (&self->lock);

  for (gsize count = 1; count > 0;)
    {
      g_autoptr (GBytes) block = g_async_queue_pop (self->blocks);

      count = g_bytes_get_size (block) / sizeof (float);
      if (listener != NULL && count > 0
          && self->n_waiting - count < (gsize) MAX_BACKLOG_SECONDS * self->rate)
        tierce_listener_feed (listener, g_bytes_get_data (block, NULL), count);
      self->n_waiting -= count;
    }

  g_clear_error (&self->error);
  g_mutex_clear (&self->lock);
  g_async_queue_unref (self->blocks);
  tierce_organ_unref (self->organ);
  return NULL;
}

TierceLive *
tierce_live_new (const TierceOrgan *organ, guint rate)
{
  TierceLive *self = g_new0 (TierceLive, 1);

  self->organ = tierce_organ_ref (organ);
  self->rate = rate;
  self->blocks = g_async_queue_new ();
  g_mutex_init (&self->lock);
  g_thread_unref (g_thread_new ("listener", run, self));
  return self;
}

void
tierce_live_free (TierceLive *self)
{
  g_autoptr (GAsyncQueue) blocks = g_async_queue_ref (self->blocks);

  g_async_queue_push (blocks, g_bytes_new (NULL, 0));
}

void
tierce_live_feed (TierceLive *self, const float *samples, gsize n_samples)
{
  if (n_samples == 0)
    return;
  self->n_waiting += n_samples;
  g_async_queue_push (self->blocks, g_bytes_new (samples, n_samples * sizeof (float)));
}

gboolean
tierce_live_get_lamps (TierceLive *self, TierceLamps *lamps, GError **error)
{
  g_mutex_lock (&self->lock);

  GError *failure = self->error != NULL ? g_error_copy (self->error) : NULL;

  *lamps = self->lamps;
  g_mutex_unlock (&self->lock);
  if (failure != NULL)
    g_propagate_error (error, failure);
  return failure == NULL;
}
