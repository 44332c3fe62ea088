#include "core/organ/habits.h"

#include "core/base/parallel.h"

/* In each moment. */
#define STOP_COST 0.75f
#define DIVISION_COST 1.6f
#define SECOND_MANUAL_COST 1.3f
#define COUPLED_DIVISION_COST (-1.0f) /* In place of both; its coupler costs too. */
#define COUPLER_COST 1.3f
#define NO_UNISON_COST 2.2f
#define CLOSED_BOX_COST 2.0f

/* Once. */
#define CHANGE_COST 8.0f
#define PULL_COST 3.0f
#define MAX_PULLS 2 /* More are one press of a piston. */
#define REST_COST 3.0f
#define RESTING_PULL_COST 2.0f
#define MAX_RESTING_PULLS 3
#define COUPLING_COST 1.0f
#define BOX_STEP_COST 4.0f

#define STOPS_A_TURN 64
#define LEAPS_A_TURN 150

static const TierceStopSet none;

gboolean
tierce_habits_is_playing (const TierceVoicing *voicing, const TierceStopSet *set, guint division)
{
  return tierce_stop_set_count (set, &voicing->taught[division]) > 0;
}

TierceStopSet
tierce_habits_tidy (const TierceVoicing *voicing, TierceStopSet set)
{
  for (guint division = 0; division < voicing->n_divisions; division++)
    if (!tierce_habits_is_playing (voicing, &set, division))
      {
        set.closures[division] = 0;
        for (guint other = 0; other < voicing->n_divisions; other++)
          set.couplers &= ~(tierce_coupler (division, other) | tierce_coupler (other, division));
      }
  return set;
}

TierceStopSet
tierce_habits_remember (const TierceVoicing *voicing, TierceStopSet drawn, const TierceStopSet *set)
{
  for (guint division = 0; division < voicing->n_divisions; division++)
    if (tierce_habits_is_playing (voicing, set, division))
      {
        drawn = tierce_stop_set_replace (drawn, set, &voicing->taught[division]);
        drawn.closures[division] = set->closures[division];
      }
  return drawn;
}

float
tierce_habits_weigh (const TierceVoicing *voicing, const TierceStopSet *set)
{
  float cost = 0.0f;
  guint n_manuals = 0;

  for (guint division = 0; division < voicing->n_divisions; division++)
    {
      const TierceStopSet own = tierce_stop_set_replace (none, set, &voicing->taught[division]);
      const guint n_stops = tierce_stop_set_count (&own, &own);
      const gboolean is_manual = !voicing->is_pedal[division];
      gboolean is_coupled = FALSE;

      if (n_stops == 0)
        continue;
      for (guint keyboard = 0; keyboard < voicing->n_divisions; keyboard++)
        if (keyboard != division && tierce_stop_set_links (set, keyboard, division))
          {
            cost += COUPLER_COST;
            is_coupled |= !voicing->is_pedal[keyboard];
          }
      cost += STOP_COST * (float) n_stops + (is_coupled ? COUPLED_DIVISION_COST : DIVISION_COST);
      if (is_manual && !is_coupled && n_manuals++ > 0)
        cost += SECOND_MANUAL_COST;
      if (is_manual && tierce_stop_set_count (&own, &voicing->unisons) == 0)
        cost += NO_UNISON_COST;
      if (set->closures[division] > 0)
        cost += CLOSED_BOX_COST;
    }
  return cost;
}

float
tierce_habits_weigh_change (const TierceVoicing *voicing, const TierceStopSet *from,
                            const TierceStopSet *drawn, const TierceStopSet *to)
{
  float cost = from->couplers != to->couplers ? COUPLING_COST : 0.0f;
  gboolean changes = FALSE;

  for (guint division = 0; division < voicing->n_divisions; division++)
    {
      const TierceStopSet *own = &voicing->taught[division];
      const guint n_pulls = tierce_stop_set_count_changes (drawn, to, own);
      const gboolean played = tierce_habits_is_playing (voicing, from, division);
      const gboolean plays = tierce_habits_is_playing (voicing, to, division);

      changes |= played != plays || (plays && n_pulls > 0);
      cost += played != plays ? REST_COST : 0.0f;
      if (!plays)
        continue;
      cost += played ? PULL_COST * (float) MIN (n_pulls, MAX_PULLS)
                     : RESTING_PULL_COST * (float) MIN (n_pulls, MAX_RESTING_PULLS);
      cost += BOX_STEP_COST * (float) abs (drawn->closures[division] - to->closures[division]);
    }
  return cost + (changes ? CHANGE_COST : 0.0f);
}

static gboolean
is_taught (const TierceVoicing *voicing, guint stop)
{
  return tierce_stop_set_has (&voicing->taught[voicing->divisions[stop]], stop);
}

/* Two manuals sound the same whichever is coupled to the other. */
static gboolean
can_couple (const TierceVoicing *voicing, guint keyboard, guint division)
{
  return !voicing->is_pedal[division] && (voicing->is_pedal[keyboard] || keyboard < division);
}

static TierceStopSet
toggle_coupler (TierceStopSet set, guint keyboard, guint division)
{
  set.couplers ^= tierce_coupler (keyboard, division);
  return set;
}

void
tierce_habits_offer_steps (const TierceVoicing *voicing, TierceStopSet set, guint turn,
                           TierceStopSetFunc offer, gpointer user_data)
{
  const guint period = (guint) tierce_divide_up (voicing->n_stops, STOPS_A_TURN);

  for (guint stop = 0; stop < voicing->n_stops; stop++)
    if (is_taught (voicing, stop)
        && (tierce_stop_set_has (&set, stop) || (stop + turn) % period == 0))
      offer (user_data, tierce_stop_set_toggle (set, stop));
  for (guint division = 0; division < voicing->n_divisions; division++)
    {
      for (int step = -1; step <= 1 && voicing->may_be_enclosed[division]; step += 2)
        {
          TierceStopSet other = set;

          other.closures[division] =
              (guint8) CLAMP (set.closures[division] + step, 0, TIERCE_N_CLOSURES - 1);
          offer (user_data, other);
        }
      for (guint keyboard = 0; keyboard < voicing->n_divisions; keyboard++)
        if (can_couple (voicing, keyboard, division))
          offer (user_data, toggle_coupler (set, keyboard, division));
    }
}

/* The leaps that draw @stop. */
static void
list_leaps (const TierceVoicing *voicing, const TierceStopSet *set, guint stop, GArray *leaps)
{
  const guint division = voicing->divisions[stop];
  const TierceStopSet with = tierce_stop_set_toggle (*set, stop);
  TierceStopSet alone = *set;

  for (guint other = 0; other < voicing->n_stops; other++)
    if (tierce_stop_set_has (set, other)
        && voicing->is_pedal[voicing->divisions[other]] == voicing->is_pedal[division])
      {
        const TierceStopSet swapped = tierce_stop_set_toggle (with, other);

        g_array_append_val (leaps, swapped);
        alone = tierce_stop_set_toggle (alone, other);
      }
  alone = tierce_stop_set_toggle (alone, stop);
  g_array_append_val (leaps, alone);

  for (guint other = 0; other < voicing->n_divisions; other++)
    if (!voicing->is_pedal[division] && !voicing->is_pedal[other]
        && !tierce_habits_is_playing (voicing, set, division)
        && tierce_habits_is_playing (voicing, set, other))
      {
        const TierceStopSet coupled =
            toggle_coupler (with, MIN (other, division), MAX (other, division));

        g_array_append_val (leaps, coupled);
      }
}

void
tierce_habits_offer_leaps (const TierceVoicing *voicing, TierceStopSet set,
                           const TierceStopSet *drawn, guint turn, TierceStopSetFunc offer,
                           gpointer user_data)
{
  g_autoptr (GArray) leaps = g_array_new (FALSE, FALSE, sizeof (TierceStopSet));

  for (guint division = 0; division < voicing->n_divisions; division++)
    {
      const gboolean plays = tierce_habits_is_playing (voicing, &set, division);

      if (!plays)
        set.closures[division] = drawn->closures[division];
      offer (user_data,
             tierce_stop_set_replace (set, plays ? &none : drawn, &voicing->taught[division]));
    }
  for (guint stop = 0; stop < voicing->n_stops; stop++)
    if (is_taught (voicing, stop) && !tierce_stop_set_has (&set, stop))
      list_leaps (voicing, &set, stop, leaps);

  const guint period = MAX ((guint) tierce_divide_up (leaps->len, LEAPS_A_TURN), 2);

  for (guint i = turn % period; i < leaps->len; i += period)
    offer (user_data, g_array_index (leaps, TierceStopSet, i));
}
