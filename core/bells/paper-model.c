#include "core/bells/paper-model.h"

#include <math.h>

#define SIGMA_CENTS 35.0 /* Of eq. 1. */
#define COMPRESSION 10.0 /* K in eq. 5. */
#define GAUSSIAN_REACH 4.0
/* The search tries pitches at half the spacing of the bins, and stretches up to three deviations.
 */
#define PLACES_PER_BIN 2
#define STRETCH_STEP 0.1
#define N_STRETCH_STEPS 30

typedef struct
{
  double pitch_bin;
  double stretch;
  double fit;
} Model;

const TierceClockPartial tierce_clock_partials[TIERCE_N_CLOCK_PARTIALS] = {
  { 0.0, 0.0, -21.8 },     { 1485.0, 81.0, -11.4 },  { 2433.0, 111.0, -4.8 },
  { 3145.0, 124.0, -8.6 }, { 3719.0, 123.0, -13.0 }, { 4236.0, 91.0, -17.9 },
};

double
tierce_clock_partial_cents (guint index, double stretch)
{
  return tierce_clock_partials[index].cents
         + stretch * tierce_clock_partials[index].deviation_cents;
}

static double
gaussian (double cents)
{
  return exp (-0.5 * cents * cents / (SIGMA_CENTS * SIGMA_CENTS));
}

/* The dot product of @spectrum with one Gaussian of eq. 1, at every place. */
static float *
dup_blurred (const float *spectrum, gsize n_bins, double step_cents)
{
  const gssize n_places = (gssize) n_bins * PLACES_PER_BIN;
  const gssize reach = (gssize) (GAUSSIAN_REACH * SIGMA_CENTS / step_cents * PLACES_PER_BIN);
  float *blurred = g_new0 (float, n_places);

  for (gssize offset = -reach; offset <= reach; offset++)
    {
      const float weight = (float) gaussian ((double) offset * step_cents / PLACES_PER_BIN);

      for (gsize bin = 0; bin < n_bins; bin++)
        {
          const gssize place = (gssize) bin * PLACES_PER_BIN + offset;

          if (place >= 0 && place < n_places)
            blurred[place] += weight * spectrum[bin];
        }
    }
  return blurred;
}

/* Eq. 4. A pitch and a stretch say as much as the paper's two partials. */
static Model
search (const float *spectrum, gsize n_bins, double step_cents, double pitch_bin)
{
  const gsize n_places = (n_bins - 1) * PLACES_PER_BIN + 1;
  const gsize first =
      pitch_bin < 0.0 ? 0 : MIN ((gsize) lround (pitch_bin * PLACES_PER_BIN), n_places - 1);
  const gsize end = pitch_bin < 0.0 ? n_places : first + 1;
  g_autofree float *blurred = dup_blurred (spectrum, n_bins, step_cents);
  g_autofree float *fits = g_new (float, n_places);
  Model best = { .fit = -1.0 };

  for (int step = -N_STRETCH_STEPS; step <= N_STRETCH_STEPS; step++)
    {
      memset (fits, 0, n_places * sizeof (float));
      for (guint k = 0; k < TIERCE_N_CLOCK_PARTIALS; k++)
        {
          const gsize offset = (gsize) lround (tierce_clock_partial_cents (k, step * STRETCH_STEP)
                                               / step_cents * PLACES_PER_BIN);

          for (gsize place = first; place < MIN (end + offset, n_places) - MIN (offset, n_places);
               place++)
            fits[place] += blurred[place + offset];
        }
      for (gsize place = first; place < end; place++)
        if (fits[place] > best.fit)
          best = (Model){ (double) place / PLACES_PER_BIN, step * STRETCH_STEP, fits[place] };
    }
  return best;
}

/* The peak of @spectrum that eq. 5 favours around @expected_bin, or that place if none is near. */
static double
find_partial (const float *spectrum, gsize n_bins, double step_cents, double expected_bin)
{
  const double reach = 2.0 * SIGMA_CENTS / step_cents;
  double found = expected_bin;
  double best = 0.0;

  for (gsize bin = (gsize) MAX (ceil (expected_bin - reach), 1.0);
       bin + 1 < n_bins && (double) bin <= expected_bin + reach; bin++)
    {
      const double below = spectrum[bin - 1];
      const double here = spectrum[bin];
      const double above = spectrum[bin + 1];
      const double weight = here * gaussian (((double) bin - expected_bin) * step_cents);

      if (here > below && here >= above && weight > best)
        {
          best = weight;
          found = (double) bin + 0.5 * (below - above) / (below - 2.0 * here + above);
        }
    }
  return found;
}

TiercePaperBell *
tierce_paper_bell_fit (const float *spectrum, gsize n_bins, double step_cents, double pitch_bin)
{
  const Model model = search (spectrum, n_bins, step_cents, pitch_bin);
  TiercePaperBell *self = g_malloc0 (sizeof (TiercePaperBell) + n_bins * sizeof (float));
  double expected_bins[TIERCE_N_CLOCK_PARTIALS];

  self->fit = model.fit;
  for (guint k = 0; k < TIERCE_N_CLOCK_PARTIALS; k++)
    {
      expected_bins[k] =
          model.pitch_bin + tierce_clock_partial_cents (k, model.stretch) / step_cents;
      if (expected_bins[k] <= (double) (n_bins - 1))
        self->partial_bins[self->n_partials++] =
            find_partial (spectrum, n_bins, step_cents, expected_bins[k]);
    }
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      double mask = 0.0;

      for (guint k = 0; k < TIERCE_N_CLOCK_PARTIALS; k++)
        mask += gaussian (((double) bin - expected_bins[k]) * step_cents);
      self->spectrum[bin] = (float) pow (mask * spectrum[bin], 1.0 / COMPRESSION);
    }
  return self;
}
