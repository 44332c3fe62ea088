#include "core/bells/profiles.h"

#include <math.h>

#include "core/dsp/median.h"

#define BINS TIERCE_PASSAGE_BINS
#define NOISE_BINS 49
#define LEAST_PROMINENCE 6.0f     /* In median deviations: four standard ones. */
#define LEAST_LOW_PROMINENCE 4.0f /* A fundamental is faint, and it settles the pitch. */
#define LOW_HZ 2000.0
#define LEAST_OVER_BACKGROUND 5.0f /* Steady noise raises no peak so high. */
#define RIPPLE 0.2f                /* Of the level around a peak; a click has such ripples. */
#define WEAKEST_PEAK 0.003f        /* Of the strongest. */
#define COMPRESSION 0.3f
#define ABOVE_PROFILE_WEIGHT 0.3f

/* The search runs on a grid of cents above GRID_HZ. */
#define GRID_HZ 16.0
#define STEP_CENTS 8.0
#define N_STEPS 1500
#define N_STRETCHES 12 /* On either side of none. */
#define STRETCH_PENALTY 0.06f
#define MAX_MODES 10

typedef struct
{
  double cents;         /* Above the pitch. */
  double stretch_cents; /* How far it moves in the most stretched of bells. */
  double tolerance_cents;
  float weight;
} Mode;

typedef struct
{
  double lowest_hz;
  double highest_hz;
  int anchor; /* The mode from which the pitch is read. */
  Mode modes[MAX_MODES + 1];
} Profile;

/* Clock bells are from Table 1 of Marolt and Lefeber, "It's Time for a Song: Transcribing
 * Recordings of Bell-playing Clocks". Bars lie between a tube and a thin rod. */
static const Profile profiles[] = {
  [TIERCE_PROFILE_CLOCK] = { 150.0,
                             5000.0,
                             0,
                             { { 0, 0, 27, 1.0f },
                               { 1485, 219, 45, 0.9f },
                               { 2433, 300, 35, 1.0f },
                               { 3145, 335, 45, 0.9f },
                               { 3719, 332, 55, 0.8f },
                               { 4236, 246, 58, 0.7f } } },
  [TIERCE_PROFILE_CHURCH] = { 70.0,
                              5000.0,
                              4,
                              { { -1180, 0, 85, 0.65f },
                                { -20, 0, 75, 0.75f },
                                { 305, 0, 45, 1.0f },
                                { 710, 0, 55, 0.3f },
                                { 1200, 0, 20, 0.9f },
                                { 1888, 30, 30, 0.65f },
                                { 2430, 55, 40, 0.5f },
                                { 2873, 75, 50, 0.35f },
                                { 3260, 90, 45, 0.2f },
                                { 3580, 100, 45, 0.15f } } },
  [TIERCE_PROFILE_HAND] = { 100.0,
                            5000.0,
                            0,
                            { { 0, 0, 20, 1.0f },
                              { 1200, 0, 25, 0.2f },
                              { 1875, 40, 45, 0.65f },
                              { 2512, 60, 80, 0.4f } } },
  [TIERCE_PROFILE_BAR] = { 70.0,
                           2500.0,
                           2,
                           { { -820, -35, 50, 0.3f },
                             { 328, -35, 35, 0.6f },
                             { 1200, 0, 20, 0.85f },
                             { 1890, 35, 25, 1.0f },
                             { 2458, 68, 30, 1.0f },
                             { 2935, 98, 35, 0.8f },
                             { 3345, 125, 35, 0.55f },
                             { 3705, 150, 35, 0.4f },
                             { 4025, 180, 35, 0.3f } } },
};

static const Profile harmonics = { 40.0,
                                   2500.0,
                                   0,
                                   { { 0, 0, 25, 1.0f },
                                     { 1200, 0, 25, 1.0f },
                                     { 1902, 0, 22, 0.9f },
                                     { 2400, 0, 20, 0.8f },
                                     { 2786, 0, 20, 0.7f },
                                     { 3102, 0, 20, 0.6f },
                                     { 3369, 0, 20, 0.5f },
                                     { 3600, 0, 20, 0.5f } } };

static void
insert_peak (TiercePeaks *self, double hz, float amplitude)
{
  guint place = self->count;

  self->count = MIN (self->count + 1, TIERCE_MAX_PARTIALS);
  for (; place > 0 && self->amplitude[place - 1] < amplitude; place--)
    if (place < TIERCE_MAX_PARTIALS)
      {
        self->hz[place] = self->hz[place - 1];
        self->amplitude[place] = self->amplitude[place - 1];
      }
  if (place < TIERCE_MAX_PARTIALS)
    {
      self->hz[place] = hz;
      self->amplitude[place] = amplitude;
    }
}

TiercePeaks
tierce_peaks_find (const TiercePassage *passage, const int *frames, guint n_frames,
                   const TierceSpectrum *wanted)
{
  TiercePeaks peaks = { .top_hz = tierce_passage_get_top_hz (passage) };
  TierceSpectrum contrast = { 0 };
  TierceSpectrum distance;
  float *x = contrast.bins;
  gboolean is_above_noise = FALSE;

  for (guint i = 0; i < n_frames; i++)
    tierce_passage_add_contrast (passage, frames[i], &contrast);

  g_autoptr (TierceMatrix) trend =
      tierce_running_median (&(TierceMatrix){ 1, BINS, x }, NOISE_BINS);

  for (int bin = 0; bin < BINS; bin++)
    {
      x[bin] -= trend->values[bin];
      distance.bins[bin] = fabsf (x[bin]);
    }

  g_autoptr (TierceMatrix) deviation =
      tierce_running_median (&(TierceMatrix){ 1, BINS, distance.bins }, NOISE_BINS);

  for (int bin = 2; bin < peaks.top_hz / TIERCE_PASSAGE_BIN_HZ; bin++)
    if (x[bin] > MAX (x[bin - 1], x[bin - 2]) && x[bin] >= MAX (x[bin + 1], x[bin + 2])
        && x[bin] > MAX (
               (bin * TIERCE_PASSAGE_BIN_HZ < LOW_HZ ? LEAST_LOW_PROMINENCE : LEAST_PROMINENCE)
                   * deviation->values[bin],
               RIPPLE * trend->values[bin])
        && (wanted == NULL || wanted->bins[bin] >= 0.0f))
      {
        const double offset =
            0.5 * (x[bin + 1] - x[bin - 1]) / (2.0 * x[bin] - x[bin - 1] - x[bin + 1]);

        insert_peak (&peaks, (bin + offset) * TIERCE_PASSAGE_BIN_HZ, x[bin]);
        is_above_noise |=
            x[bin] > LEAST_OVER_BACKGROUND * (float) n_frames * passage->background.bins[bin];
      }
  if (!is_above_noise)
    peaks.count = 0;
  while (peaks.count > 0 && peaks.amplitude[peaks.count - 1] < WEAKEST_PEAK * peaks.amplitude[0])
    peaks.count--;
  return peaks;
}

static double
to_cents (double hz)
{
  return 1200.0 * log2 (hz / GRID_HZ);
}

gboolean
tierce_pitches_agree (double a_hz, double b_hz)
{
  return a_hz > 0.0 && b_hz > 0.0
         && fabs (to_cents (a_hz) - to_cents (b_hz)) < TIERCE_SAME_BELL_CENTS;
}

typedef struct
{
  const Profile *profile;
  int n_modes;
  int top_step;
  float support[MAX_MODES][N_STEPS]; /* What each mode would gain at each step of the grid. */
  float energy[N_STEPS];             /* Of the peaks, for a profile that ends at each step. */
} Search;

/* Low partials are placed less exactly, since bins are all equally wide. */
static double
get_tolerance (const Mode *mode, double hz)
{
  return hypot (mode->tolerance_cents, 1200.0 * log2 (1.0 + 0.15 * TIERCE_PASSAGE_BIN_HZ / hz));
}

static Search *
search_new (const TiercePeaks *peaks, const Profile *profile)
{
  Search *self = g_new0 (Search, 1);

  self->profile = profile;
  self->top_step = (int) (to_cents (peaks->top_hz) / STEP_CENTS);
  while (profile->modes[self->n_modes].weight > 0.0f)
    self->n_modes++;
  for (guint p = 0; p < peaks->count; p++)
    {
      const float height = powf (peaks->amplitude[p] / peaks->amplitude[0], COMPRESSION);
      const double centre = to_cents (peaks->hz[p]) / STEP_CENTS;

      for (int step = 0; step < N_STEPS; step++)
        self->energy[step] += height * height * (step >= centre ? 1.0f : ABOVE_PROFILE_WEIGHT);
      for (int m = 0; m < self->n_modes; m++)
        {
          const double width = get_tolerance (&profile->modes[m], peaks->hz[p]) / STEP_CENTS;

          for (int step = MAX ((int) (centre - 2.5 * width), 0);
               step < MIN (centre + 2.5 * width, N_STEPS); step++)
            {
              const float d = (float) (fabs (step - centre) / width);

              self->support[m][step] =
                  fmaxf (self->support[m][step], height * expf (-0.5f * d * d * d));
            }
        }
    }
  return self;
}

/* The cosine between the peaks and the modes, which lie @offsets steps above @step. */
static float
search_fit (const Search *self, int step, const int *offsets)
{
  const int end = step + offsets[self->n_modes - 1] + (int) (100.0 / STEP_CENTS);
  float sum = 0.0f;
  float squares = 0.0f;

  for (int m = 0; m < self->n_modes; m++)
    {
      const float weight = self->profile->modes[m].weight;
      const int place = step + offsets[m];
      const gboolean is_audible = place < self->top_step;

      /* A mode too high to be heard costs a little, or any few peaks would fit a tiny bell. */
      sum += is_audible ? weight * self->support[m][place] : 0.0f;
      squares += weight * weight * (is_audible ? 1.0f : ABOVE_PROFILE_WEIGHT);
    }
  return sum / sqrtf (squares * self->energy[MIN (end, N_STEPS - 1)]);
}

static double
read_pitch (const TiercePeaks *peaks, const Mode *anchor, double fitted_hz)
{
  const double ratio = exp2 (anchor->cents / 1200.0);

  for (guint p = 0; p < peaks->count; p++)
    if (fabs (to_cents (peaks->hz[p]) - to_cents (fitted_hz * ratio))
        < 1.5 * get_tolerance (anchor, peaks->hz[p]))
      return peaks->hz[p] / ratio;
  return fitted_hz;
}

static TierceNaming
fit_profile (const TiercePeaks *peaks, const Profile *profile, double avoid_hz)
{
  g_autofree Search *search = search_new (peaks, profile);
  const double avoid = avoid_hz > 0.0 ? to_cents (avoid_hz) : 0.0;
  const int first = (int) (to_cents (profile->lowest_hz) / STEP_CENTS);
  const int last = (int) (to_cents (profile->highest_hz) / STEP_CENTS);
  TierceNaming best = { 0 };

  for (int stretch = -N_STRETCHES; stretch <= N_STRETCHES && peaks->count > 0; stretch++)
    {
      const float amount = (float) stretch / N_STRETCHES;
      int offsets[MAX_MODES] = { 0 };

      for (int m = 0; m < search->n_modes; m++)
        offsets[m] = (int) lround (
            (profile->modes[m].cents + amount * profile->modes[m].stretch_cents) / STEP_CENTS);
      for (int step = first; step <= last; step++)
        {
          const float fit =
              search_fit (search, step, offsets) * (1.0f - STRETCH_PENALTY * amount * amount);

          if (fit > best.fit && fabs (step * STEP_CENTS - avoid) > 1.5 * TIERCE_SAME_BELL_CENTS)
            best = (TierceNaming){ GRID_HZ * exp2 (step * STEP_CENTS / 1200.0), fit };
        }
    }
  if (best.fit > 0.0f)
    best.pitch_hz = read_pitch (peaks, &profile->modes[profile->anchor], best.pitch_hz);
  return best;
}

TierceNaming
tierce_peaks_name (const TiercePeaks *self, TierceBellProfile profile, double avoid_hz)
{
  g_return_val_if_fail (profile != TIERCE_PROFILE_AUTOMATIC, (TierceNaming){ 0 });

  return fit_profile (self, &profiles[profile], avoid_hz);
}

float
tierce_peaks_fit_harmonics (const TiercePeaks *self)
{
  return fit_profile (self, &harmonics, 0.0).fit;
}
