/* The tensor model of FitzGerald, Coyle and Cranitch, "Using tensor factorisation models to
 * separate drums from polyphonic music", of a whole recording. Private to drums/.
 *
 * A component is one note of a pitched source, or one unpitched source; the notes come first, from
 * the lowest up. The magnitude in a channel, band and frame is the sum over the components of gain
 * times spectrum times activation, relative to the recording's RMS. */
#pragma once

#include "core/base/progress.h"
#include "core/drums/settings.h"
#include "core/drums/sound.h"
#include "core/dsp/bands.h"

typedef struct
{
  TierceDrumSettings settings; /* May have no pitched source. */
  gboolean is_sparse;          /* Not in the paper: few notes sound at once. */
  guint n_channels;
  TierceStft *stft;
  TierceBands *bands;
  gsize n_frames;
  gsize n_notes;
  gsize n_components;
  TierceMatrix *gains;       /* Components x channels; each row has a mean of 1. */
  TierceMatrix *spectra;     /* Components x bands. */
  TierceMatrix *activations; /* Frames x components. */
} TierceTensor;

/* A model that has its shape but no values yet. See tierce_bands_new() for @resolution. */
TierceTensor *tierce_tensor_new (const TierceRecording *recording,
                                 const TierceDrumSettings *settings, gsize window,
                                 guint resolution);
void tierce_tensor_free (TierceTensor *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceTensor, tierce_tensor_free)

static inline TierceSpan
tierce_tensor_get_notes (const TierceTensor *self)
{
  return (TierceSpan){ 0, (gint64) self->n_notes };
}

static inline TierceSpan
tierce_tensor_get_unpitched (const TierceTensor *self)
{
  return (TierceSpan){ (gint64) self->n_notes, (gint64) self->n_components };
}

/* The frame nearest to the audio frame @position. */
gsize tierce_tensor_get_frame_at (const TierceTensor *self, gint64 position);

/* What the values take, or will take. */
gsize tierce_tensor_get_n_bytes (const TierceTensor *self);

/* Learns the spectra and gains from a sample of @sound, and finds the activations of all of it. */
gboolean tierce_tensor_learn (TierceTensor *self, const TierceSound *sound,
                              const TierceProgress *progress, GError **error);

/* Writes to @bands the magnitudes that @components give in one frame and channel. */
void tierce_tensor_predict (const TierceTensor *self, gsize frame, guint channel,
                            TierceSpan components, float *bands);

/* The RMS amplitude of @component at an activation of 1. */
float tierce_tensor_get_amplitude (const TierceTensor *self, gsize component);

/* A row for each of @components: its highest amplitude in each of @n_columns across @span. */
TierceMatrix *tierce_tensor_draw (const TierceTensor *self, TierceSpan components, TierceSpan span,
                                  gsize n_columns);

/* In the manner of container.h, as matrices whose names begin with @name. */
void tierce_tensor_write (const TierceTensor *self, TierceContainer *container, const char *name);
void tierce_tensor_read (TierceTensor *self, TierceContainer *container, const char *name);
