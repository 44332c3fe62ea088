#include "core/dsp/spectrogram.h"

#include "core/base/parallel.h"

#define MAX_KEPT_BYTES ((gsize) 192 << 20)
#define FRAMES_PER_ITEM 16

typedef struct
{
  GMutex lock;
  TierceMatrix *power;
  guint8 *known;
} Store;

struct _TierceSpectrogram
{
  TierceRecording *recording;
  TierceStft *stft;
  TierceBands *bands;
  gsize n_frames;
  float power_scale;
  Store *store; /* NULL if the recording is too long for one. */
};

TierceBands *
tierce_spectrogram_shape_make_bands (const TierceSpectrogramShape *shape, guint rate)
{
  return tierce_bands_new (rate, tierce_stft_choose_window (shape->window_seconds, rate),
                           shape->resolution);
}

TierceSpectrogram *
tierce_spectrogram_new (const TierceRecording *recording, const TierceSpectrogramShape *shape)
{
  const guint rate = tierce_recording_get_rate (recording);
  const gsize window = tierce_stft_choose_window (shape->window_seconds, rate);
  const double rms = MAX (tierce_recording_get_rms (recording), 1e-15);
  TierceSpectrogram *self = g_atomic_rc_box_new0 (TierceSpectrogram);

  self->recording = tierce_recording_ref (recording);
  self->stft = tierce_stft_new (window, window / shape->overlap);
  self->bands = tierce_spectrogram_shape_make_bands (shape, rate);
  self->n_frames =
      (gsize) tierce_stft_get_frames (self->stft, tierce_recording_get_span (recording)).end;
  self->power_scale = (float) (1.0 / (rms * rms));
  if (self->n_frames * tierce_bands_get_count (self->bands) * sizeof (float) <= MAX_KEPT_BYTES)
    {
      self->store = g_new (Store, 1);
      g_mutex_init (&self->store->lock);
      self->store->power = tierce_matrix_new (self->n_frames, tierce_bands_get_count (self->bands));
      self->store->known = g_new0 (guint8, self->n_frames);
    }
  return self;
}

TierceSpectrogram *
tierce_spectrogram_ref (const TierceSpectrogram *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
spectrogram_clear (gpointer data)
{
  TierceSpectrogram *self = data;

  if (self->store != NULL)
    {
      g_mutex_clear (&self->store->lock);
      tierce_matrix_unref (self->store->power);
      g_free (self->store->known);
      g_free (self->store);
    }
  tierce_bands_free (self->bands);
  tierce_stft_free (self->stft);
  tierce_recording_unref (self->recording);
}

void
tierce_spectrogram_unref (TierceSpectrogram *self)
{
  g_atomic_rc_box_release_full (self, spectrogram_clear);
}

const TierceRecording *
tierce_spectrogram_get_recording (const TierceSpectrogram *self)
{
  return self->recording;
}

const TierceStft *
tierce_spectrogram_get_stft (const TierceSpectrogram *self)
{
  return self->stft;
}

const TierceBands *
tierce_spectrogram_get_bands (const TierceSpectrogram *self)
{
  return self->bands;
}

gsize
tierce_spectrogram_get_n_frames (const TierceSpectrogram *self)
{
  return self->n_frames;
}

float
tierce_spectrogram_get_power_scale (const TierceSpectrogram *self)
{
  return self->power_scale;
}

typedef struct
{
  const TierceSpectrogram *spectrogram;
  const gsize *frames;
  TierceMatrix *power;
} Request;

static void
compute_rows (gsize item, gpointer user_data)
{
  const Request *request = user_data;
  const TierceSpectrogram *self = request->spectrogram;
  const Store *store = self->store;
  const gsize n_bands = request->power->n_columns;
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (self->stft);
  g_autofree float *bins = g_new (float, tierce_stft_get_n_bins (self->stft));

  for (gsize i = item * FRAMES_PER_ITEM;
       i < MIN ((item + 1) * FRAMES_PER_ITEM, request->power->n_rows); i++)
    {
      const gsize frame = request->frames[i];
      float *row = tierce_matrix_row (request->power, i);

      if (store != NULL && store->known[frame])
        {
          memcpy (row, tierce_matrix_row (store->power, frame), n_bands * sizeof (float));
          continue;
        }

      g_autofree float *samples = tierce_recording_dup (
          self->recording,
          tierce_stft_get_samples (self->stft, (TierceSpan){ (gint64) frame, (gint64) frame + 1 }));

      tierce_stft_frame_measure (buffers, samples,
                                 tierce_recording_get_n_channels (self->recording), bins);
      tierce_bands_pool (self->bands, bins, row);
      for (gsize band = 0; band < n_bands; band++)
        row[band] *= self->power_scale;
      if (store != NULL)
        {
          memcpy (tierce_matrix_row (store->power, frame), row, n_bands * sizeof (float));
          store->known[frame] = TRUE;
        }
    }
}

TierceMatrix *
tierce_spectrogram_compute (const TierceSpectrogram *self, const gsize *frames, gsize count)
{
  Request request = { self, frames,
                      tierce_matrix_new (count, tierce_bands_get_count (self->bands)) };

  if (self->store != NULL)
    g_mutex_lock (&self->store->lock);
  tierce_parallel_for (tierce_divide_up (count, FRAMES_PER_ITEM), compute_rows, &request);
  if (self->store != NULL)
    g_mutex_unlock (&self->store->lock);
  return request.power;
}
