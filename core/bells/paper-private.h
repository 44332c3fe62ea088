/* The steps of the published method. Equation numbers are the paper's. */
#pragma once

#include "core/bells/paper-model.h"
#include "core/bells/paper.h"
#include "core/dsp/constant-q.h"

#define PAPER_HOP_SECONDS 0.025
#define PAPER_STEP_CENTS 20.0

/* paper-spectrogram.c */

typedef struct
{
  guint rate;
  TierceConstantQ *transform;
  TierceMatrix *magnitudes; /* F, frames x bins. */
  TierceMatrix *deltas;     /* D, of the flattened magnitudes. */
} TiercePaperSpectrogram;

TiercePaperSpectrogram *tierce_paper_spectrogram_new (const TierceRecording *recording,
                                                      const TierceProgress *progress,
                                                      GError **error);
void tierce_paper_spectrogram_free (TiercePaperSpectrogram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePaperSpectrogram, tierce_paper_spectrogram_free)

/* The frame nearest to the audio frame @position. */
gsize tierce_paper_spectrogram_find_frame (const TiercePaperSpectrogram *self, gint64 position);

/* Writes the deltas of @frame that are positive, and zero for the others. */
void tierce_paper_spectrogram_read_rise (const TiercePaperSpectrogram *self, gsize frame,
                                         float *rise);

/* paper-bells.c. Each finder returns an array of TiercePaperBell, which frees them. */

GPtrArray *tierce_paper_find_bells (const TiercePaperSpectrogram *spectrogram,
                                    const TierceProgress *progress, GError **error);
GPtrArray *tierce_paper_factorise_bells (const TiercePaperSpectrogram *spectrogram, guint n_bells,
                                         const TierceProgress *progress, GError **error);
GPtrArray *tierce_paper_measure_bells (const TiercePaperSpectrogram *spectrogram,
                                       const TierceScore *truth);

/* paper-onsets.c */

typedef struct
{
  gint64 position; /* In audio frames. */
  double probability;
} TiercePaperOnset;

/* Returns: the TiercePaperOnsets, in order. */
GArray *tierce_paper_find_onsets (const TierceRecording *recording, const TierceProgress *progress,
                                  GError **error);

/* paper-notes.c */

/* Adds the likeliest sequence of notes to @score, whose bells stand for @bells in the same order.
 * A note's strength is how well it matches, in no unit. */
gboolean tierce_paper_choose_notes (const TiercePaperSpectrogram *spectrogram,
                                    const GPtrArray *bells, const GArray *onsets,
                                    TierceBellPaperVariant variant, TierceScore *score,
                                    const TierceProgress *progress, GError **error);
