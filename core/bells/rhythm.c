/* A Viterbi search over the places within a pulse. Each surviving path follows the tempo with a
 * Kalman filter of its own, and may pass over quick strikes as ornaments. */
#include "core/bells/rhythm.h"

#include <math.h>

#define TICKS TIERCE_TICKS_PER_PULSE
#define N_SLOTS 6

#define CHORD_SECONDS 0.035
#define PAUSE_SECONDS 5.0
#define PAUSE_PULSES 4.0

#define MAX_GRACES 12
#define GRACE_SECONDS 0.095 /* Longer gaps soon become too dear for an ornament. */
#define GRACE_SPREAD_SECONDS 0.008
#define MAX_GRACE_SECONDS 0.16
#define ORNAMENT_COST 0.6
#define GRACE_COST (-0.4)
#define HASTE_COST 1.5 /* For writing out a note that is as quick as an ornament. */

/* Deviations, as parts of the usual gap between notes or of the pulse. */
#define JITTER 0.05
#define MIN_JITTER_SECONDS 0.018
#define SLIP_PER_GAP 0.035
#define DRIFT_PER_GAP 0.008
#define FIRST_DOUBT 0.06
#define MAX_DRIFT 1.4

#define OUTLIER 3.5 /* Deviations beyond which the player has stumbled or waited. */

/* That a note is as long as the last, and as long as the last two if those were equal. */
#define REPEAT_CHANCE 0.3
#define RUN_CHANCE 0.55

typedef struct
{
  int ticks[N_SLOTS];

  /* The chance of a strike at a slot, if there has been none since the last: by the last one's slot
   * until the next pulse (the last column), and from then on. */
  double near[N_SLOTS][N_SLOTS + 1];
  double far[N_SLOTS];
  double first[N_SLOTS];
} Grid;

static const Grid simple_grid = {
  { 0, 3, 4, 6, 8, 9 },
  {
      { 0, 0.04, 0.01, 0.24, 0.002, 0.1, 0.75 },
      { 0, 0, 0, 0.9, 0, 0.4, 0.9 },
      { 0, 0, 0, 0, 0.95, 0, 0.9 },
      { 0, 0, 0, 0, 0, 0.1, 0.95 },
      { 0, 0, 0, 0, 0, 0, 0.97 },
      { 0, 0, 0, 0, 0, 0, 0.97 },
  },
  { 0.65, 0.003, 0.0005, 0.25, 0.0005, 0.005 },
  { 0.8, 0.005, 0.002, 0.15, 0.003, 0.04 },
};

static const Grid compound_grid = {
  { 0, 2, 4, 6, 8, 10 },
  {
      { 0, 0.03, 0.35, 0.1, 0.65, 0.02, 0.75 },
      { 0, 0, 0.93, 0.2, 0.7, 0.1, 0.9 },
      { 0, 0, 0, 0.1, 0.9, 0.1, 0.9 },
      { 0, 0, 0, 0, 0.95, 0.2, 0.9 },
      { 0, 0, 0, 0, 0, 0.1, 0.96 },
      { 0, 0, 0, 0, 0, 0, 0.97 },
  },
  { 0.7, 0.002, 0.05, 0.003, 0.4, 0.01 },
  { 0.6, 0.003, 0.04, 0.003, 0.33, 0.02 },
};

/* The best path that puts a given chord on a given slot. */
typedef struct
{
  double cost;
  double seconds; /* When the slot was due, the pulse's length, and their covariance. */
  float pulse;
  float time_variance;
  float covariance;
  float pulse_variance;
  int n_ticks; /* Since the previous placed chord, which is @back chords earlier; 0 for none. */
  guint8 back;
  guint8 previous_slot;
  guint8 is_repeat;
} Path;

typedef struct
{
  const Grid *grid;
  double pulse_seconds;
  double gap_seconds;
  double jitter_variance;
  TierceChord *chords; /* Those of one section. */
  guint n_chords;
  Path (*paths)[N_SLOTS];
} Search;

GArray *
tierce_chords_new (const TierceScore *score, guint max_chords)
{
  GArray *chords = g_array_new (FALSE, FALSE, sizeof (TierceChord));

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceChord chord = { (double) tierce_score_note (score, i)->onset / score->rate, i,
                                  1 };
      TierceChord *last = chords->len > 0 ? tierce_chord_at (chords, chords->len - 1) : NULL;

      if (last != NULL && chord.seconds - last->seconds < CHORD_SECONDS)
        last->n_notes++;
      else if (chords->len < max_chords)
        g_array_append_val (chords, chord);
      else
        break;
    }
  return chords;
}

/* The geometric mean of the gaps that are neither ornaments nor pauses. */
static double
measure_gap (const GArray *chords)
{
  double sum = 0.0;
  guint count = 0;

  for (guint i = 1; i < chords->len; i++)
    {
      const double gap =
          tierce_chord_at (chords, i)->seconds - tierce_chord_at (chords, i - 1)->seconds;

      if (gap > GRACE_SECONDS && gap < PAUSE_SECONDS)
        {
          sum += log (gap);
          count++;
        }
    }
  return count > 0 ? exp (sum / count) : GRACE_SECONDS;
}

static double
gap_before (const Search *search, guint index)
{
  return search->chords[index].seconds - search->chords[index - 1].seconds;
}

/* The cost of a chord that is passed over, @gap seconds from its neighbour in the ornament. */
static double
grace_cost (double gap)
{
  const double excess = MAX (gap - GRACE_SECONDS, 0.0) / GRACE_SPREAD_SECONDS;

  return gap > MAX_GRACE_SECONDS ? INFINITY : GRACE_COST + 0.5 * excess * excess;
}

/* The cost of one ornament from chord @first to chord @last. */
static double
ornament_cost (const Search *search, guint first, guint last)
{
  double cost = last > first ? ORNAMENT_COST : 0.0;

  for (guint i = first + 1; i <= last; i++)
    cost += grace_cost (gap_before (search, i));
  return cost;
}

/* Between two placed chords, those before the widest gap adorn @from, and the rest lead to @to.
 * Returns the first of the latter. */
static guint
find_split (const Search *search, guint from, guint to)
{
  guint split = from + 1;

  for (guint i = split + 1; i <= to; i++)
    if (gap_before (search, i) > gap_before (search, split))
      split = i;
  return split;
}

/* Continues @from by @n_ticks to a strike at @seconds, and adds the cost of its timing. */
static Path
follow (const Search *search, const Path *from, int n_ticks, double seconds)
{
  const double n_pulses = (double) n_ticks / TICKS;
  const double n_gaps = n_pulses * from->pulse / search->gap_seconds;
  const double slip = SLIP_PER_GAP * search->gap_seconds;
  const double drift = DRIFT_PER_GAP * from->pulse;
  const double pulse_variance = from->pulse_variance + n_gaps * drift * drift;
  const double covariance = from->covariance + n_pulses * pulse_variance;
  const double variance =
      from->time_variance + n_pulses * (from->covariance + covariance) + n_gaps * slip * slip;
  const double total = variance + search->jitter_variance;
  const double miss = seconds - from->seconds - n_pulses * from->pulse;
  const double deviations = fabs (miss) / sqrt (total);
  const double pulse = from->pulse + miss * covariance / total;
  Path path = { from->cost + 0.5 * log (2.0 * G_PI * total),
                seconds,
                from->pulse,
                (float) search->jitter_variance,
                0.0f,
                (float) pulse_variance,
                n_ticks };

  if (deviations > OUTLIER)
    {
      path.cost += 0.5 * OUTLIER * OUTLIER + deviations - OUTLIER;
      return path;
    }
  path.cost += 0.5 * deviations * deviations;
  path.seconds -= miss * search->jitter_variance / total;
  path.pulse =
      (float) CLAMP (pulse, search->pulse_seconds / MAX_DRIFT, search->pulse_seconds * MAX_DRIFT);
  path.time_variance = (float) (variance * search->jitter_variance / total);
  path.covariance = (float) (covariance * search->jitter_variance / total);
  path.pulse_variance -= (float) (covariance * covariance / total);
  return path;
}

/* Tries every slot near chord @to for the path that has chord @from on @slot. */
static void
extend (const Search *search, guint from, int slot, guint to, double cost)
{
  const Grid *grid = search->grid;
  const Path *path = &search->paths[from][slot];
  const double seconds = search->chords[to].seconds;
  const double due_ticks = TICKS * (seconds - path->seconds) / path->pulse;
  const int start = grid->ticks[slot];
  const int last = path->n_ticks;
  const gboolean may_repeat =
      last > 0 && start % last == 0 && (TICKS % last == 0 || last % TICKS == 0);
  const double repeat_chance = may_repeat * (path->is_repeat ? RUN_CHANCE : REPEAT_CHANCE);
  double silence = 1.0 - repeat_chance;

  for (int step = slot + 1;; step++)
    {
      const int next = step % N_SLOTS;
      const int n_ticks = step / N_SLOTS * TICKS + grid->ticks[next] - start;
      const double hazard = step <= N_SLOTS ? grid->near[slot][step] : grid->far[next];
      const double chance = silence * hazard + (n_ticks == last ? repeat_chance : 0.0);

      silence *= 1.0 - hazard;
      if (hazard == 0.0 || n_ticks < due_ticks - TICKS)
        continue;

      Path longer = follow (search, path, n_ticks, seconds);

      longer.cost += cost - log (chance);
      if (search->pulse_seconds * n_ticks < GRACE_SECONDS * TICKS)
        longer.cost += HASTE_COST;
      longer.is_repeat = n_ticks == last;
      longer.back = to - from;
      longer.previous_slot = slot;
      if (longer.cost < search->paths[to][next].cost)
        search->paths[to][next] = longer;
      if (n_ticks > due_ticks && next == 0)
        return;
    }
}

static void
reach_chord (const Search *search, guint to)
{
  const double lead_in = to <= MAX_GRACES ? ornament_cost (search, 0, to) : INFINITY;
  const double doubt = FIRST_DOUBT * search->pulse_seconds;

  for (int slot = 0; slot < N_SLOTS; slot++)
    search->paths[to][slot] = (Path){ lead_in - log (search->grid->first[slot]),
                                      search->chords[to].seconds,
                                      (float) search->pulse_seconds,
                                      (float) search->jitter_variance,
                                      0.0f,
                                      (float) (doubt * doubt) };
  for (guint back = 1; back <= MIN (to, MAX_GRACES + 1); back++)
    {
      const guint from = to - back;
      const guint split = find_split (search, from, to);
      const double cost =
          ornament_cost (search, from, split - 1) + ornament_cost (search, split, to);

      if (isinf (cost))
        return;
      for (int slot = 0; slot < N_SLOTS; slot++)
        if (isfinite (search->paths[from][slot].cost))
          extend (search, from, slot, to, cost);
    }
}

/* An ornament is written as grace notes before its last strike, wherever the pulse fell in it. */
static void
trace_back (const Search *search, guint index, int slot)
{
  gint64 tick = 0;

  for (guint end = search->n_chords; end > 0;)
    {
      const Path *path = &search->paths[index][slot];
      const guint start = path->back > 0 ? find_split (search, index - path->back, index) : 0;

      for (guint i = start; i < end; i++)
        {
          search->chords[i].tick = tick;
          search->chords[i].is_grace = i + 1 < end;
        }
      end = start;
      tick -= path->n_ticks;
      index -= path->back;
      slot = path->back > 0 ? path->previous_slot : slot;
    }
  for (guint i = 0; i < search->n_chords; i++)
    {
      search->chords[i].tick += search->grid->ticks[slot] - tick;
      search->chords[i].starts_section = i == 0;
    }
}

static double
place_section (Search *search)
{
  g_autofree Path *paths = g_new0 (Path, (gsize) search->n_chords * N_SLOTS);
  const guint last = search->n_chords - 1;
  double best = INFINITY;
  guint best_index = last;
  int best_slot = 0;

  search->paths = (Path (*)[N_SLOTS]) paths;
  for (guint i = 0; i <= last; i++)
    reach_chord (search, i);
  for (guint i = last - MIN (last, MAX_GRACES); i <= last; i++)
    for (int slot = 0; slot < N_SLOTS; slot++)
      {
        /* Tunes end on a pulse. */
        const double cost = search->paths[i][slot].cost + ornament_cost (search, i, last)
                            - log (search->grid->far[slot]);

        if (cost < best)
          {
            best = cost;
            best_index = i;
            best_slot = slot;
          }
      }
  trace_back (search, best_index, best_slot);
  return best;
}

double
tierce_chords_place (GArray *chords, double pulse_seconds, gboolean is_compound)
{
  const double gap_seconds = measure_gap (chords);
  const double jitter = MAX (JITTER * gap_seconds, MIN_JITTER_SECONDS);
  const double pause = MAX (PAUSE_SECONDS, PAUSE_PULSES * pulse_seconds);
  Search search = { is_compound ? &compound_grid : &simple_grid, pulse_seconds, gap_seconds,
                    jitter * jitter };
  double cost = 0.0;

  for (guint start = 0; start < chords->len; start += search.n_chords)
    {
      search.chords = tierce_chord_at (chords, start);
      search.n_chords = 1;
      while (start + search.n_chords < chords->len
             && gap_before (&search, search.n_chords) <= pause)
        search.n_chords++;
      cost += place_section (&search);
    }
  return cost;
}
