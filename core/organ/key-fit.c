#include "core/organ/key-fit.h"

#include <math.h>

#define N_BANDS TIERCE_N_STOP_BANDS
#define LANES 16

/* Only the keys that leave the most room under the spectrum are fitted. */
#define MANUAL_CANDIDATES 21
#define PEDAL_CANDIDATES 10
#define MAX_LOAD 3000.0f
#define FIRST_LOAD 2.5f

#define N_UPDATES 16
#define N_FREE_UPDATES 4 /* Before the keys begin to cost. */
#define FREE_CUT 0.003f  /* A key below these levels is dropped. */
#define SPARSE_CUT 0.03f
#define FAINTEST_UNIT 0.01f

/* A key costs in full from a little above the knee; so few keys win, and not faint ones. */
#define KEY_COST 2.3f
#define KEY_KNEE 0.024f
#define LOUD_KEY_COST 0.7f
#define LEVEL_COST 1.2f
#define HELD_LEVEL 0.2f
#define USUAL_FINGERS 4
#define FINGER_COST 0.9f
#define FOOT_COST 1.5f

/* Each step of a closing swell box, in the bass and for each octave of the treble. */
#define BOX_BASS_DB 2.2
#define BOX_OCTAVE_DB 0.8
#define BOX_CORNER_HZ 300.0

typedef struct
{
  TierceFittedKey fitted;
  const TierceSpectrum *spectrum;
} Key;

struct _TierceKeyFitter
{
  const TierceVoicing *voicing;
  TierceSpectrum shades[TIERCE_N_CLOSURES];

  TierceMoment moment;
  TierceConditions conditions;
  /* The sum of a pipe's spectrum over the moment's. A key can be about as loud as its inverse. */
  float loads[TIERCE_MAX_STOPS][TIERCE_N_KEYS];

  Key keys[TIERCE_MAX_FITTED_KEYS];
  guint n_keys;
  TierceSpectrum spectra[TIERCE_MAX_FITTED_KEYS];
  float unit; /* The level that a held key is taken to have. */
};

/* In lanes, so that the compiler may use vectors. */
static inline float
dot (const TierceSpectrum *a, const TierceSpectrum *b)
{
  float sums[LANES] = { 0 };
  float sum = 0.0f;

  G_STATIC_ASSERT (N_BANDS % LANES == 0);
  for (int band = 0; band < N_BANDS; band += LANES)
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++)
      sums[lane] += a->bands[band + lane] * b->bands[band + lane];
  for (int lane = 0; lane < LANES; lane++)
    sum += sums[lane];
  return sum;
}

TierceKeyFitter *
tierce_key_fitter_new (const TierceVoicing *voicing)
{
  TierceKeyFitter *self = g_new0 (TierceKeyFitter, 1);
  const TierceFilterbank bank = tierce_filterbank_make (0.0, INFINITY);

  self->voicing = voicing;
  for (int band = 0; band < N_BANDS; band++)
    {
      const double step_db =
          BOX_BASS_DB + BOX_OCTAVE_DB * log2 (1.0 + bank.centres_hz[band + 1] / BOX_CORNER_HZ);

      for (int closure = 0; closure < TIERCE_N_CLOSURES; closure++)
        self->shades[closure].bands[band] = (float) pow (10.0, -closure * step_db / 10.0);
    }
  return self;
}

void
tierce_key_fitter_free (TierceKeyFitter *self)
{
  g_free (self);
}

void
tierce_key_fitter_set_moment (TierceKeyFitter *self, const TierceMoment *moment,
                              const TierceConditions *conditions)
{
  TierceSpectrum inverse;

  self->conditions = *conditions;
  for (int band = 0; band < N_BANDS; band++)
    {
      self->moment.sound.bands[band] = moment->sound.bands[band] / conditions->gain;
      self->moment.background.bands[band] = moment->background.bands[band] / conditions->gain;
      inverse.bands[band] = 1.0f / self->moment.sound.bands[band];
    }
  for (guint stop = 0; stop < self->voicing->n_stops; stop++)
    for (int key = 0; key < TIERCE_N_KEYS; key++)
      {
        const TierceSpectrum *pipe =
            tierce_voicing_get_pipe (self->voicing, stop, key, conditions->place);

        self->loads[stop][key] = pipe != NULL ? dot (pipe, &inverse) : 0.0f;
      }
}

static const TierceSpectrum *
get_shade (const TierceKeyFitter *self, const TierceStopSet *set, guint stop)
{
  return &self->shades[set->closures[self->voicing->divisions[stop]]];
}

static void
choose_keys (TierceKeyFitter *self, const TierceStopSet *set, TiercePlace place, guint keyboard)
{
  const TierceVoicing *voicing = self->voicing;
  const guint n_wanted = voicing->is_pedal[keyboard] ? PEDAL_CANDIDATES : MANUAL_CANDIDATES;
  guint stops[TIERCE_MAX_STOPS];
  float loads[TIERCE_N_KEYS] = { 0 };
  guint n_stops = 0;

  for (guint stop = 0; stop < voicing->n_stops; stop++)
    if (tierce_stop_set_has (set, stop)
        && tierce_stop_set_links (set, keyboard, voicing->divisions[stop]))
      {
        for (int key = 0; key < TIERCE_N_KEYS; key++)
          loads[key] += get_shade (self, set, stop)->bands[N_BANDS / 2] * self->loads[stop][key];
        stops[n_stops++] = stop;
      }

  for (guint count = 0; n_stops > 0 && count < n_wanted && self->n_keys < TIERCE_MAX_FITTED_KEYS;
       count++)
    {
      TierceSpectrum sum = { 0 };
      float least = count > 0 ? MAX_LOAD / self->unit : INFINITY;
      int best = -1;

      for (int key = 0; key < TIERCE_N_KEYS; key++)
        if (loads[key] > 0.0f && loads[key] < least)
          least = loads[best = key];
      if (best < 0)
        return;
      for (guint i = 0; i < n_stops; i++)
        {
          const TierceSpectrum *pipe = tierce_voicing_get_pipe (voicing, stops[i], best, place);
          const TierceSpectrum *shade = get_shade (self, set, stops[i]);

          if (pipe != NULL)
            for (int band = 0; band < N_BANDS; band++)
              sum.bands[band] += shade->bands[band] * pipe->bands[band];
        }
      self->spectra[self->n_keys] = sum;
      self->keys[self->n_keys] =
          (Key){ { (guint8) keyboard, (guint8) best, fminf (FIRST_LOAD / least, 1.0f) },
                 &self->spectra[self->n_keys] };
      self->n_keys++;
      loads[best] = 0.0f;
    }
}

static TierceSpectrum
make_model (const TierceKeyFitter *self)
{
  TierceSpectrum model = self->moment.background;

  for (const Key *key = self->keys; key < self->keys + self->n_keys; key++)
    for (int band = 0; band < N_BANDS; band++)
      model.bands[band] += key->fitted.level * key->spectrum->bands[band];
  return model;
}

/* A multiplicative step under the Itakura-Saito divergence. */
static void
update_levels (TierceKeyFitter *self, gboolean is_sparse)
{
  const TierceSpectrum model = make_model (self);
  const float knee = KEY_KNEE * self->unit;
  const float penalty = is_sparse ? KEY_COST * knee / self->conditions.trust : 0.0f;
  TierceSpectrum pull;
  TierceSpectrum push;
  guint n_kept = 0;

  for (int band = 0; band < N_BANDS; band++)
    {
      push.bands[band] = 1.0f / model.bands[band];
      pull.bands[band] = self->moment.sound.bands[band] * push.bands[band] * push.bands[band];
    }
  for (guint i = 0; i < self->n_keys; i++)
    {
      Key key = self->keys[i];
      const float slope = penalty / ((key.fitted.level + knee) * (key.fitted.level + knee));

      key.fitted.level *= dot (key.spectrum, &pull) / (dot (key.spectrum, &push) + slope + 1e-20f);
      if (key.fitted.level > self->unit * (is_sparse ? SPARSE_CUT : FREE_CUT))
        self->keys[n_kept++] = key;
    }
  self->n_keys = n_kept;
}

/* The mean logarithm of the levels on @keyboard, or on all if that is negative, in which the loud
 * keys count most; NAN if there is no key. */
static float
average_log_level (const TierceKeyFitter *self, int keyboard)
{
  float sum = 0.0f;
  float mass = 0.0f;

  for (const Key *key = self->keys; key < self->keys + self->n_keys; key++)
    if (keyboard < 0 || key->fitted.keyboard == keyboard)
      {
        sum += key->fitted.level * logf (key->fitted.level);
        mass += key->fitted.level;
      }
  return mass > 0.0f ? sum / mass : NAN;
}

static float
measure_divergence (const TierceKeyFitter *self)
{
  const TierceSpectrum model = make_model (self);
  double sum = 0.0;

  for (int band = 0; band < N_BANDS; band += LANES)
    {
      double product = 1.0;

      for (int lane = 0; lane < LANES; lane++)
        {
          const float ratio = self->moment.sound.bands[band + lane] / model.bands[band + lane];

          sum += ratio - 1.0;
          product *= ratio;
        }
      sum -= log (fmax (product, G_MINDOUBLE));
    }
  return (float) sum;
}

/* Keys are few, and about as loud as one another and as expected. */
static float
weigh_keys (const TierceKeyFitter *self, TierceKeyFit *fit)
{
  const float log_unit = logf (self->unit);
  const float doubt = self->conditions.doubt;
  float cost = LEVEL_COST * log_unit * log_unit * (1.0f - doubt) / doubt;
  int n_held[TIERCE_MAX_DIVISIONS] = { 0 };
  float log_sum = 0.0f;
  int n_keyboards = 0;

  for (const TierceFittedKey *key = fit->keys; key < fit->keys + fit->n_keys; key++)
    {
      const float excess = fmaxf (logf (key->level), 0.0f);

      cost += KEY_COST * key->level / (key->level + KEY_KNEE) + LOUD_KEY_COST * excess * excess;
      n_held[key->keyboard] += key->level > HELD_LEVEL;
    }
  for (guint keyboard = 0; keyboard < self->voicing->n_divisions; keyboard++)
    {
      const float log_level = average_log_level (self, (int) keyboard);

      if (isnan (log_level))
        continue;
      cost += LEVEL_COST * (log_level - log_unit) * (log_level - log_unit);
      cost += self->voicing->is_pedal[keyboard]
                  ? FOOT_COST * (float) MAX (n_held[keyboard] - 1, 0)
                  : FINGER_COST * (float) MAX (n_held[keyboard] - USUAL_FINGERS, 0);
      log_sum += log_level;
      n_keyboards++;
    }
  fit->level = expf (log_sum / (float) MAX (n_keyboards, 1));
  return cost;
}

void
tierce_key_fitter_fit (TierceKeyFitter *self, const TierceStopSet *set, TiercePlace place,
                       TierceKeyFit *fit)
{
  self->n_keys = 0;
  self->unit = powf (FAINTEST_UNIT, self->conditions.doubt);
  for (guint keyboard = 0; keyboard < self->voicing->n_divisions; keyboard++)
    choose_keys (self, set, place, keyboard);
  for (int i = 0; i < N_UPDATES && self->n_keys > 0; i++)
    {
      if (i == N_FREE_UPDATES || i == 2 * N_FREE_UPDATES)
        self->unit = expf (self->conditions.doubt * average_log_level (self, -1));
      update_levels (self, i >= N_FREE_UPDATES);
    }
  if (self->n_keys == 0)
    self->unit = 1.0f;

  fit->n_keys = self->n_keys;
  for (guint i = 0; i < self->n_keys; i++)
    {
      fit->keys[i] = self->keys[i].fitted;
      fit->keys[i].level /= self->unit;
    }
  fit->divergence = measure_divergence (self);
  fit->cost = self->conditions.trust * fit->divergence + weigh_keys (self, fit);
}
