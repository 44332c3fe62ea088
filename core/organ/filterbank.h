/* The bands in which organ sound is compared: quarter tones, but no narrower than the window
 * allows. Semitones lie on the bands' centres, so a pipe that is a little out of tune hardly shows.
 */
#pragma once

#include "core/organ/pipes.h"

#define TIERCE_N_STOP_BANDS 160
#define TIERCE_STOP_WINDOW_SECONDS 0.372

/* Power in each band, from the lowest. */
typedef struct
{
  float bands[TIERCE_N_STOP_BANDS];
} TierceSpectrum;

typedef struct
{
  double centres_hz[TIERCE_N_STOP_BANDS + 2]; /* With one beyond each end. */
  guint n_heard;                              /* The bands above these stay empty. */
} TierceFilterbank;

/* For an organ that is @cents above A440, and sound that reaches @top_hz. */
TierceFilterbank tierce_filterbank_make (double cents, double top_hz);

/* Pools the @n_bins of a Hann window, @bin_hz apart. */
void tierce_filterbank_pool (const TierceFilterbank *self, const float *power, gsize n_bins,
                             double bin_hz, TierceSpectrum *spectrum);

/* Adds what that window would make of @lines, with their frequencies times @ratio. */
void tierce_filterbank_add_lines (const TierceFilterbank *self, const TierceLine *lines,
                                  guint n_lines, double ratio, float weight,
                                  TierceSpectrum *spectrum);

/* Partials vote for the distance of an organ's pitch from the semitones of A440. */
typedef struct
{
  double cosine;
  double sine;
} TiercePitchVotes;

void tierce_pitch_votes_add (TiercePitchVotes *self, double hz, double weight);

/* The distance that is within a quarter tone of @near_cents. */
double tierce_pitch_votes_get_cents (const TiercePitchVotes *self, double near_cents);
