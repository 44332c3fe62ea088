#include "core/organ/search.h"

#include <math.h>

#include "core/organ/habits.h"

#define MAX_GUESSES 700
#define N_BEST_PATHS 16
#define N_BEST_FITS 8 /* Among the rest: a new registration fits well long before it leads. */
#define N_CLIMBS 4

/* No one moment may decide too much; and one that nothing fits, as when notes change, says less. */
#define MAX_EXCESS 30.0f
#define USUAL_COST 40.0f
#define WEIGHT_EXPONENT 0.3f

typedef struct
{
  TierceStopSet set;
  TierceStopSet drawn; /* See tierce_habits_remember(). */
  guint before;        /* The guess of the moment before from which it came. */
  float cost;          /* Of this moment. */
  float score;         /* Of the whole path. */
  guint fit;           /* Its place among the column's fits. */
} Guess;

typedef struct
{
  Guess guesses[MAX_GUESSES]; /* In the end, by their score. */
  TierceKeyFit fits[MAX_GUESSES];
  guint count;
} Column;

struct _TierceSearch
{
  const TierceVoicing *voicing;
  TierceKeyFitter *fitter;
  TierceConditions conditions;
  Column *columns; /* A ring. */
  guint n_columns;
  guint newest;
  guint turn;
};

static Column *
get_column (const TierceSearch *self, guint age)
{
  return &self->columns[(self->newest + self->n_columns - age) % self->n_columns];
}

TierceSearch *
tierce_search_new (const TierceVoicing *voicing, guint depth)
{
  TierceSearch *self = g_new0 (TierceSearch, 1);

  self->voicing = voicing;
  self->fitter = tierce_key_fitter_new (voicing);
  self->conditions = tierce_conditions_default ();
  self->n_columns = depth + 1;
  self->columns = g_new0 (Column, self->n_columns);
  get_column (self, 0)->count = 1;
  return self;
}

void
tierce_search_free (TierceSearch *self)
{
  tierce_key_fitter_free (self->fitter);
  g_free (self->columns);
  g_free (self);
}

static void
try_set (gpointer user_data, TierceStopSet set)
{
  TierceSearch *self = user_data;
  Column *column = get_column (self, 0);

  set = tierce_habits_tidy (self->voicing, set);
  for (guint i = 0; i < column->count; i++)
    if (tierce_stop_set_equal (&column->guesses[i].set, &set))
      return;
  if (column->count == MAX_GUESSES)
    return;

  TierceKeyFit *fit = &column->fits[column->count];

  tierce_key_fitter_fit (self->fitter, &set, self->conditions.place, fit);
  column->guesses[column->count] =
      (Guess){ set, .cost = fit->cost + tierce_habits_weigh (self->voicing, &set),
               .fit = column->count };
  column->count++;
}

/* The cheapest from @first on that costs more than @bar; or NULL. */
static const Guess *
find_cheapest (const Column *column, guint first, float bar)
{
  const Guess *best = NULL;

  for (guint i = first; i < column->count; i++)
    if (column->guesses[i].cost > bar && (best == NULL || column->guesses[i].cost < best->cost))
      best = &column->guesses[i];
  return best;
}

static const Guess *
find_best_fit (const Column *column)
{
  const Guess *best = find_cheapest (column, 0, -INFINITY);

  return best != NULL ? best : column->guesses;
}

/* Silence comes first. */
static void
make_guesses (TierceSearch *self)
{
  const Column *last = get_column (self, 1);
  const Column *column = get_column (self, 0);
  const Guess *leader = last->guesses;
  const Guess *rival = find_cheapest (last, N_BEST_PATHS, -INFINITY);

  try_set (self, (TierceStopSet){ 0 });
  for (guint i = 0; i < MIN (last->count, N_BEST_PATHS); i++)
    try_set (self, last->guesses[i].set);
  for (int i = 0; i < N_BEST_FITS && rival != NULL; i++)
    {
      try_set (self, rival->set);
      rival = find_cheapest (last, N_BEST_PATHS, rival->cost);
    }
  tierce_habits_offer_steps (self->voicing, leader->set, self->turn, try_set, self);
  tierce_habits_offer_leaps (self->voicing, leader->set, &leader->drawn, self->turn, try_set, self);
  tierce_habits_offer_leaps (self->voicing, find_best_fit (column)->set, &leader->drawn, self->turn,
                             try_set, self);
  for (int i = 0; i < N_CLIMBS; i++)
    tierce_habits_offer_steps (self->voicing, find_best_fit (column)->set, self->turn, try_set,
                               self);
}

/* Ties go to the earlier guess, so that the order does not depend on the C library. */
static int
compare_scores (const void *a, const void *b)
{
  const Guess *first = a;
  const Guess *second = b;

  return first->score < second->score || (first->score == second->score && first->fit < second->fit)
             ? -1
             : 1;
}

/* A step of the Viterbi algorithm. */
static void
extend_paths (TierceSearch *self)
{
  const Column *last = get_column (self, 1);
  Column *column = get_column (self, 0);
  const float least = find_best_fit (column)->cost;
  const float weight = powf (USUAL_COST / fmaxf (least, USUAL_COST / 2), WEIGHT_EXPONENT);

  for (Guess *guess = column->guesses; guess < column->guesses + column->count; guess++)
    {
      const float excess = weight * (guess->cost - least);
      float best = INFINITY;

      for (guint i = 0; i < last->count && last->guesses[i].score < best; i++)
        {
          const Guess *from = &last->guesses[i];
          const float score =
              from->score
              + tierce_habits_weigh_change (self->voicing, &from->set, &from->drawn, &guess->set);

          if (score < best)
            {
              best = score;
              guess->before = i;
            }
        }
      guess->score =
          best - last->guesses[0].score
          + (isfinite (excess) ? MAX_EXCESS * excess / (excess + MAX_EXCESS) : MAX_EXCESS);
      guess->drawn =
          tierce_habits_remember (self->voicing, last->guesses[guess->before].drawn, &guess->set);
    }
  qsort (column->guesses, column->count, sizeof (Guess), compare_scores);
}

gboolean
tierce_search_advance (TierceSearch *self, const TierceMoment *moment)
{
  self->newest = (self->newest + 1) % self->n_columns;
  self->turn++;

  Column *column = get_column (self, 0);
  Guess *first = column->guesses;
  TierceKeyFit elsewhere;

  column->count = 0;
  tierce_conditions_check_gain (&self->conditions, self->voicing, moment);
  tierce_key_fitter_set_moment (self->fitter, moment, &self->conditions);
  make_guesses (self);
  first->cost = fminf (first->cost, find_best_fit (column)->cost
                                        + tierce_conditions_weigh_silence (&self->conditions,
                                                                           self->voicing, moment));
  extend_paths (self);

  const TierceKeyFit *fit = &column->fits[first->fit];

  if (fit->n_keys == 0 || !isfinite (fit->cost))
    return FALSE;
  tierce_key_fitter_fit (self->fitter, &first->set, tierce_place_get_other (self->conditions.place),
                         &elsewhere);
  tierce_conditions_learn (&self->conditions, fit->level, fit->divergence,
                           fit->cost - elsewhere.cost);
  return TRUE;
}

float
tierce_search_get_gain (const TierceSearch *self)
{
  return self->conditions.gain;
}

void
tierce_search_look_back (const TierceSearch *self, guint age, TierceFinding *finding)
{
  guint index = 0;

  g_return_if_fail (age < self->n_columns);

  for (guint i = 0; i < age; i++)
    index = get_column (self, i)->guesses[index].before;

  const Column *column = get_column (self, age);
  const Guess *chosen = &column->guesses[index];

  finding->set = chosen->set;
  finding->fit = &column->fits[chosen->fit];
  for (guint stop = 0; stop < self->voicing->n_stops; stop++)
    {
      finding->margins[stop] = INFINITY;
      for (const Guess *other = column->guesses; other < column->guesses + column->count; other++)
        if (tierce_stop_set_has (&other->set, stop) != tierce_stop_set_has (&chosen->set, stop))
          finding->margins[stop] = fminf (finding->margins[stop], other->cost - chosen->cost);
    }
}
