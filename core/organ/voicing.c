#include "core/organ/voicing.h"

#include <math.h>

#include "core/base/parallel.h"
#include "core/dsp/median.h"

#define NEIGHBOUR_KEYS 8
#define UNISON_FEET 8.0

/* A pipe's own part of what is expected of it; the rest is its neighbours'. */
static const float own_shares[TIERCE_N_PLACES] = { 0.8f, 0.28f };

static void
add_pipe (const TierceFilterbank *bank, const TiercePipes *pipes, int heard_key, int key,
          float weight, TierceSpectrum *spectrum)
{
  guint n_lines = 0;
  const TierceLine *lines = tierce_pipes_get_lines (pipes, heard_key, &n_lines);

  tierce_filterbank_add_lines (bank, lines, n_lines, exp2 ((key - heard_key) / 12.0), weight,
                               spectrum);
}

/* The mean of the other pipes, moved to the pitch of @key. The nearest that was heard counts most,
 * however far it is. Returns: FALSE if there is no other. */
static gboolean
average_neighbours (const TierceFilterbank *bank, const TiercePipes *pipes, int key,
                    TierceSpectrum *mean)
{
  int nearest = 1;
  float total = 0.0f;

  while (nearest < TIERCE_N_KEYS && !tierce_pipes_was_heard (pipes, key - nearest)
         && !tierce_pipes_was_heard (pipes, key + nearest))
    nearest++;
  for (int distance = nearest; distance < nearest + NEIGHBOUR_KEYS; distance++)
    for (int other = key - distance; other <= key + distance; other += 2 * distance)
      if (tierce_pipes_was_heard (pipes, other))
        {
          const float weight = 1.0f - (float) (distance - nearest) / NEIGHBOUR_KEYS;

          add_pipe (bank, pipes, other, key, weight, mean);
          total += weight;
        }
  for (int band = 0; total > 0.0f && band < TIERCE_N_STOP_BANDS; band++)
    mean->bands[band] /= total;
  return total > 0.0f;
}

static void
voice_stop (gsize index, gpointer user_data)
{

  TierceVoicing *self = user_data;
  const TierceStop *stop = tierce_organ_get_stop (self->organ, (guint) index);
  const TierceFilterbank bank = tierce_filterbank_make (self->cents, self->top_hz);

  if (stop->pipes == NULL)
    return;
  for (int place = 0; place < TIERCE_N_PLACES; place++)
    self->pipes[index][place] = g_new (TierceSpectrum, stop->last_key - stop->first_key + 1);
  for (int key = stop->first_key; key <= stop->last_key; key++)
    {
      TierceSpectrum own = { 0 };
      TierceSpectrum mean = { 0 };
      const gboolean has_neighbours = average_neighbours (&bank, stop->pipes, key, &mean);

      add_pipe (&bank, stop->pipes, key, key, 1.0f, &own);
      for (int place = 0; place < TIERCE_N_PLACES; place++)
        {
          const float share = !tierce_pipes_was_heard (stop->pipes, key) ? 0.0f
                              : has_neighbours                           ? own_shares[place]
                                                                         : 1.0f;
          float *bands = self->pipes[index][place][key - stop->first_key].bands;

          for (int band = 0; band < TIERCE_N_STOP_BANDS; band++)
            bands[band] = share * own.bands[band] + (1.0f - share) * mean.bands[band];
        }
    }
}

/* Each pipe has one vote, which its lines share by their power. */
static void
survey_pipes (TierceVoicing *self)
{
  g_autoptr (GArray) powers = g_array_new (FALSE, FALSE, sizeof (float));
  TiercePitchVotes votes = { 0 };

  for (guint stop = 0; stop < self->n_stops; stop++)
    {
      const TiercePipes *pipes = tierce_organ_get_stop (self->organ, stop)->pipes;
      const guint first = powers->len;

      for (int key = 0; pipes != NULL && key < TIERCE_N_KEYS; key++)
        {
          guint n_lines = 0;
          const TierceLine *lines = tierce_pipes_get_lines (pipes, key, &n_lines);
          float power = 0.0f;

          for (guint i = 0; i < n_lines; i++)
            power += lines[i].power;
          if (power == 0.0f)
            continue;
          for (guint i = 0; i < n_lines; i++)
            tierce_pitch_votes_add (&votes, lines[i].hz, lines[i].power / power);
          g_array_append_val (powers, power);
          self->top_hz = fmin (self->top_hz, tierce_pipes_get_top_hz (pipes));
        }
      if (powers->len > first)
        self->softest_power =
            fminf (self->softest_power,
                   tierce_median (&g_array_index (powers, float, first), powers->len - first));
    }
  self->cents = tierce_pitch_votes_get_cents (&votes, 0.0);
  self->pipe_power = tierce_median ((float *) powers->data, powers->len);
}

/* The median over the stops, since a cough may have come before one scale. */
static void
find_noise (TierceVoicing *self)
{
  const TierceFilterbank bank = tierce_filterbank_make (self->cents, self->top_hz);
  g_autofree TierceSpectrum *noises = g_new0 (TierceSpectrum, self->n_stops);
  guint count = 0;

  for (guint stop = 0; stop < self->n_stops; stop++)
    {
      const TiercePipes *pipes = tierce_organ_get_stop (self->organ, stop)->pipes;
      guint n_lines = 0;
      const TierceLine *lines = pipes != NULL ? tierce_pipes_get_noise (pipes, &n_lines) : NULL;

      if (n_lines > 0)
        tierce_filterbank_add_lines (&bank, lines, n_lines, 1.0, 1.0f, &noises[count++]);
    }
  for (int band = 0; band < TIERCE_N_STOP_BANDS; band++)
    {
      float values[TIERCE_MAX_STOPS];

      for (guint i = 0; i < count; i++)
        values[i] = noises[i].bands[band];
      self->noise.bands[band] = tierce_median (values, count);
    }
}

/* The main manual hardly ever stands in a box, and letting it would only blur its stops. */
static gboolean
is_main_manual (const char *name)
{
  return g_regex_match_simple ("^(great|gt|haupt|hoofd|hw|huvud|grand|g\\.?o\\b)", name,
                               G_REGEX_CASELESS, 0);
}

TierceVoicing *
tierce_voicing_new (const TierceOrgan *organ, double top_hz)
{
  TierceVoicing *self = g_new0 (TierceVoicing, 1);

  self->organ = tierce_organ_ref (organ);
  self->n_stops = tierce_organ_get_n_stops (organ);
  self->n_divisions = tierce_organ_get_n_divisions (organ);
  self->top_hz = top_hz;
  self->softest_power = G_MAXFLOAT;
  for (guint stop = 0; stop < self->n_stops; stop++)
    {
      const guint division = self->divisions[stop] = tierce_organ_get_division_of (organ, stop);

      if (tierce_organ_get_stop (organ, stop)->pipes != NULL)
        self->taught[division] = tierce_stop_set_toggle (self->taught[division], stop);
      if (tierce_organ_get_stop (organ, stop)->feet == UNISON_FEET)
        self->unisons = tierce_stop_set_toggle (self->unisons, stop);
    }
  for (guint division = 0; division < self->n_divisions; division++)
    {
      self->is_pedal[division] = tierce_organ_is_pedal (organ, division);
      self->may_be_enclosed[division] =
          !self->is_pedal[division]
          && !is_main_manual (tierce_organ_get_division_name (organ, division));
    }
  survey_pipes (self);
  find_noise (self);
  tierce_parallel_for (self->n_stops, voice_stop, self);
  return self;
}

void
tierce_voicing_free (TierceVoicing *self)
{
  for (guint stop = 0; stop < self->n_stops; stop++)
    for (int place = 0; place < TIERCE_N_PLACES; place++)
      g_free (self->pipes[stop][place]);
  tierce_organ_unref (self->organ);
  g_free (self);
}

const TierceSpectrum *
tierce_voicing_get_pipe (const TierceVoicing *self, guint stop, int key, TiercePlace place)
{
  const TierceStop *about = tierce_organ_get_stop (self->organ, stop);

  return about->pipes != NULL && key >= about->first_key && key <= about->last_key
             ? &self->pipes[stop][place][key - about->first_key]
             : NULL;
}
