/* Up to a minute of a recording, analysed so that its strikes stand out.
 *
 * Every recording is heard at one rate, so a bin means the same in all of them. */
#pragma once

#include "core/audio/recording.h"
#include "core/base/matrix.h"
#include "core/base/progress.h"

#define TIERCE_PASSAGE_RATE 32000
#define TIERCE_PASSAGE_WINDOW 2048
#define TIERCE_PASSAGE_HOP 256
#define TIERCE_PASSAGE_BINS 1024
#define TIERCE_PASSAGE_BIN_HZ ((double) TIERCE_PASSAGE_RATE / TIERCE_PASSAGE_WINDOW)
#define TIERCE_PASSAGE_FRAME_SECONDS ((double) TIERCE_PASSAGE_HOP / TIERCE_PASSAGE_RATE)

/* A frame that has a rise has at least this many others on either side. */
#define TIERCE_PASSAGE_MARGIN 40

#define TIERCE_WEAKEST_STRIKE 0.12f /* Of the reference. */
#define TIERCE_LEAST_SUSTAIN 0.14f  /* A knock sustains less. */

typedef struct
{
  float bins[TIERCE_PASSAGE_BINS];
} TierceSpectrum;

typedef struct
{
  TierceSpan span; /* What it stands for; it hears a little more on either side. */
  guint rate;      /* The recording's. */
  gint64 origin;   /* The position in the recording of the first sample, and of frame 0's centre. */
  int n_frames;
  int end_frame;  /* From here on, frames reach past the end of the sound. */
  float *samples; /* A hop for each frame. */

  /* Frames x bins. */
  TierceMatrix *real;
  TierceMatrix *imaginary;
  TierceMatrix *residual; /* What the past does not predict, over @colour. */
  TierceMatrix *rise;     /* The root of the partials that start in each frame. */

  TierceSpectrum colour;     /* The smooth trend over frequency that has been taken out. */
  TierceSpectrum background; /* Each bin's median residual. */
  float *loudness;           /* The norm of each frame's rise. */
  float reference;           /* The loudness of a firm strike. */
  GArray *strikes;           /* int: the frames at which something may be struck. */
} TiercePassage;

TiercePassage *tierce_passage_new (const TierceRecording *recording, TierceSpan span,
                                   const TierceProgress *progress, GError **error);
void tierce_passage_free (TiercePassage *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePassage, tierce_passage_free)

/* The peaks of @curve, a value for each frame, that could be strikes. Returns: frames, as int. */
GArray *tierce_passage_find_peaks (const TiercePassage *self, const float *curve);

/* The frame with the greatest rise close to @position in the recording; -1 outside the passage. */
int tierce_passage_find_strike (const TiercePassage *self, gint64 position);

/* The position in the recording of a time in @frames. */
gint64 tierce_passage_get_position (const TiercePassage *self, double frames);

/* The highest frequency that the recording can hold. */
double tierce_passage_get_top_hz (const TiercePassage *self);

/* Adds to @sum how much the residual grows at @frame. Noise cancels over many strikes. */
void tierce_passage_add_contrast (const TiercePassage *self, int frame, TierceSpectrum *sum);

/* The level of the partials in @shape some way after a strike at @frame, over that at its start. */
float tierce_passage_measure_sustain (const TiercePassage *self, int frame,
                                      const TierceSpectrum *shape);

static inline const TierceSpectrum *
tierce_passage_rise (const TiercePassage *self, int frame)
{
  return (const TierceSpectrum *) tierce_matrix_row (self->rise, (gsize) frame);
}

float tierce_spectrum_dot (const TierceSpectrum *a, const TierceSpectrum *b);
void tierce_spectrum_add (TierceSpectrum *self, float weight, const TierceSpectrum *other);

/* Scales to a norm of 1, unless it is zero. Returns: the norm that it had. */
float tierce_spectrum_normalise (TierceSpectrum *self);
