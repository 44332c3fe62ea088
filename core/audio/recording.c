#include "core/audio/recording.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/input.h"
#include "core/base/output.h"

#define DEFAULT_MEMORY_BYTES ((gsize) 256 << 20)

struct _TierceRecording
{
  guint rate;
  guint n_channels;
  gint64 n_frames;
  double energy;
  float *head;
  gint64 head_frames;     /* That it may grow to. */
  gint64 reserved_frames; /* That it has room for now. */
  int tail_fd;
};

gboolean
tierce_fail_as_too_long (GError **error)
{
  return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                      _ ("The recording is longer than %d hours. Cut it into parts."),
                      TIERCE_MAX_HOURS);
}

static gsize
count_bytes (const TierceRecording *self, gint64 n_frames)
{
  return (gsize) n_frames * self->n_channels * sizeof (float);
}

TierceRecording *
tierce_recording_new (guint rate, guint n_channels)
{
  g_return_val_if_fail (rate > 0 && n_channels > 0, NULL);

  TierceRecording *self = g_atomic_rc_box_new0 (TierceRecording);

  self->rate = rate;
  self->n_channels = n_channels;
  self->tail_fd = -1;
  tierce_recording_set_memory_limit (self, DEFAULT_MEMORY_BYTES);
  return self;
}

TierceRecording *
tierce_recording_ref (const TierceRecording *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
recording_clear (gpointer data)
{
  TierceRecording *self = data;

  g_free (self->head);
  if (self->tail_fd >= 0)
    close (self->tail_fd);
}

void
tierce_recording_unref (TierceRecording *self)
{
  g_atomic_rc_box_release_full (self, recording_clear);
}

void
tierce_recording_set_memory_limit (TierceRecording *self, gsize n_bytes)
{
  g_return_if_fail (self->n_frames == 0);

  self->head_frames = (gint64) (n_bytes / count_bytes (self, 1));
}

/* The cache folder comes first because the temporary one is often in memory itself. */
static int
open_nameless_file (void)
{
  const char *const folders[] = { g_get_user_cache_dir (), g_get_tmp_dir () };
  int fd = -1;

  for (gsize i = 0; i < G_N_ELEMENTS (folders) && fd < 0; i++)
    {
      g_autofree char *path = g_build_filename (folders[i], "tierce-XXXXXX", NULL);

      g_mkdir_with_parents (folders[i], 0700);
      fd = g_mkstemp_full (path, O_RDWR | O_CLOEXEC, 0600);
      if (fd >= 0)
        g_unlink (path);
    }
  return fd;
}

static gboolean
append_to_tail (TierceRecording *self, const float *samples, gint64 n_frames, GError **error)
{
  if (self->tail_fd < 0)
    self->tail_fd = open_nameless_file ();
  if (self->tail_fd < 0 || !tierce_write_all (self->tail_fd, samples, count_bytes (self, n_frames)))
    return tierce_fail_to_write (error, g_get_user_cache_dir (), errno);
  return TRUE;
}

gboolean
tierce_recording_append (TierceRecording *self, const float *samples, gsize n_frames,
                         GError **error)
{
  const gint64 total = self->n_frames + (gint64) n_frames;
  const gint64 to_head = CLAMP (self->head_frames - self->n_frames, 0, (gint64) n_frames);

  if (total > TIERCE_MAX_SECONDS * self->rate)
    return tierce_fail_as_too_long (error);
  if (to_head > 0)
    {
      if (self->n_frames + to_head > self->reserved_frames)
        {
          self->reserved_frames = MIN (MAX (total, 2 * self->reserved_frames), self->head_frames);
          self->head = g_realloc (self->head, count_bytes (self, self->reserved_frames));
        }
      memcpy (self->head + self->n_frames * self->n_channels, samples, count_bytes (self, to_head));
    }
  if (to_head < (gint64) n_frames
      && !append_to_tail (self, samples + to_head * self->n_channels, (gint64) n_frames - to_head,
                          error))
    return FALSE;

  double energy = 0.0;

  for (gsize i = 0; i < n_frames * self->n_channels; i++)
    energy += (double) samples[i] * samples[i];
  self->energy += energy;
  self->n_frames = total;
  return TRUE;
}

guint
tierce_recording_get_rate (const TierceRecording *self)
{
  return self->rate;
}

guint
tierce_recording_get_n_channels (const TierceRecording *self)
{
  return self->n_channels;
}

gint64
tierce_recording_get_n_frames (const TierceRecording *self)
{
  return self->n_frames;
}

TierceSpan
tierce_recording_get_span (const TierceRecording *self)
{
  return (TierceSpan){ 0, self->n_frames };
}

double
tierce_recording_get_seconds (const TierceRecording *self)
{
  return (double) self->n_frames / self->rate;
}

double
tierce_recording_get_rms (const TierceRecording *self)
{
  return sqrt (self->energy / (double) MAX (self->n_frames * self->n_channels, 1));
}

void
tierce_recording_read (const TierceRecording *self, TierceSpan span, float *samples)
{
  const TierceSpan head =
      tierce_span_intersect (span, (TierceSpan){ 0, MIN (self->n_frames, self->head_frames) });
  const TierceSpan tail =
      tierce_span_intersect (span, (TierceSpan){ self->head_frames, self->n_frames });

  if (!tierce_span_equal (head, span))
    memset (samples, 0, count_bytes (self, tierce_span_length (span)));
  if (tierce_span_length (head) > 0)
    memcpy (samples + (head.start - span.start) * self->n_channels,
            self->head + head.start * self->n_channels,
            count_bytes (self, tierce_span_length (head)));
  if (tierce_span_length (tail) > 0
      && tierce_input_read_at (self->tail_fd,
                               samples + (tail.start - span.start) * self->n_channels,
                               count_bytes (self, tierce_span_length (tail)),
                               (gint64) count_bytes (self, tail.start - self->head_frames))
             < 0)
    g_warning ("Cannot read back decoded sound: %s", g_strerror (errno));
}

float *
tierce_recording_dup (const TierceRecording *self, TierceSpan span)
{
  float *samples = g_malloc (count_bytes (self, MAX (tierce_span_length (span), 1)));

  tierce_recording_read (self, span, samples);
  return samples;
}
