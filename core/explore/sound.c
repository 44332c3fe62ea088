#include "core/explore/sound.h"

#include <float.h>

#include "core/explore/decomposition-private.h"

#define BLOCK_WINDOWS 16

gint64
tierce_decomposition_get_block_frames (const TierceDecomposition *self)
{
  return BLOCK_WINDOWS
         * (gint64) tierce_stft_get_window (tierce_spectrogram_get_stft (self->spectrogram));
}

/* Returns: a row of bands for each row of @parts in each of @frames, frame after frame. */
static TierceMatrix *
make_masks (const TierceDecomposition *self, const TierceMatrix *parts, TierceSpan frames)
{
  const gsize rank = parts->n_columns;
  const gsize n_frames = (gsize) tierce_span_length (frames);
  g_autofree gsize *list = tierce_list_frames (frames);
  g_autofree float *ones = g_new (float, rank);

  for (gsize k = 0; k < rank; k++)
    ones[k] = 1.0f;

  g_autoptr (TierceMatrix) whole = tierce_decomposition_weigh (self, ones, list, n_frames);
  TierceMatrix *masks = tierce_matrix_new (n_frames * parts->n_rows, whole->n_columns);

  for (gsize row = 0; row < parts->n_rows; row++)
    {
      const float *weights = tierce_matrix_row (parts, row);
      g_autoptr (TierceMatrix) model = tierce_decomposition_weigh (self, weights, list, n_frames);
      /* Sound of which the model has nothing is dealt equally among the components. */
      float even_share = 0.0f;

      for (gsize k = 0; k < rank; k++)
        even_share += weights[k] / (float) rank;
      for (gsize i = 0; i < n_frames; i++)
        {
          const float *part = tierce_matrix_row (model, i);
          const float *total = tierce_matrix_row (whole, i);
          float *mask = tierce_matrix_row (masks, i * parts->n_rows + row);

          for (gsize band = 0; band < masks->n_columns; band++)
            mask[band] =
                total[band] > FLT_MIN / FLT_EPSILON ? part[band] / total[band] : even_share;
        }
    }
  return masks;
}

TierceMatrix *
tierce_decomposition_render (const TierceDecomposition *self, const TierceMatrix *parts,
                             TierceSpan span)
{
  const TierceRecording *recording = tierce_decomposition_get_recording (self);

  g_return_val_if_fail (parts->n_columns == self->components->rank, NULL);
  g_return_val_if_fail (span.start >= 0 && span.start < span.end
                            && span.end <= tierce_recording_get_n_frames (recording),
                        NULL);

  const TierceStft *stft = tierce_spectrogram_get_stft (self->spectrogram);
  const TierceSpan frames = tierce_stft_get_frames (stft, span);
  const TierceSpan context = tierce_stft_get_samples (stft, frames);
  const gsize n_channels = tierce_recording_get_n_channels (recording);
  const gsize length = (gsize) tierce_span_length (span);
  g_autofree float *mix = tierce_recording_dup (recording, context);
  g_autofree float *gains = g_new (float, tierce_stft_get_n_bins (stft));
  g_autoptr (TierceMatrix) masks = make_masks (self, parts, frames);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  TierceMatrix *sounds = tierce_matrix_new (parts->n_rows, length * n_channels);

  for (gsize channel = 0; channel < n_channels; channel++)
    {
      g_autoptr (TierceMatrix) filtered =
          tierce_matrix_new (parts->n_rows, (gsize) tierce_span_length (context));

      for (gsize i = 0; i < (gsize) tierce_span_length (frames); i++)
        {
          const gsize offset = i * tierce_stft_get_hop (stft);

          tierce_stft_frame_analyse (buffers, mix + offset * n_channels + channel, n_channels);
          for (gsize row = 0; row < parts->n_rows; row++)
            {
              tierce_bands_spread (tierce_spectrogram_get_bands (self->spectrogram),
                                   tierce_matrix_row (masks, i * parts->n_rows + row), gains);
              tierce_stft_frame_synthesise (buffers, gains,
                                            tierce_matrix_row (filtered, row) + offset);
            }
        }
      for (gsize row = 0; row < parts->n_rows; row++)
        {
          const float *from = tierce_matrix_row (filtered, row) + (span.start - context.start);

          for (gsize i = 0; i < length; i++)
            tierce_matrix_row (sounds, row)[i * n_channels + channel] = from[i];
        }
    }
  return sounds;
}

typedef struct
{
  TierceDecomposition *decomposition;
  TierceGrouping *grouping;
} Source;

static void
source_free (gpointer data)
{
  Source *source = data;

  tierce_decomposition_unref (source->decomposition);
  tierce_grouping_free (source->grouping);
  g_free (source);
}

static TierceMatrix *
render_tracks (gconstpointer data, TierceSpan span, guint n_channels)
{
  const Source *source = data;

  return tierce_decomposition_render (source->decomposition,
                                      tierce_grouping_get_parts (source->grouping), span);
}

TierceTracks *
tierce_decomposition_make_stem_tracks (const TierceDecomposition *self,
                                       const TierceGrouping *grouping)
{
  Source *source = g_new (Source, 1);

  *source = (Source){ tierce_decomposition_ref (self), tierce_grouping_copy (grouping) };
  return tierce_tracks_new (tierce_decomposition_get_recording (self),
                            tierce_grouping_get_n_groups (grouping), render_tracks, source,
                            source_free);
}

TierceTracks *
tierce_decomposition_make_tracks (const TierceDecomposition *self, const gboolean *chosen)
{
  g_autoptr (TierceGrouping) grouping = tierce_grouping_new (self->components->rank, 2);

  for (guint k = 0; k < self->components->rank; k++)
    if (!chosen[k])
      tierce_grouping_move (grouping, k, 1);
  return tierce_decomposition_make_stem_tracks (self, grouping);
}
