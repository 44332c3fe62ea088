#include "core/examples/clockwork.h"

#include <math.h>

#include "core/bells/paper-model.h"
#include "core/examples/synth.h"

#define N_KEYS 128
#define LEAD_SECONDS 0.5
#define TAIL_SECONDS 2.0
#define FADE_SECONDS 0.5
#define MISTUNING_CENTS 12.0
#define UNEVENNESS_SECONDS 0.004
#define STRONGEST_AMPLITUDE 0.11
#define HIGHEST_HZ (0.45 * TIERCE_SYNTH_RATE)
#define RING_SECONDS 5.0
#define ATTACK_SECONDS 0.0004
#define HAMMER_AMPLITUDE 0.05
#define HAMMER_SECONDS 0.002
#define TICK_AMPLITUDE 0.004
#define TICK_SECONDS 0.003
#define PENDULUM_SECONDS 0.53
#define HISS_AMPLITUDE 0.0002

static double
vary (GRand *generator, double reach)
{
  return g_rand_double_range (generator, -reach, reach);
}

static void
cast_bell (TierceBell *bell, GRand *generator)
{
  const double stretch = vary (generator, 1.2);

  for (guint k = 0; k < TIERCE_N_CLOCK_PARTIALS; k++)
    {
      const double residual_cents = k > 0 ? vary (generator, 15.0) : 0.0;
      const double hz =
          bell->pitch_hz
          * exp2 ((tierce_clock_partial_cents (k, stretch) + residual_cents) / 1200.0);
      const double db = tierce_clock_partials[k].db + vary (generator, 3.0);
      /* Higher partials die sooner. */
      const double decay_seconds = 1.3 * pow (hz / 1000.0, -0.7) * (1.0 + vary (generator, 0.2));

      if (hz < HIGHEST_HZ)
        bell->partials[bell->n_partials++] =
            (TiercePartial){ hz, (float) (STRONGEST_AMPLITUDE * pow (10.0, db / 20.0)),
                             (float) decay_seconds };
    }
}

TierceScore *
tierce_clockwork_compose (const char *tune, double beat_seconds, guint32 seed)
{
  double end_seconds = 0.0;
  g_autoptr (GArray) melody = tierce_synth_read (tune, LEAD_SECONDS, beat_seconds, &end_seconds);
  g_autoptr (GRand) generator = g_rand_new_with_seed (seed);
  TierceScore *score = tierce_score_new (TIERCE_SYNTH_RATE);
  guint bell_ids[N_KEYS] = { 0 };

  score->profile = TIERCE_PROFILE_CLOCK;
  for (guint i = 0; i < melody->len; i++)
    {
      const TierceSynthNote *pin = &g_array_index (melody, TierceSynthNote, i);
      const double seconds = pin->start_seconds + vary (generator, UNEVENNESS_SECONDS);

      g_assert (pin->key < N_KEYS);
      if (bell_ids[pin->key] == 0)
        {
          const double cents = 100.0 * (pin->key - 69) + vary (generator, MISTUNING_CENTS);
          TierceBell *bell = tierce_score_add_bell (score, 440.0 * exp2 (cents / 1200.0));

          cast_bell (bell, generator);
          bell_ids[pin->key] = bell->id;
        }
      tierce_score_add_note (score, llround (seconds * TIERCE_SYNTH_RATE), bell_ids[pin->key])
          ->strength = (float) (1.0 + vary (generator, 0.15));
    }
  tierce_score_sort (score);
  return score;
}

/* A decaying sine obeys a recurrence of two terms. */
static void
add_mode (float *blow, gsize n_frames, double hz, double amplitude, double decay_seconds)
{
  const double angle = 2.0 * G_PI * hz / TIERCE_SYNTH_RATE;
  const double radius = exp (-1.0 / (decay_seconds * TIERCE_SYNTH_RATE));
  const double pull = 2.0 * radius * cos (angle);
  double before = 0.0;
  double now = amplitude * radius * sin (angle);

  for (gsize frame = 1; frame < n_frames; frame++)
    {
      const double next = pull * now - radius * radius * before;

      blow[frame] += (float) now;
      before = now;
      now = next;
    }
}

/* No bell is quite round, so each partial is a doublet that beats. */
static float *
dup_blow (const TierceBell *bell, gsize n_frames, GRand *generator)
{
  float *blow = g_new0 (float, n_frames);

  for (guint k = 0; k < bell->n_partials; k++)
    {
      const TiercePartial *partial = &bell->partials[k];
      const double beat_hz = g_rand_double_range (generator, 0.5, 4.0);
      const double share = g_rand_double_range (generator, 0.1, 0.35);

      add_mode (blow, n_frames, partial->hz, (1.0 - share) * partial->amplitude,
                partial->decay_seconds);
      add_mode (blow, n_frames, partial->hz + beat_hz, share * partial->amplitude,
                partial->decay_seconds);
    }
  for (gsize frame = 0; frame < n_frames; frame++)
    {
      const double seconds = (double) frame / TIERCE_SYNTH_RATE;

      blow[frame] *=
          (float) (MIN (seconds / ATTACK_SECONDS, 1.0) * MIN (RING_SECONDS - seconds, 1.0));
    }
  return blow;
}

static void
add_knock (TierceMatrix *sound, gsize first, double amplitude, double decay_seconds,
           GRand *generator)
{
  const double decay_frames = decay_seconds * TIERCE_SYNTH_RATE;

  for (gsize frame = first; frame < MIN (first + (gsize) (8.0 * decay_frames), sound->n_rows);
       frame++)
    {
      const float value =
          (float) (vary (generator, amplitude) * exp (-(double) (frame - first) / decay_frames));

      tierce_matrix_row (sound, frame)[0] += value;
      tierce_matrix_row (sound, frame)[1] += value;
    }
}

static void
ring_bell (TierceMatrix *sound, const TierceScore *score, guint index, GRand *generator)
{
  const TierceBell *bell = tierce_score_bell (score, index);
  const gsize n_frames = (gsize) (RING_SECONDS * TIERCE_SYNTH_RATE);
  g_autofree float *blow = dup_blow (bell, n_frames, generator);
  /* The bells hang in a row, from the lowest on the left. */
  const float pan = 0.4f + 0.2f * (float) index / (float) score->bells->len;

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const gsize first = (gsize) note->onset;

      if (note->bell_id != bell->id)
        continue;
      for (gsize frame = first; frame < MIN (first + n_frames, sound->n_rows); frame++)
        {
          const float value = 2.0f * note->strength * blow[frame - first];

          tierce_matrix_row (sound, frame)[0] += (1.0f - pan) * value;
          tierce_matrix_row (sound, frame)[1] += pan * value;
        }
      add_knock (sound, first, HAMMER_AMPLITUDE * note->strength, HAMMER_SECONDS, generator);
    }
}

TierceRecording *
tierce_clockwork_play (const TierceScore *score, guint32 seed, GError **error)
{
  g_return_val_if_fail (score->rate == TIERCE_SYNTH_RATE, NULL);

  const gint64 last =
      score->notes->len > 0 ? tierce_score_note (score, score->notes->len - 1)->onset : 0;
  g_autoptr (TierceMatrix) sound =
      tierce_matrix_new ((gsize) last + (gsize) (TAIL_SECONDS * TIERCE_SYNTH_RATE), 2);
  g_autoptr (TierceRecording) recording = tierce_recording_new (TIERCE_SYNTH_RATE, 2);
  g_autoptr (GRand) generator = g_rand_new_with_seed (seed);
  const gsize swing = (gsize) (PENDULUM_SECONDS * TIERCE_SYNTH_RATE);

  for (guint i = 0; i < score->bells->len; i++)
    ring_bell (sound, score, i, generator);
  for (gsize frame = swing / 3; frame < sound->n_rows; frame += swing)
    add_knock (sound, frame, TICK_AMPLITUDE, TICK_SECONDS, generator);
  tierce_synth_reverberate (sound);
  for (gsize frame = 0; frame < sound->n_rows; frame++)
    {
      const double fade =
          MIN ((double) (sound->n_rows - frame) / (FADE_SECONDS * TIERCE_SYNTH_RATE), 1.0);
      const double hiss = vary (generator, HISS_AMPLITUDE);
      float *pair = tierce_matrix_row (sound, frame);

      pair[0] = (float) (fade * (pair[0] + hiss));
      pair[1] = (float) (fade * (pair[1] + hiss));
    }
  return tierce_recording_append (recording, sound->values, sound->n_rows, error)
             ? g_steal_pointer (&recording)
             : NULL;
}
