/* The band powers of a recording, computed when they are asked for.
 *
 * Unless the recording is very long they are also kept, so that a second analysis costs nothing.
 * Powers are relative to the recording's own, so its level does not matter. */
#pragma once

#include "core/audio/recording.h"
#include "core/dsp/bands.h"
#include "core/dsp/stft.h"

typedef struct _TierceSpectrogram TierceSpectrogram;

/* The same shape serves every sample rate, with about the same bins in hertz. */
typedef struct
{
  double window_seconds;
  guint overlap;    /* Windows over each sample: 2 or 4. */
  guint resolution; /* See tierce_bands_new(). */
} TierceSpectrogramShape;

TierceSpectrogram *tierce_spectrogram_new (const TierceRecording *recording,
                                           const TierceSpectrogramShape *shape);
TierceSpectrogram *tierce_spectrogram_ref (const TierceSpectrogram *self);
void tierce_spectrogram_unref (TierceSpectrogram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSpectrogram, tierce_spectrogram_unref)

/* The bands that a recording at @rate would have. */
TierceBands *tierce_spectrogram_shape_make_bands (const TierceSpectrogramShape *shape, guint rate);

const TierceRecording *tierce_spectrogram_get_recording (const TierceSpectrogram *self);
const TierceStft *tierce_spectrogram_get_stft (const TierceSpectrogram *self);
const TierceBands *tierce_spectrogram_get_bands (const TierceSpectrogram *self);
gsize tierce_spectrogram_get_n_frames (const TierceSpectrogram *self);

/* What a power from stft.h is multiplied by here. */
float tierce_spectrogram_get_power_scale (const TierceSpectrogram *self);

/* A row of band powers for each of @frames, which are distinct. Any thread may call it. */
TierceMatrix *tierce_spectrogram_compute (const TierceSpectrogram *self, const gsize *frames,
                                          gsize count);
