#include "core/bells/measure.h"

#include <cblas.h>
#include <complex.h>
#include <math.h>

#include "core/bells/profiles.h"
#include "core/dsp/median.h"

#define HOP TIERCE_PASSAGE_HOP

/* Onsets, in samples. */
#define ORDER 32
#define HISTORY 1024
#define REACH 640
#define LEAD 300 /* The rise peaks so long before the blow. */
#define LIKELY_REACH 256.0
#define STEP_FLOOR 0.002 /* Of the energy within reach. */
#define STEP_LENGTH 96
#define LEAST_STEP 2.0 /* In energy; with less, the frame's own time is the better guess. */

/* Partials, in frames from a strike. */
#define MAX_STRIKES 24
#define CLEAR 4 /* The window no longer holds the onset. */
#define SHORTEST_RING 8
#define LONGEST_RING 125
#define SHARED_BIN 0.3f /* Another bell with so much of a partial's height disturbs it. */
#define SHORTEST_DECAY_SECONDS 0.03
#define LONGEST_DECAY_SECONDS 6.0

/* The filter that whitens @samples, by Burg's method. */
static void
fit_whitener (const float *samples, double *filter)
{
  double forward[HISTORY];
  double backward[HISTORY];

  for (int i = 0; i < HISTORY; i++)
    forward[i] = backward[i] = samples[i];
  filter[0] = 1.0;
  for (int order = 1; order <= ORDER; order++)
    {
      const int count = HISTORY - order;
      double *ahead = forward + order;
      const double energy =
          cblas_ddot (count, ahead, 1, ahead, 1) + cblas_ddot (count, backward, 1, backward, 1);
      const double reflection = -2.0 * cblas_ddot (count, ahead, 1, backward, 1) / (energy + 1e-12);

      for (int i = 0; i < count; i++)
        {
          const double old = ahead[i];

          ahead[i] += reflection * backward[i];
          backward[i] += reflection * old;
        }
      filter[order] = 0.0;
      for (int i = 0; i <= order / 2; i++)
        {
          const double low = filter[i];
          const double high = filter[order - i];

          filter[i] = low + reflection * high;
          filter[order - i] = high + reflection * low;
        }
    }
}

/* What rang before is filtered out, and the onset is where the rest steps up most. */
gint64
tierce_measure_onset (const TiercePassage *passage, int frame)
{
  const int centre = frame * HOP + LEAD;
  const int first = centre - REACH - STEP_LENGTH;
  const float *samples = passage->samples + first;
  double filter[ORDER + 1];
  double sums[2 * (REACH + STEP_LENGTH) + 1] = { 0 };
  double best_step = LEAST_STEP;
  int best = centre;

  fit_whitener (samples - HISTORY, filter);
  for (int i = 0; i < 2 * (REACH + STEP_LENGTH); i++)
    {
      double error = 0.0;

      for (int k = 0; k <= ORDER; k++)
        error += filter[k] * samples[i - k];
      sums[i + 1] = sums[i] + error * error;
    }

  /* Out of silence, the faintest sound would otherwise be the greatest step. */
  const double floor = STEP_FLOOR * sums[G_N_ELEMENTS (sums) - 1] + 1e-30;

  for (int i = STEP_LENGTH; i < 2 * REACH + STEP_LENGTH; i++)
    {
      const double distance = (first + i - centre) / LIKELY_REACH;
      const double step = (sums[i + STEP_LENGTH] - sums[i])
                          / (sums[i] - sums[i - STEP_LENGTH] + floor)
                          * exp (-0.5 * distance * distance);

      if (step > best_step)
        {
          best_step = step;
          best = first + i;
        }
    }
  return tierce_passage_get_position (passage, (double) best / HOP);
}

float
tierce_measure_force (const TiercePassage *passage, const TierceTemplate *template, float level)
{
  float sum = 0.0f;

  for (int bin = 0; bin < TIERCE_PASSAGE_BINS; bin++)
    sum += template->shape.bins[bin] * template->shape.bins[bin] * passage->colour.bins[bin];
  return level * level * sum;
}

static double complex
get_value (const TiercePassage *passage, int frame, int bin)
{
  return tierce_matrix_row (passage->real, frame)[bin]
         + I * tierce_matrix_row (passage->imaginary, frame)[bin];
}

/* The last frame after a strike at @frame in which no later blow disturbs the bin. */
static int
find_ring_end (const TiercePassage *passage, const GArray *templates, const GArray *blows,
               const TierceBlow *blow, int bin)
{
  const float height = tierce_template (templates, blow->bell)->shape.bins[bin];
  int end = MIN (blow->frame + LONGEST_RING, passage->end_frame);

  for (guint i = 0; i < blows->len; i++)
    {
      const TierceBlow *other = tierce_blow (blows, i);

      if (other->frame > blow->frame
          && tierce_template (templates, other->bell)->shape.bins[bin] >= SHARED_BIN * height)
        end = MIN (end, other->frame - CLEAR);
    }
  return MAX (end, blow->frame + CLEAR + SHORTEST_RING);
}

/* One strike's partial near @hz. The decay is the slope of its level, weighted towards the loud
 * frames so that neither beats nor noise flatten it. */
static TiercePartial
measure_ring (const TiercePassage *passage, int frame, int end, double hz)
{
  const int bin = (int) lround (hz / TIERCE_PASSAGE_BIN_HZ);
  const double turn = 2.0 * G_PI * TIERCE_PASSAGE_FRAME_SECONDS;
  double complex advance = 0.0;
  double w = 1e-30, wx = 0.0, wy = 0.0, wxx = 0.0, wxy = 0.0;

  for (int t = frame + CLEAR; t < end; t++)
    {
      const double complex value = get_value (passage, t, bin);
      const double size = sqrt (creal (value * conj (value))) + 1e-12;
      const double x = (t - frame) * TIERCE_PASSAGE_FRAME_SECONDS;
      const double y = log (size);

      advance += get_value (passage, t + 1, bin) * conj (value);
      w += size;
      wx += size * x;
      wy += size * y;
      wxx += size * x * x;
      wxy += size * x * y;
    }

  const double slope = (w * wxy - wx * wy) / MAX (w * wxx - wx * wx, 1e-60);
  const double decay =
      1.0 / CLAMP (-slope, 1.0 / LONGEST_DECAY_SECONDS, 1.0 / SHORTEST_DECAY_SECONDS);
  const double shift_hz = carg (advance * cexp (-I * turn * hz)) / turn;

  hz += CLAMP (shift_hz, -TIERCE_PASSAGE_BIN_HZ, TIERCE_PASSAGE_BIN_HZ);

  /* What was still ringing is taken off, and the loss between two bins and to the decay put back.
   */
  const double fall = exp (-CLEAR * TIERCE_PASSAGE_FRAME_SECONDS / decay);
  const double complex old =
      get_value (passage, frame - CLEAR, bin) * cexp (I * turn * hz * 2 * CLEAR) * fall * fall;
  const double off = MIN (fabs (hz / TIERCE_PASSAGE_BIN_HZ - bin), 0.6);
  const double amplitude =
      cabs (get_value (passage, frame + CLEAR, bin) - old) / fall / (1.0 - 0.6 * off * off);

  return (TiercePartial){ hz, (float) amplitude, (float) decay };
}

static TiercePartial
measure_partial (const TiercePassage *passage, const GArray *templates, const GArray *blows,
                 const TierceBlow **own, guint count, double hz)
{
  float frequencies[MAX_STRIKES];
  float amplitudes[MAX_STRIKES];
  float decays[MAX_STRIKES];

  for (guint i = 0; i < count; i++)
    {
      const int end = find_ring_end (passage, templates, blows, own[i],
                                     (int) lround (hz / TIERCE_PASSAGE_BIN_HZ));
      const TiercePartial ring = measure_ring (passage, own[i]->frame, end, hz);

      frequencies[i] = (float) ring.hz;
      amplitudes[i] = ring.amplitude;
      decays[i] = ring.decay_seconds;
    }
  return (TiercePartial){ tierce_median (frequencies, count), tierce_median (amplitudes, count),
                          tierce_median (decays, count) };
}

static int
compare_partials (const void *a, const void *b)
{
  const double first = ((const TiercePartial *) a)->hz;
  const double second = ((const TiercePartial *) b)->hz;

  return (first > second) - (first < second);
}

float
tierce_measure_partials (const TiercePassage *passage, const GArray *templates, const GArray *blows,
                         guint index, TierceBell *bell)
{
  const TierceTemplate *template = tierce_template (templates, index);
  const TierceBlow *own[MAX_STRIKES];
  int frames[MAX_STRIKES];
  float levels[MAX_STRIKES];
  guint count = 0;

  for (guint i = 0; i < blows->len && count < MAX_STRIKES; i++)
    if (tierce_blow (blows, i)->bell == index)
      {
        own[count] = tierce_blow (blows, i);
        frames[count] = own[count]->frame;
        levels[count] = own[count]->level;
        count++;
      }

  const TiercePeaks peaks = tierce_peaks_find (passage, frames, count, NULL);

  bell->n_partials = peaks.count;
  for (guint p = 0; p < peaks.count; p++)
    bell->partials[p] = measure_partial (passage, templates, blows, own, count, peaks.hz[p]);
  qsort (bell->partials, bell->n_partials, sizeof (TiercePartial), compare_partials);
  return tierce_measure_force (passage, template, tierce_median (levels, count));
}
