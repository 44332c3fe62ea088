/* An attack alone seldom tells its key: a flute's one partial may be any harmonic, and a mixture
 * has no fundamental. So each attack scores every key, and the Viterbi algorithm finds the path
 * through them that is most like a scale, passing over the attacks that are no notes. */
#include "core/base/pitch.h"
#include "core/organ/scale-private.h"

#define MARGIN_KEYS 30 /* Beyond the compass, in case the stop's feet are wrong. */
#define STEPS_PER_KEY 10
#define TEMPERAMENT_STEPS 4 /* How far a pipe may lie from equal temperament. */

/* How far a partial may lie from its harmonic: the sum of these. */
#define TOLERANCE_SEMITONES 0.25
#define TOLERANCE_HZ 0.6

/* A match with harmonic h is worth log (CHANCE_HARMONIC / h): that high, any partial matches. */
#define CHANCE_HARMONIC 72.0
#define MAX_HARMONIC 40.0
#define MISMATCH (-0.5)
#define LOUDEST_WEIGHT 0.18f

/* The path's scores. */
#define NOTE_GAIN 10.0
#define NO_RISE_DB 3.0
#define FULL_RISE_DB 22.0
#define MIN_SHARE 0.1 /* Of an attack's partials that are harmonics of a key. */
#define NO_SHARE 0.25
#define FULL_SHARE 0.65
#define FIT_WEIGHT 3.0
#define DETUNING_COST 0.04f /* In fit and in share, times the square of the steps. */
#define DETUNING_DOUBT 0.025f
#define OUTSIDE_COST 1.5
#define LEAP_COST 12.0 /* More than a note gains, so that a lone stray sound is passed over. */
#define START_COST 0.001
#define MAX_STEP 12

/* A way of playing a scale. */
typedef struct
{
  int direction;
  double cost;
  const double *step_costs; /* Of going 0 to MAX_STEP keys on. */
} Manner;

static const double chromatic[MAX_STEP + 1] = { 1, 0, 2, 4, 5, 6, 7, 7, 8, 8, 8, 8, 8 };
static const double quick[MAX_STEP + 1] = { 1, 1, 0.5, 0.5, 0.5, 1, 1, 1, 3, 3, 3, 3, 3 };
static const Manner manners[] = {
  { 1, 0.0, chromatic }, { 1, 1.0, quick }, { -1, 3.0, chromatic }, { -1, 4.0, quick }
};

typedef struct
{
  float fit;
  float share;
} Match;

typedef struct
{
  guint attack; /* The last of the path; G_MAXUINT if it is empty. */
  int key;      /* From the lowest that is tried. */
} Link;

typedef struct
{
  const TierceStop *stop;
  const GArray *attacks;
  int lowest_key;
  int n_keys;
  TierceMatrix *scores; /* Attacks x keys. */
} Follower;

/* The ranks of a mixture are octaves, fifths and thirds of the key, in any octave. */
static double
find_rank (double interval, double *worth)
{
  /* Harmonics 1, 3, 5, 9, 15 and 7. */
  static const double semitones[] = { 0.0, 7.02, 3.86, 2.04, 10.88, 9.69 };
  static const double worths[] = { 3.0, 2.7, 1.8, 0.8, 0.5, 0.5 };
  double nearest = G_MAXDOUBLE;

  for (gsize i = 0; i < G_N_ELEMENTS (semitones) && interval > -12.5; i++)
    {
      const double offset = interval - semitones[i];
      const double distance = fabs (offset - 12.0 * rint (offset / 12.0));

      if (distance < nearest)
        {
          nearest = distance;
          *worth = worths[i];
        }
    }
  return nearest;
}

static double
find_harmonic (double interval, double *worth)
{
  const double ratio = exp2 (interval / 12.0);
  const double harmonic = CLAMP (rint (ratio), 1.0, MAX_HARMONIC);

  *worth = log (CHANCE_HARMONIC / harmonic);
  return fabs (12.0 * log2 (ratio / harmonic));
}

/* Adds how a partial agrees with each step of pitch, from a key under the lowest. */
static void
match_partial (const Follower *self, double pitch, float weight, Match *matches, int n_steps)
{
  const double lowest = self->lowest_key - 1 + tierce_stop_get_interval (self->stop);
  const double tolerance =
      TOLERANCE_SEMITONES + 12.0 * log2 (1.0 + TOLERANCE_HZ / tierce_key_to_hz (pitch));

  for (int step = 0; step < n_steps; step++)
    {
      const double interval = pitch - lowest - (double) step / STEPS_PER_KEY;
      double worth = 0.0;
      const double distance =
          self->stop->feet > 0.0 ? find_harmonic (interval, &worth) : find_rank (interval, &worth);
      const double error = MIN (distance / tolerance, 1.0);
      const double closeness = 1.0 - error * error;

      matches[step].fit += weight * (float) (closeness * worth + (1.0 - closeness) * MISMATCH);
      matches[step].share += weight * (float) closeness;
    }
}

/* The loudest partial has a say even if it is not new: a low fundamental hardly seems so. */
static void
match_attack (const Follower *self, const TierceAttack *attack, Match *matches, int n_steps)
{
  for (guint i = 0; i < attack->n_partials; i++)
    match_partial (self, attack->partials[i].pitch,
                   (1.0f - LOUDEST_WEIGHT) * attack->partials[i].weight, matches, n_steps);
  match_partial (self, attack->loudest_pitch, LOUDEST_WEIGHT, matches, n_steps);
}

static double
get_gain (const TierceAttack *attack, Match match)
{
  const double belief = (match.share - NO_SHARE) / (FULL_SHARE - NO_SHARE);
  const double strength = (attack->rise_db - NO_RISE_DB) / (FULL_RISE_DB - NO_RISE_DB);

  return NOTE_GAIN * MIN (strength, 1.0) * MIN (belief, 1.0);
}

static int
find_best (const Match *matches, int count)
{
  int best = 0;

  for (int i = 1; i < count; i++)
    best = matches[i].fit > matches[best].fit ? i : best;
  return best;
}

/* The best match within the temperament's reach of @centre, at a cost for how far off it is. */
static Match
match_key (const Match *centre)
{
  Match best = { -G_MAXFLOAT };

  for (int off = -TEMPERAMENT_STEPS; off <= TEMPERAMENT_STEPS; off++)
    {
      const Match match = { centre[off].fit - DETUNING_COST * (float) (off * off),
                            centre[off].share * (1.0f - DETUNING_DOUBT * (float) (off * off)) };

      best = match.fit > best.fit ? match : best;
    }
  return best;
}

/* The best key says how surely the attack is a note, and each key loses by its worse fit. */
static void
score_keys (Follower *self, guint index, const Match *matches)
{
  const TierceAttack *attack = &g_array_index (self->attacks, TierceAttack, index);
  float *scores = tierce_matrix_row (self->scores, index);
  g_autofree Match *keys = g_new (Match, self->n_keys);

  for (int key = 0; key < self->n_keys; key++)
    keys[key] = match_key (matches + (gsize) key * STEPS_PER_KEY);

  const Match best = keys[find_best (keys, self->n_keys)];

  for (int key = 0; key < self->n_keys; key++)
    {
      const gboolean is_outside = key < MARGIN_KEYS || key >= self->n_keys - MARGIN_KEYS;

      if (keys[key].share > MIN_SHARE)
        scores[key] = (float) (get_gain (attack, best) - FIT_WEIGHT * (best.fit - keys[key].fit)
                               - (is_outside ? OUTSIDE_COST : 0.0));
    }
}

/* Sets @tuning to the circular mean of the attacks' own. */
static gboolean
score_attacks (Follower *self, double *tuning, const TierceProgress *progress, GError **error)
{
  const int n_steps = (self->n_keys + 1) * STEPS_PER_KEY;
  g_autofree Match *matches = g_new0 (Match, (gsize) self->attacks->len * n_steps);
  double sine = 0.0;
  double cosine = 0.0;

  for (guint i = 0; i < self->attacks->len; i++)
    {
      const TierceAttack *attack = &g_array_index (self->attacks, TierceAttack, i);
      Match *own = matches + (gsize) i * n_steps;

      if (!tierce_progress_step (progress, (double) i / self->attacks->len, error))
        return FALSE;
      match_attack (self, attack, own, n_steps);

      const int step = find_best (own, n_steps);
      const double weight = MAX (get_gain (attack, own[step]), 0.0);

      sine += weight * sin (2.0 * G_PI * step / STEPS_PER_KEY);
      cosine += weight * cos (2.0 * G_PI * step / STEPS_PER_KEY);
    }

  *tuning = atan2 (sine, cosine) / (2.0 * G_PI);
  for (guint i = 0; i < self->attacks->len; i++)
    score_keys (self, i, matches + (gsize) i * n_steps + lround ((1.0 + *tuning) * STEPS_PER_KEY));
  return TRUE;
}

static double
get_step_cost (const Manner *manner, int from, int to)
{
  static const double back[] = { 0.0, 4.0, 5.0, 6.0, 7.0 };
  const int step = manner->direction * (to - from);

  if (step >= 0)
    return step <= MAX_STEP ? manner->step_costs[step] : LEAP_COST;
  return -step < (int) G_N_ELEMENTS (back) ? back[-step] : LEAP_COST;
}

/* Fills @path. Returns: its score. */
static double
find_path (const Follower *self, const Manner *manner, GArray *path)
{
  const int n_keys = self->n_keys;
  const int start = manner->direction > 0 ? MARGIN_KEYS : n_keys - 1 - MARGIN_KEYS;
  g_autofree Link *links = g_new (Link, (gsize) self->attacks->len * n_keys);
  g_autofree double *totals = g_new0 (double, n_keys); /* Of the best path that ends on a key. */
  g_autofree guint *lasts = g_new0 (guint, n_keys);
  g_autofree double *candidates = g_new (double, n_keys);
  Link end = { G_MAXUINT };
  double best = 0.0;

  for (guint i = 0; i < self->attacks->len; i++)
    {
      const float *scores = tierce_matrix_row (self->scores, i);
      Link *own = links + (gsize) i * n_keys;

      for (int key = 0; key < n_keys; key++)
        {
          double total = -START_COST * abs (key - start);

          own[key] = (Link){ G_MAXUINT };
          for (int from = 0; from < n_keys && scores[key] > 0.0f; from++)
            if (totals[from] > 0.0 && totals[from] - get_step_cost (manner, from, key) > total)
              {
                total = totals[from] - get_step_cost (manner, from, key);
                own[key] = (Link){ lasts[from], from };
              }
          candidates[key] = total + scores[key];
        }
      for (int key = 0; key < n_keys; key++)
        if (candidates[key] > totals[key])
          {
            totals[key] = candidates[key];
            lasts[key] = i;
            end = totals[key] > best ? (Link){ i, key } : end;
            best = MAX (best, totals[key]);
          }
    }
  for (Link at = end; at.attack != G_MAXUINT; at = links[(gsize) at.attack * n_keys + at.key])
    {
      const TierceKeyedAttack keyed = { &g_array_index (self->attacks, TierceAttack, at.attack),
                                        self->lowest_key + at.key,
                                        tierce_matrix_row (self->scores, at.attack)[at.key] };

      g_array_prepend_val (path, keyed);
    }
  return best;
}

/* What the strong attacks have gained, of all that they could. */
static double
measure_clarity (const GArray *attacks, const GArray *path, const Manner *manner)
{
  const TierceKeyedAttack *notes = (const TierceKeyedAttack *) path->data;
  double possible = 0.0;
  double gained = 0.0;

  for (guint i = 0; i < attacks->len; i++)
    possible += g_array_index (attacks, TierceAttack, i).rise_db >= FULL_RISE_DB ? NOTE_GAIN : 0.0;
  for (guint i = 0; i < path->len; i++)
    {
      if (notes[i].attack->rise_db >= FULL_RISE_DB)
        gained += notes[i].score;
      if (i > 0 && notes[i].key != notes[i - 1].key)
        gained -= get_step_cost (manner, notes[i - 1].key, notes[i].key);
    }
  return possible > 0.0 ? MAX (gained / possible, 0.0) : 1.0;
}

GArray *
tierce_scale_follow_keys (const GArray *attacks, const TierceStop *stop, TierceScaleFit *fit,
                          const TierceProgress *progress, GError **error)
{
  const int n_keys = stop->last_key - stop->first_key + 1 + 2 * MARGIN_KEYS;
  g_autoptr (TierceMatrix) scores = tierce_matrix_new (attacks->len, n_keys);
  g_autoptr (GArray) best = NULL;
  double best_score = -G_MAXDOUBLE;
  Follower follower = { stop, attacks, stop->first_key - MARGIN_KEYS, n_keys, scores };

  if (!score_attacks (&follower, &fit->pitch_semitones, progress, error))
    return NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (manners); i++)
    {
      g_autoptr (GArray) path = g_array_new (FALSE, FALSE, sizeof (TierceKeyedAttack));
      const double score = find_path (&follower, &manners[i], path) - manners[i].cost;

      if (score > best_score)
        {
          best_score = score;
          fit->clarity = measure_clarity (attacks, path, &manners[i]);
          g_clear_pointer (&best, g_array_unref);
          best = g_steal_pointer (&path);
        }
    }
  return g_steal_pointer (&best);
}
