#include "core/bells/candidates.h"

#include <math.h>

#include "core/bells/clusters.h"
#include "core/dsp/median.h"

#define BINS TIERCE_PASSAGE_BINS
#define TIGHT_COSINE 0.7f  /* Parts two bells that share partials. */
#define LOOSE_COSINE 0.52f /* Gathers the uneven strikes of one. */
#define LEAST_LEVEL 0.22f
#define MAX_CANDIDATES 100
#define LEAST_OWN_SHARE 0.4f
#define SHADOW_FRAMES 35
#define OWN_FRAMES 5 /* Before a strike, in which it is already rising. */

typedef struct
{
  const TiercePassage *passage;
  const GArray *templates;
  const TierceMatrix *activations;
  float *loudness; /* Of what is unexplained, in each frame. */
} Source;

static void
read_source (const Source *self, int frame, TierceSpectrum *spectrum)
{
  if (self->activations == NULL)
    {
      *spectrum = *tierce_passage_rise (self->passage, frame);
      return;
    }
  tierce_templates_subtract (self->templates, self->passage, self->activations, frame, spectrum);
  for (int bin = 0; bin < BINS; bin++)
    spectrum->bins[bin] = MAX (spectrum->bins[bin], 0.0f);
}

/* An echo follows a louder sound with the same partials, and a rattle any louder sound. */
static float
measure_prominence (const Source *self, int frame, const TierceSpectrum *shape)
{
  const float level = self->loudness[frame];
  float loudest = level;
  float alike = 0.0f;

  for (int t = frame - SHADOW_FRAMES; t < frame - OWN_FRAMES; t++)
    {
      loudest = fmaxf (loudest, self->passage->loudness[t]);
      alike = fmaxf (alike, tierce_spectrum_dot (shape, tierce_passage_rise (self->passage, t)));
    }
  return 0.5f * (level / loudest + 1.0f - MIN (alike / level, 1.0f));
}

/* Negative in the bins that belong more to the known bells than to the candidate. */
static TierceSpectrum
find_own_bins (const Source *self, const int *frames, guint count)
{
  TierceSpectrum balance = { 0 };

  for (guint i = 0; i < count; i++)
    {
      TierceSpectrum rest;

      read_source (self, frames[i], &rest);
      tierce_spectrum_add (&balance, 1.0f / LEAST_OWN_SHARE, &rest);
      tierce_spectrum_add (&balance, -1.0f, tierce_passage_rise (self->passage, frames[i]));
    }
  return balance;
}

/* Fills in @self, whose shape is known. Returns: FALSE if it is too weak or too short for a bell.
 */
static gboolean
describe (TierceCandidate *self, const Source *source, const int *frames, guint count)
{
  const TiercePassage *passage = source->passage;
  g_autofree float *values = g_new (float, count);

  self->n_strikes = count;
  for (guint i = 0; i < count; i++)
    {
      values[i] = source->loudness[frames[i]] / passage->reference;
      self->weight += values[i] * values[i];
    }
  self->level = tierce_median (values, count);
  if (self->level < LEAST_LEVEL)
    return FALSE;
  for (guint i = 0; i < count; i++)
    values[i] = tierce_passage_measure_sustain (passage, frames[i], &self->shape);
  if (tierce_median (values, count) < TIERCE_LEAST_SUSTAIN)
    return FALSE;
  for (guint i = 0; i < count; i++)
    values[i] = measure_prominence (source, frames[i], &self->shape);
  self->prominence = tierce_median (values, count);

  const TierceSpectrum own_bins = find_own_bins (source, frames, count);

  self->peaks = tierce_peaks_find (passage, frames, count, &own_bins);
  return self->peaks.count > 1;
}

static int
compare_weights (gconstpointer a, gconstpointer b)
{
  const float first = ((const TierceCandidate *) a)->weight;
  const float second = ((const TierceCandidate *) b)->weight;

  return (first < second) - (first > second);
}

/* Appends the groups of @strikes, whose unit spectra are @rows, heaviest first. */
static void
gather (const Source *source, const GArray *strikes, const TierceMatrix *rows, gboolean is_loose,
        GArray *candidates)
{
  const TierceSpectrum *spectra = (const TierceSpectrum *) rows->values;
  g_autofree int *frames = g_new (int, strikes->len);
  g_autofree guint *groups = tierce_cluster (rows, is_loose ? LOOSE_COSINE : TIGHT_COSINE);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (TierceCandidate));

  for (guint first = 0; first < strikes->len; first++)
    {
      TierceCandidate candidate = { .is_loose = is_loose };
      guint count = 0;

      for (guint i = first; i < strikes->len; i++)
        if (groups[i] == first)
          {
            frames[count] = g_array_index (strikes, int, i);
            tierce_spectrum_add (&candidate.shape, source->loudness[frames[count++]], &spectra[i]);
          }
      tierce_spectrum_normalise (&candidate.shape);
      /* A strike that is alone in a loose group is alone in a tight one too. */
      if (count > (is_loose ? 1 : 0) && describe (&candidate, source, frames, count))
        g_array_append_val (found, candidate);
    }
  g_array_sort (found, compare_weights);
  g_array_append_vals (candidates, found->data, MIN (found->len, MAX_CANDIDATES));
}

GArray *
tierce_candidates_find (const TiercePassage *passage, const GArray *templates,
                        const TierceMatrix *activations)
{
  g_autofree float *loudness = g_new0 (float, passage->n_frames);
  const Source source = { passage, templates, activations, loudness };

  for (int t = 0; t < passage->end_frame; t++)
    {
      TierceSpectrum spectrum;

      read_source (&source, t, &spectrum);
      loudness[t] = sqrtf (tierce_spectrum_dot (&spectrum, &spectrum));
    }

  g_autoptr (GArray) strikes = tierce_passage_find_peaks (passage, loudness);

  g_autoptr (TierceMatrix) rows = tierce_matrix_new (strikes->len, BINS);
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (TierceCandidate));

  for (guint i = 0; i < strikes->len; i++)
    {
      TierceSpectrum *spectrum = (TierceSpectrum *) tierce_matrix_row (rows, i);

      read_source (&source, g_array_index (strikes, int, i), spectrum);
      tierce_spectrum_normalise (spectrum);
    }
  gather (&source, strikes, rows, FALSE, candidates);
  gather (&source, strikes, rows, TRUE, candidates);
  return candidates;
}
