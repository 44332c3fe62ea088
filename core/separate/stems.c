#include "core/separate/stems.h"

#include <float.h>
#include <math.h>

#include "core/separate/cover.h"
#include "core/separate/placement.h"
#include "core/separate/separation-private.h"

#define FADE_SECONDS 0.005
#define BLOCK_WINDOWS 16

gint64
tierce_stems_get_block_frames (const TierceSeparation *separation)
{
  return BLOCK_WINDOWS
         * (gint64) tierce_stft_get_window (tierce_spectrogram_get_stft (separation->spectrogram));
}

/* Turns one frame's @shares into gains that give each source its model's own magnitude. */
static void
scale_to_model (const TierceSeparation *self, const float *samples, const float *model,
                float *shares, TierceStftFrame *buffers)
{
  const gsize n_bins = self->fit.bases->n_columns;
  const float scale = tierce_method_get_class (self->model->settings.method)->magnitude_scale
                      * sqrtf (self->power_scale);
  g_autofree float *power = g_new (float, n_bins);

  tierce_stft_frame_measure (
      buffers, samples, tierce_recording_get_n_channels (tierce_separation_get_recording (self)),
      power);
  for (gsize source = 0; source < self->fit.n_sources; source++)
    for (gsize bin = 0; bin < n_bins; bin++)
      shares[source * n_bins + bin] *=
          power[bin] > FLT_MIN ? model[bin] / (scale * sqrtf (power[bin])) : 0.0f;
}

/* One frame on its way into the stems. */
typedef struct
{
  const float *mix;
  const float *shares; /* The bands of each source in turn. */
  TierceSourceSet playing;
  TierceMatrix *filtered;
  gsize offset; /* Of the frame's window, in a row of that. */
} Frame;

static void
mask_frame (const TierceSeparation *self, const Frame *frame, TierceStftFrame *buffers)
{
  const TierceStft *stft = tierce_spectrogram_get_stft (self->spectrogram);
  const gsize n_channels = frame->filtered->n_rows / self->fit.n_sources;
  g_autoptr (TierceMatrix) gains =
      tierce_matrix_new (self->fit.n_sources, tierce_stft_get_n_bins (stft));

  for (gsize source = 0; source < gains->n_rows; source++)
    tierce_bands_spread (tierce_spectrogram_get_bands (self->spectrogram),
                         frame->shares + source * self->fit.bases->n_columns,
                         tierce_matrix_row (gains, source));
  for (gsize channel = 0; channel < n_channels; channel++)
    {
      tierce_stft_frame_analyse (buffers, frame->mix + channel, n_channels);
      for (gsize source = 0; source < gains->n_rows; source++)
        if (tierce_source_set_has (frame->playing, source))
          tierce_stft_frame_synthesise (
              buffers, tierce_matrix_row (gains, source),
              tierce_matrix_row (frame->filtered, source * n_channels + channel) + frame->offset);
    }
}

/* Each channel of a stem draws on both of the mix. */
static void
unmix_frame (const TierceSeparation *self, const Frame *frame, TierceStftFrame *left_buffers,
             TierceStftFrame *right_buffers)
{
  const TierceBands *bands = tierce_spectrogram_get_bands (self->spectrogram);
  const gsize n_bins = tierce_stft_get_n_bins (tierce_spectrogram_get_stft (self->spectrogram));
  const float *left = tierce_stft_frame_get_spectrum (left_buffers);
  const float *right = tierce_stft_frame_get_spectrum (right_buffers);
  g_autoptr (TierceMatrix) gains =
      tierce_matrix_new (2 * frame->filtered->n_rows, self->fit.bases->n_columns);
  g_autofree float *from_left = g_new (float, n_bins);
  g_autofree float *from_right = g_new (float, n_bins);
  g_autofree float *spectrum = g_new (float, 2 * n_bins);

  tierce_placement_make_filter (self->placement, frame->shares, gains);
  tierce_stft_frame_analyse (left_buffers, frame->mix, 2);
  tierce_stft_frame_analyse (right_buffers, frame->mix + 1, 2);
  for (gsize row = 0; row < frame->filtered->n_rows; row++)
    {
      if (!tierce_source_set_has (frame->playing, row / 2))
        continue;
      tierce_bands_spread (bands, tierce_matrix_row (gains, 2 * row), from_left);
      tierce_bands_spread (bands, tierce_matrix_row (gains, 2 * row + 1), from_right);
      for (gsize i = 0; i < 2 * n_bins; i++)
        spectrum[i] = from_left[i / 2] * left[i] + from_right[i / 2] * right[i];
      tierce_stft_frame_synthesise_from (left_buffers, spectrum,
                                         tierce_matrix_row (frame->filtered, row) + frame->offset);
    }
}

/* Filters @mix, the samples of @frames, by each source's mask. Returns a row for each channel of
 * each source. */
static TierceMatrix *
filter (const TierceSeparation *self, TierceSpan frames, const float *mix)
{
  const TierceStft *stft = tierce_spectrogram_get_stft (self->spectrogram);
  const TierceClip clip = { self->spectrogram, self->marks };
  const gsize n_channels = tierce_recording_get_n_channels (tierce_separation_get_recording (self));
  const gsize n_sources = self->fit.n_sources;
  g_autoptr (TierceMatrix) model = NULL;
  g_autoptr (TierceMatrix) shares = tierce_fit_get_shares (
      &self->fit, (gsize) frames.start, (gsize) tierce_span_length (frames), &model);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  g_autoptr (TierceStftFrame) more_buffers = tierce_stft_frame_new (stft);
  TierceMatrix *filtered = tierce_matrix_new (
      n_sources * n_channels, (gsize) tierce_span_length (tierce_stft_get_samples (stft, frames)));

  for (gsize i = 0; i < model->n_rows; i++)
    {
      const gsize offset = i * tierce_stft_get_hop (stft);
      const Frame frame = { mix + offset * n_channels, tierce_matrix_row (shares, i * n_sources),
                            tierce_clip_get_structure (&clip, (gsize) frames.start + i), filtered,
                            offset };

      if (frame.playing == 0)
        continue;
      tierce_cover_correct_shares (self->marks,
                                   tierce_clip_get_middle (&clip, (gsize) frames.start + i),
                                   tierce_spectrogram_get_bands (self->spectrogram),
                                   tierce_matrix_row (shares, i * n_sources));
      if (tierce_method_get_class (self->model->settings.method)->magnitude_scale > 0.0f)
        scale_to_model (self, frame.mix, tierce_matrix_row (model, i),
                        tierce_matrix_row (shares, i * n_sources), buffers);
      if (self->placement != NULL)
        unmix_frame (self, &frame, buffers, more_buffers);
      else
        mask_frame (self, &frame, buffers);
    }
  return filtered;
}

/* A row for each source: 1 where it has the given @reach, falling to 0 just outside. */
static TierceMatrix *
make_gates (const TierceSeparation *self, TierceSpan span, TierceReach reach)
{
  const gint64 fade =
      (gint64) (FADE_SECONDS * tierce_recording_get_rate (tierce_separation_get_recording (self)));
  TierceMatrix *gates = tierce_matrix_new (self->fit.n_sources, (gsize) tierce_span_length (span));

  for (guint source = 0; source < self->fit.n_sources; source++)
    {
      g_autoptr (TierceSpans) marks = tierce_marks_dup_reach (
          self->marks, source, reach, (TierceSpan){ span.start - fade, span.end + fade });
      float *gate = tierce_matrix_row (gates, source);

      for (guint i = 0; i < tierce_spans_get_count (marks); i++)
        {
          const TierceSpan mark = tierce_spans_get (marks, i);
          const TierceSpan faded =
              tierce_span_intersect (span, (TierceSpan){ mark.start - fade, mark.end + fade });

          for (gint64 at = faded.start; at < faded.end; at++)
            {
              const gint64 outside = MAX (mark.start - at, at + 1 - mark.end);

              gate[at - span.start] =
                  outside <= 0 ? 1.0f
                               : MAX (gate[at - span.start], 1.0f - (float) outside / (float) fade);
            }
        }
    }
  return gates;
}

/* Gates one channel of every source, and deals whatever is then missing from @mix to the open
 * @takers in proportion; where none is fully open, the rest is unmarked. */
static void
deal_channel (const TierceMatrix *filtered, gsize offset, const TierceMatrix *gates,
              const TierceMatrix *takers, const float *mix, gsize channel, TierceMatrix *stems)
{
  const gsize n_sources = gates->n_rows;
  const gsize n_frames = gates->n_columns;
  const gsize n_channels = filtered->n_rows / n_sources;
  g_autofree float *missing = g_new (float, n_frames);
  g_autofree float *open = g_new0 (float, n_frames);

  for (gsize i = 0; i < n_frames; i++)
    missing[i] = mix[(offset + i) * n_channels + channel];
  for (gsize source = 0; source < n_sources; source++)
    {
      const float *sound = tierce_matrix_row (filtered, source * n_channels + channel) + offset;
      const float *gate = tierce_matrix_row (gates, source);
      const float *taker = tierce_matrix_row (takers, source);

      for (gsize i = 0; i < n_frames; i++)
        {
          missing[i] -= gate[i] * sound[i];
          open[i] += taker[i];
        }
    }
  for (gsize i = 0; i < n_frames; i++)
    if (open[i] >= 1.0f)
      missing[i] /= open[i];
    else
      tierce_matrix_row (stems, n_sources)[i * n_channels + channel] =
          (1.0f - open[i]) * missing[i];
  for (gsize source = 0; source < n_sources; source++)
    {
      const float *sound = tierce_matrix_row (filtered, source * n_channels + channel) + offset;
      const float *gate = tierce_matrix_row (gates, source);
      const float *taker = tierce_matrix_row (takers, source);
      float *stem = tierce_matrix_row (stems, source) + channel;

      for (gsize i = 0; i < n_frames; i++)
        stem[i * n_channels] = gate[i] * sound[i] + taker[i] * missing[i];
    }
}

TierceSpan
tierce_stems_get_context (const TierceSeparation *separation, TierceSpan span)
{
  const TierceStft *stft = tierce_spectrogram_get_stft (separation->spectrogram);

  return tierce_stft_get_samples (stft, tierce_stft_get_frames (stft, span));
}

TierceMatrix *
tierce_stems_share (const TierceSeparation *separation, TierceSpan span, const float *sound)
{
  const TierceRecording *recording = tierce_separation_get_recording (separation);

  g_return_val_if_fail (tierce_separation_is_playable (separation), NULL);
  g_return_val_if_fail (span.start >= 0 && span.start < span.end
                            && span.end <= tierce_recording_get_n_frames (recording),
                        NULL);

  const TierceStft *stft = tierce_spectrogram_get_stft (separation->spectrogram);
  const TierceSpan frames = tierce_stft_get_frames (stft, span);
  const TierceSpan context = tierce_stft_get_samples (stft, frames);
  const gsize n_channels = tierce_recording_get_n_channels (recording);
  g_autoptr (TierceMatrix) filtered = filter (separation, frames, sound);
  g_autoptr (TierceMatrix) gates = make_gates (separation, span, TIERCE_REACH_SOME_BAND);
  g_autoptr (TierceMatrix) takers = make_gates (separation, span, TIERCE_REACH_EVERY_BAND);
  TierceMatrix *stems = tierce_matrix_new (gates->n_rows + 1, gates->n_columns * n_channels);

  for (gsize channel = 0; channel < n_channels; channel++)
    deal_channel (filtered, (gsize) (span.start - context.start), gates, takers, sound, channel,
                  stems);
  return stems;
}

TierceMatrix *
tierce_stems_render (const TierceSeparation *separation, TierceSpan span)
{
  g_autofree float *mix = tierce_recording_dup (tierce_separation_get_recording (separation),
                                                tierce_stems_get_context (separation, span));

  return tierce_stems_share (separation, span, mix);
}
