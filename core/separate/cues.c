/* Naive Bayes by expectation-maximisation, with the given shares as each point's prior. */
#include "core/separate/cues.h"

#include <float.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/separate/placement.h"

#define N_ITERATIONS 5
#define FRAMES_PER_BLOCK 512

/* A cue is two numbers, and its histogram has a cell for each pair of steps. */
#define N_STEPS 8
#define N_FINE_STEPS 15
#define N_CELLS ((gsize) N_FINE_STEPS * N_STEPS)
/* What a cell lends to each of its neighbours. */
#define CELL_BLUR 0.25f
/* No one cue can rule a source out. */
#define MIN_LIKELIHOOD 0.02f

/* Zones are half octaves of frequency plus this, so that the bass has few of them. */
#define ZONE_OFFSET_HZ 100.0
#define MAX_ZONES 24
#define ZONE_REACH 3

#define NEAR_FRAMES 2
#define FAR_FRAMES 4
#define PEAK_BANDS 6
/* 90 dB below the recording. */
#define SILENCE 1e-9f

typedef enum
{
  CUE_SLOPE,
  CUE_RELIEF,
  CUE_PLACE,
  N_CUES,
} Cue;

/* Levels are taken in the frame itself, and so many frames away. */
static const int shifts[] = { 0, -NEAR_FRAMES, NEAR_FRAMES, -FAR_FRAMES, FAR_FRAMES };

typedef struct
{
  const TierceExcerpt *excerpt;
  TierceMatrix *shares;
  guint n_cues;
  guint8 *cells; /* For each point, that of each cue. */
  float *trusts;
  gsize n_zones;
  gsize first_bands[MAX_ZONES + 1];
  /* A row for each zone, with a value for each cue, cell and source. */
  TierceMatrix *counts;
  TierceMatrix *likelihoods;
  gboolean is_last;
} Cues;

static void
cues_clear (Cues *self)
{
  g_clear_pointer (&self->counts, tierce_matrix_unref);
  g_clear_pointer (&self->likelihoods, tierce_matrix_unref);
  g_free (self->cells);
  g_free (self->trusts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cues, cues_clear)

static void
take_logarithms (gsize row, gpointer user_data)
{
  const TierceMatrix *power = user_data;
  float *values = tierce_matrix_row (power, row);

  for (gsize band = 0; band < power->n_columns; band++)
    values[band] = logf (values[band] + SILENCE);
}

/* The log power @shift frames after each of @frames, going round at the recording's ends. */
static TierceMatrix *
measure_levels (const TierceSpectrogram *spectrogram, const gsize *frames, gsize n_frames,
                int shift)
{
  const gint64 length = (gint64) tierce_spectrogram_get_n_frames (spectrogram);
  g_autofree gsize *shifted = g_new (gsize, n_frames);

  for (gsize row = 0; row < n_frames; row++)
    shifted[row] = (gsize) (((gint64) frames[row] + shift + FAR_FRAMES * length) % length);

  TierceMatrix *levels = tierce_spectrogram_compute (spectrogram, shifted, n_frames);

  tierce_parallel_for (levels->n_rows, take_logarithms, levels);
  return levels;
}

static guint8
find_step (float value, float low, float high, int n_steps)
{
  const float step = (value - low) / (high - low) * (float) n_steps;

  return (guint8) CLAMP (step, 0.0f, (float) n_steps - 1.0f);
}

/* The cell of a place: its balance, and the angle between the channels, finest near 0. */
static guint8
find_place_cell (float balance, float correlation)
{
  const float cosine = correlation / sqrtf (MAX (1.0f - balance * balance, FLT_EPSILON));

  return find_step (balance, -1.0f, 1.0f, N_FINE_STEPS) * N_STEPS
         + find_step (sqrtf (sqrtf (MAX (1.0f - cosine, 0.0f))), 0.0f, 1.2f, N_STEPS);
}

/* What is measured in some of the excerpt's rows. */
typedef struct
{
  const Cues *cues;
  gsize first;
  TierceMatrix *levels[G_N_ELEMENTS (shifts)];
  TierceMatrix *places;
} Block;

static void
classify_frame (gsize index, gpointer user_data)
{
  const Block *block = user_data;
  const Cues *self = block->cues;
  const gsize row = block->first + index;
  const gsize n_bands = self->shares->n_columns;
  const float *levels[G_N_ELEMENTS (shifts)];

  for (gsize i = 0; i < G_N_ELEMENTS (shifts); i++)
    levels[i] = tierce_matrix_row (block->levels[i], index);
  for (gsize band = 0; band < n_bands; band++)
    {
      const gsize first = band - MIN (band, PEAK_BANDS);
      const gsize end = MIN (band + PEAK_BANDS + 1, n_bands);
      const float level = levels[0][band];
      guint8 *cells = self->cells + (row * n_bands + band) * N_CUES;
      float around = 0.0f;

      for (gsize other = first; other < end; other++)
        around += levels[0][other];
      around /= (float) (end - first);
      cells[CUE_SLOPE] = find_step (level - levels[1][band], -4.0f, 4.0f, N_STEPS) * N_STEPS
                         + find_step (level - levels[2][band], -4.0f, 4.0f, N_STEPS);
      cells[CUE_RELIEF] =
          find_step (level - 0.5f * (levels[3][band] + levels[4][band]), -3.0f, 5.0f, N_STEPS)
              * N_STEPS
          + find_step (level - around, -2.0f, 4.0f, N_STEPS);
      if (block->places != NULL)
        cells[CUE_PLACE] =
            find_place_cell (tierce_matrix_row (block->places, index)[band],
                             tierce_matrix_row (block->places, index)[n_bands + band]);
    }
  self->trusts[row] = tierce_excerpt_get_trust (self->excerpt, row);
}

static void
classify_block (const Cues *self, gsize first, gsize n_frames)
{
  const TierceSpectrogram *spectrogram = self->excerpt->spectrogram;
  const gsize *frames = self->excerpt->frames + first;
  g_autoptr (TierceMatrix) places =
      self->n_cues > CUE_PLACE ? tierce_places_measure (spectrogram, frames, n_frames) : NULL;
  Block block = { self, first, .places = places };

  for (gsize i = 0; i < G_N_ELEMENTS (shifts); i++)
    block.levels[i] = measure_levels (spectrogram, frames, n_frames, shifts[i]);
  tierce_parallel_for (n_frames, classify_frame, &block);
  for (gsize i = 0; i < G_N_ELEMENTS (shifts); i++)
    tierce_matrix_unref (block.levels[i]);
}

static void
find_zones (Cues *self)
{
  const TierceBands *bands = self->excerpt->bands;

  for (gsize band = 0; band < tierce_bands_get_count (bands) && self->n_zones < MAX_ZONES; band++)
    if (2.0 * log2 (1.0 + tierce_bands_get_centre_hz (bands, band) / ZONE_OFFSET_HZ)
        >= (double) self->n_zones)
      self->first_bands[self->n_zones++] = band;
  self->first_bands[self->n_zones] = tierce_bands_get_count (bands);
}

/* Weighs every point of a zone by the likelihoods. The results are counted, or at last kept. */
static void
weigh_zone (gsize zone, gpointer user_data)
{
  const Cues *self = user_data;
  const gsize n_sources = self->excerpt->n_sources;
  const gsize n_bands = self->shares->n_columns;
  const float *likelihoods = tierce_matrix_row (self->likelihoods, zone);
  float *counts = tierce_matrix_row (self->counts, zone);

  memset (counts, 0, self->counts->n_columns * sizeof (float));
  for (gsize row = 0; row < self->excerpt->n_frames; row++)
    for (gsize band = self->first_bands[zone]; band < self->first_bands[zone + 1]; band++)
      {
        const guint8 *cells = self->cells + (row * n_bands + band) * N_CUES;
        float *shares = tierce_matrix_row (self->shares, row * n_sources) + band;
        float weighed[TIERCE_MAX_SOURCES];
        float before = 0.0f;
        float after = FLT_MIN;

        for (gsize source = 0; source < n_sources; source++)
          {
            weighed[source] = shares[source * n_bands];
            before += weighed[source];
            for (gsize cue = 0; cue < self->n_cues; cue++)
              weighed[source] *= likelihoods[(cue * N_CELLS + cells[cue]) * n_sources + source];
            after += weighed[source];
          }

        const float weight =
            self->trusts[row] * sqrtf (tierce_matrix_row (self->excerpt->power, row)[band]);

        for (gsize source = 0; source < n_sources; source++)
          {
            const float share = weighed[source] / after * before;

            if (self->is_last)
              shares[source * n_bands] = share;
            for (gsize cue = 0; cue < self->n_cues; cue++)
              counts[(cue * N_CELLS + cells[cue]) * n_sources + source] += weight * share;
          }
      }
}

/* Adds @weight times one histogram, blurred, to another. Their cells lie @stride apart. */
static void
add_blurred (const float *counts, gsize stride, float weight, float *sums)
{
  for (gsize cell = 0; cell < N_CELLS; cell++)
    {
      const gsize step = cell % N_STEPS;
      const gsize neighbours[] = { step > 0 ? cell - 1 : cell, step + 1 < N_STEPS ? cell + 1 : cell,
                                   cell >= N_STEPS ? cell - N_STEPS : cell,
                                   cell + N_STEPS < N_CELLS ? cell + N_STEPS : cell };

      sums[cell * stride] += weight * counts[cell * stride];
      for (gsize i = 0; i < G_N_ELEMENTS (neighbours); i++)
        sums[cell * stride] += weight * CELL_BLUR * counts[neighbours[i] * stride];
    }
}

/* Turns one cue's @counts into how much likelier each cell is for a source than for the mix. */
static void
compare_with_mix (float *counts, gsize n_sources)
{
  float totals[TIERCE_MAX_SOURCES] = { 0 };
  float total = FLT_MIN;

  for (gsize i = 0; i < N_CELLS * n_sources; i++)
    {
      totals[i % n_sources] += counts[i];
      total += counts[i];
    }
  for (float *cell = counts; cell < counts + N_CELLS * n_sources; cell += n_sources)
    {
      float in_mix = FLT_EPSILON * FLT_EPSILON;

      for (gsize source = 0; source < n_sources; source++)
        in_mix += cell[source] / total;
      for (gsize source = 0; source < n_sources; source++)
        cell[source] = cell[source] / (totals[source] + FLT_MIN) / in_mix + MIN_LIKELIHOOD;
    }
}

static void
learn_zone (gsize zone, gpointer user_data)
{
  const Cues *self = user_data;
  const gsize n_sources = self->excerpt->n_sources;

  for (gsize first = 0; first < self->counts->n_columns; first += N_CELLS * n_sources)
    {
      float *likelihoods = tierce_matrix_row (self->likelihoods, zone) + first;

      memset (likelihoods, 0, N_CELLS * n_sources * sizeof (float));
      for (gsize other = zone - MIN (zone, ZONE_REACH);
           other < MIN (zone + ZONE_REACH + 1, self->n_zones); other++)
        {
          const float distance = (float) other - (float) zone;

          for (gsize source = 0; source < n_sources; source++)
            add_blurred (tierce_matrix_row (self->counts, other) + first + source, n_sources,
                         expf (-0.5f * distance * distance), likelihoods + source);
        }
      compare_with_mix (likelihoods, n_sources);
    }
}

gboolean
tierce_cues_improve_shares (const TierceExcerpt *excerpt, TierceMatrix *shares,
                            const TierceProgress *progress, GError **error)
{
  const TierceProgress learning = tierce_progress_slice (progress, 0.5, 1.0);
  g_auto (Cues) self = { excerpt, shares };

  if (excerpt->spectrogram == NULL)
    return TRUE;

  self.n_cues = tierce_places_exist (excerpt->spectrogram) ? N_CUES : CUE_PLACE;
  self.cells = g_new (guint8, tierce_matrix_get_size (excerpt->power) * N_CUES);
  self.trusts = g_new (float, excerpt->n_frames);
  for (gsize first = 0; first < excerpt->n_frames; first += FRAMES_PER_BLOCK)
    {
      if (!tierce_progress_step (progress, 0.5 * (double) first / (double) excerpt->n_frames,
                                 error))
        return FALSE;
      classify_block (&self, first, MIN (excerpt->n_frames - first, FRAMES_PER_BLOCK));
    }

  find_zones (&self);
  self.counts = tierce_matrix_new (self.n_zones, self.n_cues * N_CELLS * excerpt->n_sources);
  self.likelihoods = tierce_matrix_copy (self.counts);
  /* With nothing counted yet, the first round finds all cells alike. */
  for (guint i = 0; i <= N_ITERATIONS; i++)
    {
      if (!tierce_progress_step (&learning, i / (N_ITERATIONS + 1.0), error))
        return FALSE;
      self.is_last = i == N_ITERATIONS;
      tierce_parallel_for (self.n_zones, learn_zone, &self);
      tierce_parallel_for (self.n_zones, weigh_zone, &self);
    }
  return TRUE;
}
