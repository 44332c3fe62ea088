/* When drums strike, and whether there are any. A drum raises the noise between the partials in
 * many octaves at once, which a note hardly does. */
#include "core/drums/block.h"

/* In frames: the past that an attack rises from, 70 ms; and the usual level's reach, 350 ms. */
#define PAST_FRAMES 12
#define USUAL_FRAMES 60
#define QUIETEST_NOISE 1e-4f
#define STRONG_QUANTILE 0.98
/* For each frame; the gate closes in 80 ms. */
#define GATE_DECAY 0.93f
#define GATE_LEAK 0.1f

/* Presence is judged over 4.5 s to each side. */
#define PRESENCE_FRAMES ((gsize) 776)
/* A thump is a burst over all the long window's bins from 30 to 150 Hz. */
#define THUMP_FIRST_BIN 3
#define THUMP_BINS 11
#define QUIETEST_THUMP 3e-3f
/* A click is a rise in all the octaves up to 11 kHz. Each that a low rate lacks makes it larger. */
#define CLICK_OCTAVES 5
#define MISSING_OCTAVE_GAIN 1.3
/* Their sizes in a typical song with drums. */
#define TYPICAL_THUMP 0.067
#define TYPICAL_CLICK 0.015
/* Parts of the typical evidence below which there are no drums, and above which there are. */
#define ABSENT 0.3
#define PRESENT 0.45
/* What clicks are worth as evidence where no kick thumps. */
#define LONE_CLICK_WEIGHT 0.45

static TierceMatrix *
measure_rises (const TierceBlock *self)
{
  TierceMatrix *rises = tierce_rows_quantile (self->octaves, -PAST_FRAMES, -1, 1, 0.5);

  for (gsize i = 0; i < tierce_matrix_get_size (rises); i++)
    rises->values[i] = MAX (self->octaves->values[i] - rises->values[i], 0.0f);
  return rises;
}

void
tierce_block_find_attacks (TierceBlock *self)
{
  g_autoptr (TierceMatrix) rises = measure_rises (self);
  g_autoptr (TierceMatrix) usual =
      tierce_rows_quantile (self->octaves, -USUAL_FRAMES, USUAL_FRAMES, 4, 0.5);
  float held = 0.0f;

  for (gsize i = 0; i < tierce_matrix_get_size (rises); i++)
    self->attacks->values[i / rises->n_columns] +=
        log1pf (rises->values[i] / (usual->values[i] + QUIETEST_NOISE));
  tierce_matrix_scale (
      self->attacks,
      1.0 / (tierce_entries_quantile (self->attacks, STRONG_QUANTILE) + TIERCE_TINY));
  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      held = MAX (GATE_DECAY * held, MIN (self->attacks->values[frame], 1.0f));
      self->gate->values[frame] = sqrtf (held + GATE_LEAK);
    }
}

/* Only high if all of @values are. */
static double
get_geometric_mean (const float *values, gsize count, float floor)
{
  double product = 1.0;

  for (gsize i = 0; i < count; i++)
    product *= values[i] + floor;
  return pow (product, 1.0 / (double) count) - floor;
}

/* Long frames x bins: how far the low end stands above both what came before and what follows. */
static TierceMatrix *
measure_bursts (const TierceBlock *self)
{
  g_autoptr (TierceMatrix) spectra = tierce_wave_analyse (self->long_stft, self->wave);
  g_autoptr (TierceMatrix) magnitudes = tierce_spectra_get_magnitudes (spectra);
  TierceMatrix *bursts =
      tierce_matrix_cut (magnitudes, 0, THUMP_FIRST_BIN, magnitudes->n_rows, THUMP_BINS);
  g_autoptr (TierceMatrix) before = tierce_rows_quantile (bursts, -6, -3, 1, 0.5);
  g_autoptr (TierceMatrix) after = tierce_rows_quantile (bursts, 5, 9, 1, 0.5);

  for (gsize i = 0; i < tierce_matrix_get_size (bursts); i++)
    bursts->values[i] = MAX (bursts->values[i] - MAX (before->values[i], after->values[i]), 0.0f);
  return bursts;
}

/* Sums over frames. The cubes let a few strong hits count. */
typedef struct
{
  double thump;
  double click;
  double power;
} Evidence;

static float
get_presence (double evidence)
{
  return (float) CLAMP ((evidence - ABSENT) / (PRESENT - ABSENT), 0.0, 1.0);
}

static TiercePresence
judge (const Evidence *from, const Evidence *to, double n_frames, double typical_click)
{
  const double rms = sqrt ((to->power - from->power) / n_frames) + TIERCE_TINY;
  const double thump = cbrt ((to->thump - from->thump) / n_frames) / rms / TYPICAL_THUMP;
  const double click = cbrt ((to->click - from->click) / n_frames) / rms / typical_click;
  const double of_kick = cbrt (thump * thump * click);

  return (TiercePresence){ get_presence (of_kick),
                           get_presence (MAX (of_kick, LONE_CLICK_WEIGHT * click)) };
}

static double
measure_power (const TierceBlock *self, gsize frame)
{
  const TierceBands *bands = self->split->bands;
  const float *levels = tierce_matrix_row (self->levels, frame);
  double power = 0.0;

  for (gsize band = 0; band < self->levels->n_columns; band++)
    power += levels[band] * levels[band] * tierce_bands_get_width_hz (bands, band);
  return power / tierce_bands_get_bin_hz (bands) / TIERCE_HANN_POWER;
}

TiercePresence *
tierce_block_judge_presence (const TierceBlock *self)
{
  g_autoptr (TierceMatrix) rises = measure_rises (self);
  g_autoptr (TierceMatrix) bursts = measure_bursts (self);
  const gsize n_octaves = MIN (rises->n_columns, CLICK_OCTAVES);
  const double typical_click =
      TYPICAL_CLICK * pow (MISSING_OCTAVE_GAIN, (double) (CLICK_OCTAVES - n_octaves));
  /* Where a recording is cut, every sound clicks. */
  const gsize edge = MIN ((gsize) 2 * PAST_FRAMES, self->n_frames / 8);
  g_autofree Evidence *sums = g_new0 (Evidence, self->n_frames + 1);
  TiercePresence *presence = g_new (TiercePresence, self->n_frames);

  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      const float *rise = tierce_matrix_row (rises, frame);
      const float *burst = tierce_row_near (bursts, (gint64) frame / TIERCE_LONG_FACTOR + 1);
      Evidence *sum = &sums[frame + 1];

      *sum = sums[frame];
      sum->power += measure_power (self, frame);
      if (frame < edge || frame + edge >= self->n_frames)
        continue;
      sum->thump += pow (MAX (get_geometric_mean (burst, THUMP_BINS, QUIETEST_THUMP), 0.0), 3.0);
      sum->click += pow (MAX (get_geometric_mean (rise, n_octaves, QUIETEST_NOISE), 0.0), 3.0);
    }

  const gsize length = MIN (2 * PRESENCE_FRAMES, self->n_frames);

  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      const gsize first = MIN (frame - MIN (frame, PRESENCE_FRAMES), self->n_frames - length);

      presence[frame] = judge (&sums[first], &sums[first + length], (double) length, typical_click);
    }
  return presence;
}
