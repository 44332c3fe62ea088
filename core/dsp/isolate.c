#include "core/dsp/isolate.h"

#include "core/dsp/stft.h"

#define WINDOW_SECONDS 0.093
#define HOPS_PER_WINDOW 4
#define FADE_SECONDS 0.005

typedef struct
{
  TierceSpan span;
  float fade_frames;
  TierceStft *stft;
  float *gains;
} Filter;

static void
filter_free (gpointer data)
{
  Filter *self = data;

  tierce_stft_free (self->stft);
  g_free (self->gains);
  g_free (self);
}

static float
get_gate (const Filter *self, gint64 position)
{
  const gint64 depth = MIN (position + 1 - self->span.start, self->span.end - position);

  return CLAMP ((float) depth / self->fade_frames, 0.0f, 1.0f);
}

/* With silence where @span reaches beyond the recording. */
static TierceMatrix *
render_padded (const TierceTracks *tracks, TierceSpan span)
{
  const TierceSpan heard = tierce_span_intersect (
      span, tierce_recording_get_span (tierce_tracks_get_recording (tracks)));
  g_autoptr (TierceMatrix) sound = tierce_tracks_render_stereo (tracks, heard);
  TierceMatrix *padded = tierce_matrix_new ((gsize) tierce_span_length (span), sound->n_columns);

  tierce_matrix_paste (padded, (gsize) (heard.start - span.start), 0, sound);
  return padded;
}

static TierceMatrix *
apply (gconstpointer data, const TierceTracks *tracks, TierceSpan span)
{
  const Filter *self = data;
  const TierceSpan context =
      tierce_stft_get_samples (self->stft, tierce_stft_get_frames (self->stft, span));
  g_autoptr (TierceMatrix) sound = render_padded (tracks, context);
  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (self->stft);
  TierceMatrix *isolated = tierce_matrix_new ((gsize) tierce_span_length (span), sound->n_columns);

  for (gsize channel = 0; channel < sound->n_columns; channel++)
    {
      g_autofree float *filtered = g_new0 (float, sound->n_rows);

      for (gsize at = 0; at + tierce_stft_get_window (self->stft) <= sound->n_rows;
           at += tierce_stft_get_hop (self->stft))
        {
          tierce_stft_frame_analyse (frame, tierce_matrix_row (sound, at) + channel,
                                     sound->n_columns);
          tierce_stft_frame_synthesise (frame, self->gains, filtered + at);
        }
      for (gint64 position = span.start; position < span.end; position++)
        tierce_matrix_row (isolated, (gsize) (position - span.start))[channel] =
            get_gate (self, position) * filtered[position - context.start];
    }
  return isolated;
}

TierceTracks *
tierce_isolate (const TierceTracks *tracks, TiercePatch patch)
{
  const guint rate = tierce_recording_get_rate (tierce_tracks_get_recording (tracks));
  const gsize window = tierce_stft_choose_window (WINDOW_SECONDS, rate);
  const float bins_per_hz = (float) window / (float) rate;
  Filter *self = g_new (Filter, 1);

  self->span = patch.span;
  self->fade_frames = (float) (FADE_SECONDS * rate);
  self->stft = tierce_stft_new (window, window / HOPS_PER_WINDOW);
  self->gains = g_new (float, tierce_stft_get_n_bins (self->stft));
  /* A bin passes by as much of it as lies in the band, so the narrowest band still sounds. */
  for (gsize bin = 0; bin < tierce_stft_get_n_bins (self->stft); bin++)
    {
      const float inside = MIN (patch.high_hz * bins_per_hz, (float) bin + 0.5f)
                           - MAX (patch.low_hz * bins_per_hz, (float) bin - 0.5f);

      self->gains[bin] = MAX (inside, 0.0f);
    }
  return tierce_tracks_new_filtered (tracks, apply, self, filter_free);
}
