#include "core/drums/split.h"

#include "core/drums/wave.h"

/* These are part of the stored form. */
#define WINDOW_SECONDS (1024.0 / 44100.0)
#define RESOLUTION 12
/* The waveform gives way to the shares between these bins, each about 43 Hz wide. */
#define FADE_START_BIN 13
#define FADE_END_BIN 20

struct _TierceSplitReader
{
  const TierceSplit *split;
  TierceStftFrame *buffers;
  float *gains;
};

gsize
tierce_split_choose_window (guint rate)
{
  /* That function gives multiples of 16. */
  const gsize factor = TIERCE_LOW_WINDOW / 16;

  return factor * tierce_stft_choose_window (WINDOW_SECONDS / (double) factor, rate);
}

TierceSplit *
tierce_split_new (const TierceRecording *recording)
{
  const guint rate = tierce_recording_get_rate (recording);
  const gsize window = tierce_split_choose_window (rate);
  TierceSplit *self = g_new0 (TierceSplit, 1);

  self->n_channels = tierce_recording_get_n_channels (recording);
  self->stft = tierce_stft_new (window, window / 4);
  self->low_stft = tierce_stft_new (TIERCE_LOW_WINDOW, TIERCE_LOW_HOP);
  self->bands = tierce_bands_new (rate, window, RESOLUTION);
  self->n_frames =
      (gsize) tierce_stft_get_frames (self->stft, tierce_recording_get_span (recording)).end;
  return self;
}

void
tierce_split_free (TierceSplit *self)
{
  tierce_stft_free (self->stft);
  tierce_stft_free (self->low_stft);
  tierce_bands_free (self->bands);
  g_clear_pointer (&self->low, tierce_matrix_unref);
  g_clear_pointer (&self->shares, tierce_matrix_unref);
  g_free (self);
}

gsize
tierce_split_get_n_bytes (const TierceSplit *self)
{
  return (self->n_channels * tierce_split_count_low_samples (self->n_frames)
          + self->n_frames * tierce_bands_get_count (self->bands))
         * sizeof (float);
}

void
tierce_split_write (const TierceSplit *self, TierceContainer *container)
{
  tierce_container_add_matrix (container, "drums-low", self->low);
  tierce_container_add_matrix (container, "drums-shares", self->shares);
}

void
tierce_split_read (TierceSplit *self, TierceContainer *container)
{
  self->low = tierce_container_read_signed_matrix (container, "drums-low", self->n_channels,
                                                   tierce_split_count_low_samples (self->n_frames));
  self->shares = tierce_container_read_matrix (container, "drums-shares", self->n_frames,
                                               tierce_bands_get_count (self->bands));
}

TierceSplitReader *
tierce_split_reader_new (const TierceSplit *split)
{
  TierceSplitReader *self = g_new (TierceSplitReader, 1);

  *self = (TierceSplitReader){ split, tierce_stft_frame_new (split->low_stft),
                               g_new (float, tierce_stft_get_n_bins (split->stft)) };
  return self;
}

void
tierce_split_reader_free (TierceSplitReader *self)
{
  tierce_stft_frame_free (self->buffers);
  g_free (self->gains);
  g_free (self);
}

void
tierce_split_reader_extract (TierceSplitReader *self, gsize frame, guint channel,
                             const float complex *mix, float complex *drums)
{
  const TierceSplit *split = self->split;
  const gsize n_bins = tierce_stft_get_n_bins (split->stft);
  float samples[TIERCE_LOW_WINDOW];

  tierce_wave_cut (tierce_matrix_row (split->low, channel), split->low->n_columns,
                   ((gint64) frame + 1) * TIERCE_LOW_HOP - TIERCE_LOW_WINDOW, TIERCE_LOW_WINDOW,
                   samples);

  const float complex *low = tierce_spectrum_analyse (self->buffers, samples, 1);

  tierce_bands_spread (split->bands, tierce_matrix_row (split->shares, frame), self->gains);
  for (gsize bin = 0; bin < n_bins; bin++)
    drums[bin] = self->gains[bin] * mix[bin];
  for (int bin = 0; bin < FADE_END_BIN; bin++)
    drums[bin] += MIN ((float) (FADE_END_BIN - bin) / (FADE_END_BIN - FADE_START_BIN), 1.0f)
                  * (low[bin] - drums[bin]);
}
