#include "core/organ/search.h"

#include <math.h>
#include <stdio.h>

#define MAX_GUESSES 400

typedef struct
{
  TierceStopSet set;
  TierceStopSet drawn; /* With the stops that resting divisions last had. */
  guint before;        /* The guess of the moment before from which it came. */
  float cost;          /* Of this moment. */
  float score;         /* Of the whole path. */
  TierceKeyFit fit;
} Guess;

typedef struct
{
  Guess guesses[MAX_GUESSES]; /* In the end, by their score. */
  guint count;
} Column;

struct _TierceSearch
{
  const TierceVoicing *voicing;
  TierceKeyFitter *fitter;
  TierceStopSet divisions[TIERCE_MAX_DIVISIONS]; /* Their stops that were taught. */
  TierceStopSet unisons;
  Column *columns;
  guint n_columns;
  guint64 n_moments;
  guint turn;
  float tonality;
};

static Column *
get_column (const TierceSearch *self, guint age)
{
  return &self->columns[(self->n_moments + self->n_columns - age) % self->n_columns];
}

TierceSearch *
tierce_search_new (const TierceVoicing *voicing, guint depth)
{
  TierceSearch *self = g_new0 (TierceSearch, 1);

  self->voicing = voicing;
  self->fitter = tierce_key_fitter_new (voicing);
  self->n_columns = depth + 1;
  self->columns = g_new0 (Column, self->n_columns);
  get_column (self, 0)->count = 1;
  for (guint i = 0; i < voicing->n_stops; i++)
    {
      const TierceStop *stop = tierce_organ_get_stop (voicing->organ, i);

      if (stop->pipes != NULL)
        self->divisions[voicing->divisions[i]] =
            tierce_stop_set_toggle (self->divisions[voicing->divisions[i]], i);
      if (stop->feet == 8.0)
        self->unisons = tierce_stop_set_toggle (self->unisons, i);
    }
  return self;
}

void
tierce_search_free (TierceSearch *self)
{
  tierce_key_fitter_free (self->fitter);
  g_free (self->columns);
  g_free (self);
}

static gboolean
is_playing (const TierceSearch *self, const TierceStopSet *set, guint division)
{
  return tierce_stop_set_count (set, &self->divisions[division]) > 0;
}

static float
weigh_registration (const TierceSearch *self, const TierceStopSet *set)
{
  float cost = 0.0f;
  int n_manuals = 0;

  for (guint division = 0; division < self->voicing->n_divisions; division++)
    {
      const guint n_stops = tierce_stop_set_count (set, &self->divisions[division]);
      const TierceStopSet own =
          tierce_stop_set_replace ((TierceStopSet){ 0 }, set, &self->divisions[division]);

      if (n_stops == 0)
        continue;
      cost += 2 + 0.8 * (float) n_stops;
      if (!self->voicing->is_pedal[division])
        {
          cost += tierce_stop_set_count (&own, &self->unisons) == 0 ? 3 : 0.0f;
          cost += n_manuals++ > 0 ? 2 : 0.0f;
        }
    }
  return cost + (set->couplers != 0 ? 1 : 0.0f);
}

static float
weigh_change (const TierceSearch *self, const Guess *from, const TierceStopSet *to)
{
  float cost = from->set.couplers != to->couplers ? 3 : 0.0f;
  gboolean changes = FALSE;

  for (guint division = 0; division < self->voicing->n_divisions; division++)
    {
      const TierceStopSet *among = &self->divisions[division];
      const guint n_changes = tierce_stop_set_count_changes (&from->set, to, among);

      if (n_changes == 0)
        continue;
      changes = TRUE;
      if (!is_playing (self, to, division))
        cost += 3;
      else if (is_playing (self, &from->set, division))
        cost += 3 * (float) n_changes;
      else
        cost += 3 + 2 * (float) MIN (tierce_stop_set_count_changes (&from->drawn, to, among), 3);
    }
  return cost + (changes ? 8 : 0.0f);
}

/* Returns: the cost of @set in this moment. */
static float
try (TierceSearch *self, TierceStopSet set)
{
  Column *column = get_column (self, 0);

  for (guint keyboard = 0; set.couplers != 0 && keyboard < self->voicing->n_divisions; keyboard++)
    for (guint division = 0; division < self->voicing->n_divisions; division++)
      if (!is_playing (self, &set, keyboard) || !is_playing (self, &set, division))
        set.couplers &= ~tierce_coupler (keyboard, division);
  for (guint i = 0; i < column->count; i++)
    if (tierce_stop_set_equal (&column->guesses[i].set, &set))
      return column->guesses[i].cost;
  if (column->count == MAX_GUESSES)
    return INFINITY;

  Guess *guess = &column->guesses[column->count++];

  guess->set = set;
  tierce_key_fitter_fit (self->fitter, &set, &guess->fit);
  guess->cost = guess->fit.cost + weigh_registration (self, &set);
  return guess->cost;
}

static gboolean
is_taught (const TierceSearch *self, guint stop)
{
  return tierce_stop_set_has (&self->divisions[self->voicing->divisions[stop]], stop);
}

static void
try_toggles (TierceSearch *self, TierceStopSet set)
{
  for (guint stop = 0; stop < self->voicing->n_stops; stop++)
    if (is_taught (self, stop))
      try (self, tierce_stop_set_toggle (set, stop));
}

static gboolean
is_due (TierceSearch *self, guint *counter, guint period)
{
  return ((*counter)++ + self->n_moments) % period == 0;
}

static void
try_neighbours (TierceSearch *self, const Guess *leader)
{
  const TierceVoicing *voicing = self->voicing;
  const TierceStopSet set = leader->set;
  const TierceStopSet none = { 0 };
  const guint period = 2;
  guint counter = 0;

  try_toggles (self, set);
  for (guint division = 0; division < voicing->n_divisions; division++)
    try (self,
         tierce_stop_set_replace (set, is_playing (self, &set, division) ? &none : &leader->drawn,
                                  &self->divisions[division]));
  for (guint stop = 0; stop < voicing->n_stops; stop++)
    {
      if (!is_taught (self, stop) || tierce_stop_set_has (&set, stop))
        continue;
      for (guint other = 0; other < voicing->n_stops; other++)
        if (tierce_stop_set_has (&set, other)
            && voicing->is_pedal[voicing->divisions[other]]
                   == voicing->is_pedal[voicing->divisions[stop]]
            && is_due (self, &counter, period))
          try (self, tierce_stop_set_toggle (tierce_stop_set_toggle (set, other), stop));
      if (!voicing->is_pedal[voicing->divisions[stop]] && is_due (self, &counter, period))
        {
          TierceStopSet alone = set;

          for (guint division = 0; division < voicing->n_divisions; division++)
            if (!voicing->is_pedal[division])
              alone = tierce_stop_set_replace (alone, &none, &self->divisions[division]);
          try (self, tierce_stop_set_toggle (alone, stop));
        }
    }
  for (guint keyboard = 0; 1 && keyboard < voicing->n_divisions; keyboard++)
    for (guint division = 0; division < voicing->n_divisions; division++)
      {
        TierceStopSet coupled = set;

        if (voicing->is_pedal[division] || voicing->is_pedal[keyboard] || division == keyboard
            || !is_playing (self, &set, keyboard))
          continue;
        coupled.couplers ^= tierce_coupler (keyboard, division);
        if (is_playing (self, &set, division))
          try (self, coupled);
        else
          for (guint stop = 0; stop < voicing->n_stops; stop++)
            if (tierce_stop_set_has (&self->divisions[division], stop)
                && is_due (self, &counter, period))
              try (self, tierce_stop_set_toggle (coupled, stop));
      }
}

static const Guess *
find_cheapest (const Column *column)
{
  const Guess *best = column->guesses;

  for (guint i = 1; i < column->count; i++)
    if (column->guesses[i].cost < best->cost)
      best = &column->guesses[i];
  return best;
}

static int
compare_scores (const void *a, const void *b)
{
  const float first = ((const Guess *) a)->score;
  const float second = ((const Guess *) b)->score;

  return (first > second) - (first < second);
}

static void
extend_paths (TierceSearch *self)
{
  const Column *last = get_column (self, 1);
  Column *column = get_column (self, 0);
  const float least = find_cheapest (column)->cost;

  for (Guess *guess = column->guesses; guess < column->guesses + column->count; guess++)
    {
      const float excess = guess->cost - least;
      float best = INFINITY;

      guess->before = 0;
      for (guint i = 0; i < last->count && last->guesses[i].score < best; i++)
        {
          const float score =
              last->guesses[i].score + weigh_change (self, &last->guesses[i], &guess->set);

          if (score < best)
            {
              best = score;
              guess->before = i;
            }
        }
      guess->score = best - last->guesses[0].score + 30 * excess / (excess + 30);
      guess->drawn = last->guesses[guess->before].drawn;
      for (guint division = 0; division < self->voicing->n_divisions; division++)
        if (is_playing (self, &guess->set, division))
          guess->drawn =
              tierce_stop_set_replace (guess->drawn, &guess->set, &self->divisions[division]);
    }
  qsort (column->guesses, column->count, sizeof (Guess), compare_scores);
}

void
tierce_search_advance (TierceSearch *self, const TierceMoment *moment)
{
  self->n_moments++;

  const Column *last = get_column (self, 1);
  Column *column = get_column (self, 0);

  column->count = 0;
  tierce_key_fitter_set_moment (self->fitter, moment);
  try (self, (TierceStopSet){ 0 });
  for (guint i = 0; i < MIN (last->count, 16); i++)
    try (self, last->guesses[i].set);
  try_neighbours (self, &last->guesses[0]);
  for (int round = 0; round < 2; round++)
    try_toggles (self, find_cheapest (column)->set);
  extend_paths (self);
  tierce_key_fitter_adapt (self->fitter, &column->guesses[0].set);
  if (0)
    {
      printf ("%.2f ton %.2f n %u |", moment->centre_seconds, moment->tonality, column->count);
      for (int j = 0; j < 2; j++)
        {
          const Guess *g = j ? find_cheapest (column) : column->guesses;
          for (guint s = 0; s < self->voicing->n_stops; s++)
            if (tierce_stop_set_has (&g->set, s))
              printf (" %u", s);
          printf (" %s(%.0f) ", g->set.couplers ? "C" : "", g->cost);
          for (guint i = 0; !j && i < g->fit.n_keys; i++)
            printf (" %u:%u=%.2f", g->fit.keys[i].keyboard, g->fit.keys[i].key,
                    g->fit.keys[i].level);
          printf (" |");
        }
      printf ("\n");
    }
}

void
tierce_search_look_back (const TierceSearch *self, guint age, TierceFinding *finding)
{
  guint index = 0;

  for (guint i = 0; i < age; i++)
    index = get_column (self, i)->guesses[index].before;

  const Column *column = get_column (self, age);
  const Guess *chosen = &column->guesses[index];

  finding->set = chosen->set;
  finding->fit = chosen->fit;
  for (guint stop = 0; stop < self->voicing->n_stops; stop++)
    {
      finding->margins[stop] = INFINITY;
      for (const Guess *other = column->guesses; other < column->guesses + column->count; other++)
        if (tierce_stop_set_has (&other->set, stop) != tierce_stop_set_has (&chosen->set, stop))
          finding->margins[stop] = fminf (finding->margins[stop], other->cost - chosen->cost);
    }
}
