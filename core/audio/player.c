#include "core/audio/player.h"

#include "core/audio/device.h"
#include "core/audio/feed.h"

#define TEND_MICROSECONDS 10000
/* Opening a device takes a while, so it stays open over a short pause. */
#define LINGER_MICROSECONDS ((gint64) 5 * G_USEC_PER_SEC)
/* A device that hangs must not keep the program from closing. */
#define QUIT_MICROSECONDS 500000

/* What the caller wants. */
typedef struct
{
  guint serial; /* Changes whenever a new take is due. */
  gboolean playing;
  gint64 position;
  gboolean jumps; /* Whether the take starts at @position, and not where the last one is. */
  TierceSpan loop;
  double slowness;
  TierceTracks *tracks;
  char *device_name;
} Wish;

struct _TiercePlayer
{
  TierceMixer *mixer;
  GMutex lock;
  GCond changed;

  /* Under the lock. */
  Wish wish;
  guint served_serial;
  gint64 latency_frames;
  guint n_device_dropouts;
  GError *error;
  gboolean quitting;
  gboolean has_quit;

  /* The thread's own. */
  TierceDevice *device;
  char *device_name;
  guint asked_rate;
  guint n_dropouts_counted;
  TierceFeed *feed;
  gint64 idle_since;
};

static void
wish_clear (Wish *wish)
{
  g_clear_pointer (&wish->tracks, tierce_tracks_unref);
  g_clear_pointer (&wish->device_name, g_free);
}

static void
player_clear (gpointer data)
{
  TiercePlayer *self = data;

  wish_clear (&self->wish);
  g_free (self->device_name);
  g_clear_error (&self->error);
  g_cond_clear (&self->changed);
  g_mutex_clear (&self->lock);
  tierce_mixer_free (self->mixer);
}

static void
stop_feeding (TiercePlayer *self)
{
  g_clear_pointer (&self->feed, tierce_feed_free);
  tierce_mixer_silence (self->mixer);
  self->idle_since = g_get_monotonic_time ();
}

static void
close_device (TiercePlayer *self)
{
  stop_feeding (self);
  g_clear_pointer (&self->device, tierce_device_close);
  tierce_mixer_reset (self->mixer);
  self->n_dropouts_counted = 0;
}

static gboolean
begin_take (TiercePlayer *self, const Wish *wish, GError **error)
{
  const guint rate = tierce_recording_get_rate (tierce_tracks_get_recording (wish->tracks));

  if (self->device != NULL
      && (rate != self->asked_rate || g_strcmp0 (wish->device_name, self->device_name) != 0))
    close_device (self);
  if (self->device == NULL)
    {
      g_free (self->device_name);
      self->device_name = g_strdup (wish->device_name);
      self->asked_rate = rate;
      self->device = tierce_device_open (TIERCE_DIRECTION_OUTPUT, wish->device_name, rate,
                                         (TierceDeviceFunc) tierce_mixer_pull, self->mixer, error);
      if (self->device == NULL)
        return FALSE;
    }
  g_clear_pointer (&self->feed, tierce_feed_free);
  self->feed =
      tierce_feed_new (self->mixer, wish->tracks,
                       wish->jumps ? wish->position : tierce_mixer_get_position (self->mixer),
                       wish->loop, wish->slowness, tierce_device_get_rate (self->device));
  return TRUE;
}

/* Called with the lock, which it lets go of while it works. */
static void
serve_wish (TiercePlayer *self, GError **error)
{
  Wish wish = self->wish;

  wish.tracks = wish.tracks != NULL ? tierce_tracks_ref (wish.tracks) : NULL;
  wish.device_name = g_strdup (wish.device_name);
  g_mutex_unlock (&self->lock);
  if (wish.playing)
    begin_take (self, &wish, error);
  else
    stop_feeding (self);
  wish_clear (&wish);
  g_mutex_lock (&self->lock);

  self->served_serial = wish.serial;
  if (self->wish.serial == wish.serial)
    self->wish.jumps = FALSE;
  if (self->device != NULL)
    self->latency_frames = (gint64) (tierce_device_get_latency_seconds (self->device)
                                     * self->asked_rate / wish.slowness);
}

/* The same. Returns whether there may be more to do at once. */
static gboolean
tend_device (TiercePlayer *self, GError **error)
{
  const guint n_dropouts = tierce_device_get_n_dropouts (self->device);

  self->n_device_dropouts += n_dropouts - self->n_dropouts_counted;
  self->n_dropouts_counted = n_dropouts;
  g_mutex_unlock (&self->lock);

  const gboolean fed = tierce_device_check (self->device, error) && self->feed != NULL
                       && tierce_feed_step (self->feed);

  g_mutex_lock (&self->lock);
  if (self->feed != NULL && tierce_feed_is_done (self->feed))
    {
      stop_feeding (self);
      self->wish.playing &= self->wish.serial != self->served_serial;
    }
  return fed;
}

static gpointer
run (gpointer user_data)
{
  TiercePlayer *self = user_data;

  g_mutex_lock (&self->lock);
  while (!self->quitting)
    {
      GError *error = NULL;

      if (self->served_serial != self->wish.serial)
        serve_wish (self, &error);
      else if (self->device == NULL)
        g_cond_wait (&self->changed, &self->lock);
      else if (!tend_device (self, &error) && error == NULL
               && self->served_serial == self->wish.serial)
        g_cond_wait_until (&self->changed, &self->lock,
                           g_get_monotonic_time () + TEND_MICROSECONDS);

      /* The failure is made known first, since closing a lost device may never return. */
      if (error != NULL)
        {
          g_clear_error (&self->error);
          self->error = error;
          self->wish.playing = FALSE;
        }
      if (self->device != NULL
          && (error != NULL
              || (self->feed == NULL
                  && g_get_monotonic_time () - self->idle_since > LINGER_MICROSECONDS)))
        {
          g_mutex_unlock (&self->lock);
          close_device (self);
          g_mutex_lock (&self->lock);
        }
    }
  g_mutex_unlock (&self->lock);

  close_device (self);
  g_mutex_lock (&self->lock);
  self->has_quit = TRUE;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, player_clear);
  return NULL;
}

TiercePlayer *
tierce_player_new (void)
{
  TiercePlayer *self = g_atomic_rc_box_new0 (TiercePlayer);

  self->mixer = tierce_mixer_new ();
  self->wish.slowness = 1.0;
  g_mutex_init (&self->lock);
  g_cond_init (&self->changed);
  g_thread_unref (g_thread_new ("tierce-player", run, g_atomic_rc_box_acquire (self)));
  return self;
}

void
tierce_player_free (TiercePlayer *self)
{
  const gint64 deadline = g_get_monotonic_time () + QUIT_MICROSECONDS;

  g_mutex_lock (&self->lock);
  self->quitting = TRUE;
  g_cond_broadcast (&self->changed);
  while (!self->has_quit && g_cond_wait_until (&self->changed, &self->lock, deadline))
    continue;
  g_mutex_unlock (&self->lock);
  g_atomic_rc_box_release_full (self, player_clear);
}

/* Call with the lock, after changing the wish; it unlocks. */
static void
post_wish (TiercePlayer *self)
{
  self->wish.serial++;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->lock);
}

void
tierce_player_set_tracks (TiercePlayer *self, const TierceTracks *tracks)
{
  g_mutex_lock (&self->lock);
  g_clear_pointer (&self->wish.tracks, tierce_tracks_unref);
  self->wish.tracks = tierce_tracks_ref (tracks);
  post_wish (self);
}

void
tierce_player_set_gains (TiercePlayer *self, const float gains[TIERCE_MAX_TRACKS])
{
  tierce_mixer_set_gains (self->mixer, gains);
}

void
tierce_player_set_loop (TiercePlayer *self, TierceSpan loop)
{
  g_mutex_lock (&self->lock);
  self->wish.loop = loop;
  post_wish (self);
}

void
tierce_player_set_slowness (TiercePlayer *self, double slowness)
{
  g_mutex_lock (&self->lock);
  self->wish.slowness = slowness;
  post_wish (self);
}

void
tierce_player_set_device (TiercePlayer *self, const char *name)
{
  g_mutex_lock (&self->lock);
  g_free (self->wish.device_name);
  self->wish.device_name = g_strdup (name);
  post_wish (self);
}

void
tierce_player_play (TiercePlayer *self, gint64 position)
{
  g_return_if_fail (self->wish.tracks != NULL);

  g_mutex_lock (&self->lock);
  self->wish.playing = TRUE;
  self->wish.jumps = TRUE;
  self->wish.position = position;
  post_wish (self);
}

void
tierce_player_stop (TiercePlayer *self)
{
  g_mutex_lock (&self->lock);
  self->wish.playing = FALSE;
  post_wish (self);
}

/* The device's buffers put what is heard a little behind what has left the mixer. */
static gint64
get_heard_position (const TiercePlayer *self)
{
  const gint64 sent = tierce_mixer_get_position (self->mixer);
  const gint64 heard = sent - self->latency_frames;

  if (self->wish.jumps)
    return self->wish.position;
  if (sent >= self->wish.position && heard < self->wish.position)
    return self->wish.position;
  return MAX (heard, sent >= self->wish.loop.start ? self->wish.loop.start : 0);
}

gboolean
tierce_player_poll (TiercePlayer *self, gint64 *position, GError **error)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (self->error != NULL)
    g_propagate_error (error, g_steal_pointer (&self->error));
  if (self->wish.playing)
    *position = get_heard_position (self);
  return self->wish.playing;
}

guint
tierce_player_get_n_dropouts (TiercePlayer *self)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return self->n_device_dropouts + tierce_mixer_get_n_dropouts (self->mixer);
}
