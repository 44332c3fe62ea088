#include "core/audio/feed.h"

#include <soxr.h>

#include "core/audio/stretch.h"

#define PIECE_FRAMES 12288
/* Beyond a piece's share, for the bursts in which the resampler lets go. */
#define SLACK_FRAMES 4096
#define SEAM_SECONDS 0.004

struct _TierceFeed
{
  TierceMixer *mixer;
  TierceTracks *tracks;
  gint64 position;
  TierceSpan range; /* The loop, or the whole recording. */
  gboolean looping;
  gboolean ended;
  gint64 piece_frames;
  TierceStretcher *stretcher; /* NULL at full speed. */
  soxr_t resampler;           /* NULL if the rates agree. */
};

TierceFeed *
tierce_feed_new (TierceMixer *mixer, const TierceTracks *tracks, gint64 position, TierceSpan loop,
                 double slowness, guint output_rate)
{
  const TierceRecording *recording = tierce_tracks_get_recording (tracks);
  const TierceSpan whole = tierce_recording_get_span (recording);
  const guint rate = tierce_recording_get_rate (recording);
  TierceFeed *self = g_new0 (TierceFeed, 1);

  loop = tierce_span_intersect (loop, whole);
  self->mixer = mixer;
  self->tracks = tierce_tracks_ref (tracks);
  self->looping = tierce_span_length (loop) > 0;
  self->range = self->looping ? loop : whole;
  self->position =
      self->looping && position >= loop.end ? loop.start : CLAMP (position, 0, whole.end);
  self->piece_frames = (gint64) (PIECE_FRAMES / slowness * rate / output_rate);
  if (slowness != 1.0)
    self->stretcher = tierce_stretcher_new (rate, 2 * tierce_tracks_get_count (tracks), slowness);
  if (rate != output_rate)
    self->resampler = soxr_create (rate, output_rate, 2 * tierce_tracks_get_count (tracks), NULL,
                                   NULL, NULL, NULL);
  tierce_mixer_begin_take (mixer, self->position);
  return self;
}

void
tierce_feed_free (TierceFeed *self)
{
  g_clear_pointer (&self->stretcher, tierce_stretcher_free);
  g_clear_pointer (&self->resampler, soxr_delete);
  tierce_tracks_unref (self->tracks);
  g_free (self);
}

/* Fades to silence at both ends of the range, where the waveform would otherwise jump. */
static void
hide_seam (const TierceFeed *self, TierceMatrix *stereo, TierceSpan span)
{
  const double seam_frames =
      SEAM_SECONDS * tierce_recording_get_rate (tierce_tracks_get_recording (self->tracks));

  for (gint64 at = span.start; at < span.end; at++)
    {
      const double gain =
          (double) MIN (ABS (at - self->range.start), self->range.end - at) / seam_frames;

      for (gsize i = 0; gain < 1.0 && i < stereo->n_columns; i++)
        tierce_matrix_row (stereo, (gsize) (at - span.start))[i] *= (float) gain;
    }
}

/* A NULL @stereo flushes the resampler. */
static void
push_resampled (TierceFeed *self, const TierceMatrix *stereo, TierceSpan span)
{
  g_autoptr (TierceMatrix) resampled = tierce_matrix_new (
      PIECE_FRAMES + SLACK_FRAMES, 2 * (gsize) tierce_tracks_get_count (self->tracks));

  soxr_process (self->resampler, stereo != NULL ? stereo->values : NULL,
                stereo != NULL ? stereo->n_rows : 0, NULL, resampled->values, resampled->n_rows,
                &resampled->n_rows);
  tierce_mixer_push (self->mixer, resampled, span);
}

gboolean
tierce_feed_step (TierceFeed *self)
{
  if (self->ended || !tierce_mixer_wants (self->mixer, PIECE_FRAMES + SLACK_FRAMES))
    return FALSE;

  const TierceSpan span = { self->position,
                            MIN (self->position + self->piece_frames, self->range.end) };
  g_autoptr (TierceMatrix) stereo = NULL;

  if (tierce_span_length (span) > 0)
    {
      stereo = tierce_tracks_render_stereo (self->tracks, span);
      hide_seam (self, stereo, span);
    }
  self->position = self->looping && span.end == self->range.end ? self->range.start : span.end;
  self->ended = stereo == NULL;

  g_autoptr (TierceMatrix) slowed =
      self->stretcher != NULL ? tierce_stretcher_process (
          self->stretcher, stereo,
          self->resampler != NULL ? G_MAXSIZE : PIECE_FRAMES + SLACK_FRAMES)
                              : NULL;
  const TierceMatrix *sound = slowed != NULL ? slowed : stereo;

  if (self->resampler != NULL)
    push_resampled (self, sound, span);
  else if (sound != NULL)
    tierce_mixer_push (self->mixer, sound, span);
  if (self->ended)
    tierce_mixer_end_take (self->mixer);
  return TRUE;
}

gboolean
tierce_feed_is_done (const TierceFeed *self)
{
  return self->ended && tierce_mixer_is_empty (self->mixer);
}
