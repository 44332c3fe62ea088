/* An attack is heard by comparing the peaks after a moment with those before it. What only goes on
 * or dies away, as the last note's echo and the mains' hum do, then counts for nothing. */
#include "core/audio/mono.h"
#include "core/base/pitch.h"
#include "core/dsp/constant-q.h"
#include "core/dsp/median.h"
#include "core/organ/scale-private.h"

#define STEP_CENTS (100.0 / 6.0)
#define WINDOW_SECONDS 0.37
#define LOWEST_HZ 15.0
#define HIGHEST_HZ 16000.0
#define ENOUGH_HZ 10000.0 /* No partial above this is needed, unless it is a fundamental. */
#define N_HARMONICS 8.0
#define PASSBAND 0.45 /* Of the rate. */

#define BLOCK_FRAMES 4 /* Magnitudes are averaged over so many. */
#define N_BLOCKS_BEFORE 3
#define PEAK_FRAMES 5 /* An attack is the strongest within so many, either way. */
#define FRAMES_PER_STEP 256

#define NOISE_QUANTILE 0.2
#define NOISE_SAMPLES 400
#define LEAD_FRAMES 20

/* What a new peak must exceed, as factors on magnitudes. */
#define OVER_NOISE 2.5
#define OVER_NOISE_IN_BASS 3.0 /* More, since a long window leaves little to average. */
#define OVER_VALLEY 1.5f
#define OVER_OLD_PEAK 1.4f
#define OVER_OLD_SKIRT 0.35f /* Low notes a semitone apart share their bins. */
#define OVER_LOUDEST 0.01f
#define MIN_RISE_DB 4.0f
#define BRIEF_TRUST 0.4f

#define VALLEY_BINS 9
#define VALLEY_HZ 7.0

typedef struct
{
  gint64 delay; /* In frames: how far this bin's window spreads a change. */
  gsize reach;  /* In bins: how far off the valleys beside a peak may be. */
  float noise;
  float threshold;
} Bin;

typedef struct
{
  const TierceConstantQ *transform;
  gsize n_bins;
  const TierceMatrix *blocks;
  Bin *bins;
  float *after;
  float *before;
  float *later;
} Detector;

double
tierce_stop_get_interval (const TierceStop *stop)
{
  return stop->feet > 0.0 ? 12.0 * log2 (8.0 / stop->feet) : 0.0;
}

static double
choose_high_hz (const TierceStop *stop)
{
  const double top_hz = tierce_key_to_hz (stop->last_key + tierce_stop_get_interval (stop));
  const double wanted_hz = stop->feet > 0.0 ? MIN (N_HARMONICS * top_hz, ENOUGH_HZ) : ENOUGH_HZ;

  return CLAMP (MAX (wanted_hz, 1.2 * top_hz), ENOUGH_HZ / 4.0, HIGHEST_HZ);
}

static TierceRecording *
make_mono (const TierceRecording *scale, guint rate, const TierceProgress *progress, GError **error)
{
  const gsize n_samples = (gsize) (tierce_recording_get_seconds (scale) * rate) + 1;
  g_autofree float *samples =
      tierce_recording_dup_mono (scale, 0, rate, n_samples, progress, error);
  g_autoptr (TierceRecording) mono = tierce_recording_new (rate, 1);

  if (samples == NULL || !tierce_recording_append (mono, samples, n_samples, error))
    return NULL;
  return g_steal_pointer (&mono);
}

static TierceMatrix *
average_blocks (const TierceMatrix *magnitudes)
{
  TierceMatrix *blocks = tierce_matrix_new (magnitudes->n_rows, magnitudes->n_columns);

  for (gsize frame = 0; frame < magnitudes->n_rows; frame++)
    for (gsize other = frame; other < MIN (frame + BLOCK_FRAMES, magnitudes->n_rows); other++)
      {
        const float *row = tierce_matrix_row (magnitudes, other);
        float *block = tierce_matrix_row (blocks, frame);

        for (gsize bin = 0; bin < magnitudes->n_columns; bin++)
          block[bin] += row[bin] / BLOCK_FRAMES;
      }
  return blocks;
}

/* Of the first @n_frames. Digital silence, as from a microphone that is still starting, says
 * nothing of the room. */
static float
measure_quantile (const TierceMatrix *blocks, gsize bin, gsize n_frames, double fraction)
{
  float values[NOISE_SAMPLES];
  gsize count = 0;

  for (gsize frame = 0; frame < MIN (n_frames, blocks->n_rows);
       frame += n_frames / NOISE_SAMPLES + 1)
    if (tierce_matrix_row (blocks, frame)[bin] > 0.0f)
      values[count++] = tierce_matrix_row (blocks, frame)[bin];
  return tierce_quantile (values, count, fraction);
}

/* The first few notes of a low stop fill the same bins nearly all the time, so the lead-in is asked
 * too. */
static float
measure_noise (const TierceMatrix *blocks, gsize bin)
{
  const float usual = measure_quantile (blocks, bin, blocks->n_rows, NOISE_QUANTILE);
  const float lead = measure_quantile (blocks, bin, LEAD_FRAMES, 1.0);

  return lead > 0.0f ? MIN (usual, lead) : usual;
}

static Bin *
describe_bins (const TierceConstantQ *transform, const TierceMatrix *blocks)
{
  const double relative_step = exp2 (STEP_CENTS / 1200.0) - 1.0;
  Bin *bins = g_new (Bin, blocks->n_columns);

  for (gsize bin = 0; bin < blocks->n_columns; bin++)
    {
      const double step_hz = relative_step * tierce_constant_q_get_hz (transform, (double) bin);
      const double seconds = MIN (1.0 / step_hz, WINDOW_SECONDS);
      const float noise = measure_noise (blocks, bin);

      bins[bin] = (Bin){
        .delay = 1 + (gint64) (seconds / 3.0 / TIERCE_SCALE_HOP_SECONDS),
        .reach = MAX (VALLEY_BINS, (gsize) (VALLEY_HZ / step_hz)),
        .noise = noise,
        .threshold = noise * (float) (OVER_NOISE + OVER_NOISE_IN_BASS * seconds / WINDOW_SECONDS),
      };
    }
  return bins;
}

static float
get_block (const Detector *self, gint64 frame, gsize bin)
{
  if (frame < 0)
    return self->bins[bin].noise;
  return (gsize) frame < self->blocks->n_rows ? tierce_matrix_row (self->blocks, frame)[bin] : 0.0f;
}

/* What lasts through two blocks. */
static float
get_lasting (const Detector *self, gint64 frame, gsize bin)
{
  const float first = get_block (self, frame, bin);
  const float second = get_block (self, frame + BLOCK_FRAMES, bin);

  return MIN (first, second);
}

/* Sets the three spectra about @frame. Returns: the largest magnitude after it. */
static float
look_around (Detector *self, gint64 frame)
{
  float loudest = 0.0f;

  for (gsize bin = 0; bin < self->n_bins; bin++)
    {
      const gint64 delay = self->bins[bin].delay;

      self->after[bin] = get_lasting (self, frame + delay, bin);
      self->later[bin] = get_lasting (self, frame + delay + (gint64) 2 * BLOCK_FRAMES, bin);
      loudest = MAX (loudest, self->after[bin]);
      self->before[bin] = 0.0f;
      for (gint64 i = 1; i <= N_BLOCKS_BEFORE; i++)
        {
          const float earlier = get_block (self, frame - delay - i * BLOCK_FRAMES, bin);

          self->before[bin] = MAX (self->before[bin], earlier);
        }
    }
  return loudest;
}

static gboolean
is_peak (const float *spectrum, gsize bin)
{
  return spectrum[bin] > spectrum[bin - 1] && spectrum[bin] >= spectrum[bin + 1];
}

static float
get_valley (const Detector *self, gsize bin)
{
  const gsize reach = self->bins[bin].reach;
  float below = self->after[bin];
  float above = self->after[bin];

  for (gsize i = 1; i <= reach; i++)
    {
      below = MIN (below, self->after[bin - MIN (i, bin)]);
      above = MIN (above, self->after[MIN (bin + i, self->n_bins - 1)]);
    }
  return MAX (below, above);
}

static float
get_old (const Detector *self, gsize bin)
{
  float old = OVER_OLD_SKIRT * self->before[bin];

  for (gsize near = bin - TIERCE_PEAK_BINS; near <= bin + TIERCE_PEAK_BINS; near++)
    if (is_peak (self->before, near))
      old = MAX (old, OVER_OLD_PEAK * self->before[near]);
  return old;
}

/* A knock, or a waver in a pipe that sounds already, is soon over. So is a very short note. */
static float
get_trust (const Detector *self, gsize bin)
{
  const gsize reach = self->bins[bin].reach > VALLEY_BINS ? 2 : 1;
  float later = 0.0f;

  for (gsize near = bin - reach; near <= bin + reach; near++)
    if (is_peak (self->later, near))
      later = MAX (later, self->later[near]);
  return MIN (BRIEF_TRUST + later / self->after[bin], 1.0f);
}

static double
locate_peak (const Detector *self, gsize bin)
{
  const double left = self->after[bin - 1];
  const double right = self->after[bin + 1];
  const double offset = 0.5 * (left - right) / (left - 2.0 * self->after[bin] + right);

  return tierce_hz_to_key (tierce_constant_q_get_hz (self->transform, (double) bin + offset));
}

/* Keeps the partials in order of weight, and drops the lightest. */
static void
add_partial (TierceAttack *attack, TierceAttackPartial partial)
{
  guint at = attack->n_partials;

  for (; at > 0 && attack->partials[at - 1].weight < partial.weight; at--)
    if (at < TIERCE_ATTACK_MAX_PARTIALS)
      attack->partials[at] = attack->partials[at - 1];
  if (at < TIERCE_ATTACK_MAX_PARTIALS)
    attack->partials[at] = partial;
  attack->n_partials = MIN (attack->n_partials + 1, TIERCE_ATTACK_MAX_PARTIALS);
}

/* Returns: how much is new after @frame. */
static float
examine (Detector *self, gint64 frame, TierceAttack *attack)
{
  const float loudest = look_around (self, frame);
  float total = 0.0f;
  float loudest_peak = 0.0f;

  *attack = (TierceAttack){ .frame = frame };
  for (gsize bin = TIERCE_PEAK_BINS + 1; bin + TIERCE_PEAK_BINS + 1 < self->n_bins; bin++)
    {
      const float peak = self->after[bin];

      if (peak <= self->bins[bin].threshold || !is_peak (self->after, bin))
        continue;

      if (peak > loudest_peak)
        {
          loudest_peak = peak;
          attack->loudest_pitch = locate_peak (self, bin);
        }

      const float valley = OVER_VALLEY * get_valley (self, bin);
      const float old = get_old (self, bin);
      const float bar =
          MAX (MAX (self->bins[bin].threshold, OVER_LOUDEST * loudest), MAX (valley, old));

      if (peak <= bar)
        continue;

      const float rise_db = get_trust (self, bin) * 20.0f * log10f (peak / bar);

      attack->rise_db = MAX (attack->rise_db, rise_db);
      add_partial (attack, (TierceAttackPartial){ bin, locate_peak (self, bin),
                                                  self->bins[bin].noise, rise_db * sqrtf (peak) });
    }
  for (guint i = 0; i < attack->n_partials; i++)
    total += attack->partials[i].weight;
  for (guint i = 0; i < attack->n_partials; i++)
    attack->partials[i].weight /= total;
  return total;
}

static gboolean
is_strongest (const float *novelty, gint64 n_frames, gint64 frame)
{
  for (gint64 other = MAX (frame - PEAK_FRAMES, 0);
       other <= MIN (frame + PEAK_FRAMES, n_frames - 1); other++)
    if (other < frame ? novelty[other] >= novelty[frame] : novelty[other] > novelty[frame])
      return FALSE;
  return novelty[frame] > 0.0f;
}

static GArray *
detect (const TierceConstantQ *transform, const TierceMatrix *magnitudes,
        const TierceProgress *progress, GError **error)
{
  const gint64 n_frames = (gint64) magnitudes->n_rows;
  g_autoptr (TierceMatrix) blocks = average_blocks (magnitudes);
  g_autofree Bin *bins = describe_bins (transform, blocks);
  g_autofree float *after = g_new (float, magnitudes->n_columns);
  g_autofree float *before = g_new (float, magnitudes->n_columns);
  g_autofree float *later = g_new (float, magnitudes->n_columns);
  g_autofree float *novelty = g_new (float, n_frames);
  Detector detector = { transform, magnitudes->n_columns, blocks, bins, after, before, later };
  TierceAttack attack;

  for (gint64 frame = 0; frame < n_frames; frame++)
    {
      if (frame % FRAMES_PER_STEP == 0
          && !tierce_progress_step (progress, (double) frame / (double) n_frames, error))
        return NULL;
      novelty[frame] = examine (&detector, frame, &attack);
    }

  GArray *attacks = g_array_new (FALSE, FALSE, sizeof (TierceAttack));

  for (gint64 frame = 0; frame < n_frames; frame++)
    if (is_strongest (novelty, n_frames, frame) && examine (&detector, frame, &attack) > 0.0f
        && attack.rise_db >= MIN_RISE_DB)
      g_array_append_val (attacks, attack);
  return attacks;
}

GArray *
tierce_scale_find_attacks (const TierceRecording *scale, const TierceStop *stop,
                           TierceMatrix **magnitudes, const TierceProgress *progress,
                           GError **error)
{
  const guint rate =
      MIN (tierce_recording_get_rate (scale), (guint) (choose_high_hz (stop) / PASSBAND));
  const TierceConstantQShape shape = { LOWEST_HZ, PASSBAND * rate, STEP_CENTS,
                                       tierce_stft_choose_window (WINDOW_SECONDS, rate) };
  const TierceProgress resampling = tierce_progress_slice (progress, 0.0, 0.2);
  const TierceProgress analysing = tierce_progress_slice (progress, 0.2, 0.8);
  const TierceProgress detecting = tierce_progress_slice (progress, 0.8, 1.0);
  g_autoptr (TierceRecording) mono = make_mono (scale, rate, &resampling, error);

  if (mono == NULL)
    return NULL;

  g_autoptr (TierceConstantQ) transform = tierce_constant_q_new (&shape, rate);

  *magnitudes =
      tierce_constant_q_analyse (transform, mono, TIERCE_SCALE_HOP_SECONDS, &analysing, error);
  return *magnitudes != NULL ? detect (transform, *magnitudes, &detecting, error) : NULL;
}
