#include "core/audio/tracks.h"

struct _TierceTracks
{
  TierceRecording *recording;
  guint count;
  TierceTracksFunc render;
  gpointer source;
  GDestroyNotify free_source;
  gboolean apart;
  TierceTracksFilter filter; /* If there is one, the source is its data. */
  TierceTracks *unfiltered;
};

TierceTracks *
tierce_tracks_new (const TierceRecording *recording, guint n_more, TierceTracksFunc render,
                   gpointer source, GDestroyNotify free_source)
{
  g_return_val_if_fail (n_more < TIERCE_MAX_TRACKS && (n_more == 0) == (render == NULL), NULL);

  TierceTracks *self = g_atomic_rc_box_new (TierceTracks);

  *self =
      (TierceTracks){ tierce_recording_ref (recording), 1 + n_more, render, source, free_source };
  return self;
}

TierceTracks *
tierce_tracks_new_filtered (const TierceTracks *tracks, TierceTracksFilter filter, gpointer data,
                            GDestroyNotify free_data)
{
  TierceTracks *self = tierce_tracks_new (tracks->recording, 0, NULL, data, free_data);

  self->count = tracks->count;
  self->filter = filter;
  self->unfiltered = tierce_tracks_ref (tracks);
  return self;
}

TierceTracks *
tierce_tracks_ref (const TierceTracks *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
tracks_clear (gpointer data)
{
  TierceTracks *self = data;

  tierce_recording_unref (self->recording);
  g_clear_pointer (&self->unfiltered, tierce_tracks_unref);
  if (self->free_source != NULL)
    self->free_source (self->source);
}

void
tierce_tracks_unref (TierceTracks *self)
{
  g_atomic_rc_box_release_full (self, tracks_clear);
}

void
tierce_tracks_set_apart (TierceTracks *self, gboolean apart)
{
  self->apart = apart;
}

guint
tierce_tracks_get_count (const TierceTracks *self)
{
  return self->count;
}

const TierceRecording *
tierce_tracks_get_recording (const TierceTracks *self)
{
  return self->recording;
}

/* Channels beyond the second go to both sides, at half their level. */
static void
fold_to_stereo (const float *samples, guint n_channels, TierceMatrix *stereo, gsize track)
{
  const float scale = n_channels > 2 ? 2.0f / (float) n_channels : 1.0f;

  for (gsize frame = 0; frame < stereo->n_rows; frame++)
    {
      const float *in = samples + frame * n_channels;
      float *out = tierce_matrix_row (stereo, frame) + 2 * track;
      float rest = 0.0f;

      for (guint channel = 2; channel < n_channels; channel++)
        rest += 0.5f * in[channel];
      out[0] = scale * (in[0] + rest);
      out[1] = scale * (in[MIN (n_channels - 1, 1)] + rest);
    }
}

TierceMatrix *
tierce_tracks_render_stereo (const TierceTracks *self, TierceSpan span)
{
  if (self->filter != NULL)
    return self->filter (self->source, self->unfiltered, span);

  const guint n_channels = tierce_recording_get_n_channels (self->recording);
  g_autofree float *first = tierce_recording_dup (self->recording, span);
  g_autoptr (TierceMatrix) more =
      self->render != NULL ? self->render (self->source, span, n_channels) : NULL;
  TierceMatrix *stereo =
      tierce_matrix_new ((gsize) tierce_span_length (span), 2 * (gsize) self->count);

  fold_to_stereo (first, n_channels, stereo, 0);
  for (gsize i = 0; more != NULL && i < more->n_rows; i++)
    fold_to_stereo (tierce_matrix_row (more, i), n_channels, stereo, 1 + i);
  for (gsize pair = 0; self->apart && pair < stereo->n_rows * self->count; pair++)
    {
      float *sides = stereo->values + 2 * pair;
      const gsize side = pair % self->count > 0;

      sides[side] = 0.5f * (sides[0] + sides[1]);
      sides[1 - side] = 0.0f;
    }
  return stereo;
}
