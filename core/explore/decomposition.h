/* A recording as a sum of components, found with no marks.
 *
 * What is factorised is the spectrogram's magnitudes: the square roots of its band powers, frames x
 * bands. Frames are those of its STFT unless a name says "position", which is in audio frames. A
 * decomposition holds no sound (see sound.h). It does not change, and any thread may use it. */
#pragma once

#include "core/dsp/spectrogram.h"
#include "core/explore/settings.h"

typedef struct _TierceDecomposition TierceDecomposition;

/* Learns from a bounded sample of the recording, and activates the rest block by block. */
TierceDecomposition *tierce_decompose (const TierceRecording *recording,
                                       const TierceDecompositionSettings *settings,
                                       const TierceProgress *progress, GError **error);
TierceDecomposition *tierce_decomposition_ref (const TierceDecomposition *self);
void tierce_decomposition_unref (TierceDecomposition *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceDecomposition, tierce_decomposition_unref)

const TierceRecording *tierce_decomposition_get_recording (const TierceDecomposition *self);
const TierceSpectrogram *tierce_decomposition_get_spectrogram (const TierceDecomposition *self);

/* As they were given, so the rank may be 0. */
const TierceDecompositionSettings *
tierce_decomposition_get_settings (const TierceDecomposition *self);
guint tierce_decomposition_get_rank (const TierceDecomposition *self);
gsize tierce_decomposition_get_n_bytes (const TierceDecomposition *self);

/* The spectra, the activations in every frame of the recording, and the costs. */
const TierceComponents *tierce_decomposition_get_components (const TierceDecomposition *self);

typedef struct
{
  double pitch_hz; /* The fundamental if it is pitched, and otherwise the middle of its spectrum. */
  gboolean is_pitched;
  double energy;         /* Its share of that of all the components. */
  gint64 entry_position; /* Where it is first heard. */
  float peak;            /* Its largest activation, of either sign. */
  gint64 peak_position;
} TierceTraits;

const TierceTraits *tierce_decomposition_get_traits (const TierceDecomposition *self,
                                                     guint component);

typedef enum
{
  TIERCE_COMPONENT_ORDER_PITCH,  /* The lowest first. */
  TIERCE_COMPONENT_ORDER_ENERGY, /* The loudest first. */
  TIERCE_COMPONENT_ORDER_ENTRY,
} TierceComponentOrder;

extern const TierceChoice tierce_component_orders[];

/* Returns: the indices of all the components, in that order. */
guint *tierce_decomposition_sort (const TierceDecomposition *self, TierceComponentOrder order);

/* The frame that is nearest to any @position. */
gsize tierce_decomposition_get_frame_at (const TierceDecomposition *self, gint64 position);

/* These three give a row of bands for each of @frames, which may repeat and have gaps. The model is
 * the sum of the components for which @chosen is TRUE, or of all if it is NULL. The residual is
 * the magnitudes less the whole model. */
TierceMatrix *tierce_decomposition_compute_magnitudes (const TierceDecomposition *self,
                                                       const gsize *frames, gsize count);
TierceMatrix *tierce_decomposition_compute_model (const TierceDecomposition *self,
                                                  const gboolean *chosen, const gsize *frames,
                                                  gsize count);
TierceMatrix *tierce_decomposition_compute_residual (const TierceDecomposition *self,
                                                     const gsize *frames, gsize count);

/* Writes each component's share of the sound at a point to @shares. They sum to 1, or are all 0. */
void tierce_decomposition_find_at (const TierceDecomposition *self, gint64 position,
                                   double frequency_hz, float *shares);

/* In the manner of container.h; the reader returns NULL for a damaged decomposition. */
void tierce_decomposition_write (const TierceDecomposition *self, TierceContainer *container,
                                 JsonObject *object);
TierceDecomposition *tierce_decomposition_read (TierceContainer *container, JsonObject *object,
                                                const TierceRecording *recording);
