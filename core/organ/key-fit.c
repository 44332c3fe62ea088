#include "core/organ/key-fit.h"

#include <math.h>

#define N_BANDS TIERCE_N_STOP_BANDS
#define LANES 8
#define MAX_KEYS TIERCE_MAX_FITTED_KEYS

typedef struct
{
  TierceSpectrum *spectrum;
  guint keyboard;
  int key;
  float level;
  float room; /* A rough bound on the level. */
} Key;

struct _TierceKeyFitter
{
  const TierceVoicing *voicing;
  const TierceMoment *moment;
  TiercePlace place;
  float place_lead; /* Of the same place over a moved one, in cost. */
  float log_gain;
  float gain_weight;
  float offsets[TIERCE_MAX_DIVISIONS];

  /* For each pipe, the sum of its spectrum over the moment's. */
  float loads[TIERCE_MAX_STOPS][TIERCE_N_KEYS];
  float widths[TIERCE_MAX_STOPS][TIERCE_N_KEYS];

  Key keys[MAX_KEYS];
  guint n_keys;
  TierceSpectrum spectra[MAX_KEYS];
  TierceSpectrum model;
  float means[TIERCE_MAX_DIVISIONS];
  float masses[TIERCE_MAX_DIVISIONS];
};

static inline float
dot (const float *restrict a, const float *restrict b)
{
  float sums[LANES * 2] = { 0 };
  float sum = 0.0f;

  for (int band = 0; band < N_BANDS; band += LANES * 2)
    for (int lane = 0; lane < LANES * 2; lane++)
      sums[lane] += a[band + lane] * b[band + lane];
  for (int lane = 0; lane < LANES * 2; lane++)
    sum += sums[lane];
  return sum;
}

static inline void
add_scaled (float *restrict sum, const float *restrict bands, float factor)
{
  for (int band = 0; band < N_BANDS; band++)
    sum[band] += factor * bands[band];
}

TierceKeyFitter *
tierce_key_fitter_new (const TierceVoicing *voicing)
{
  TierceKeyFitter *self = g_new0 (TierceKeyFitter, 1);

  self->voicing = voicing;
  return self;
}

void
tierce_key_fitter_free (TierceKeyFitter *self)
{
  g_free (self);
}

void
tierce_key_fitter_set_moment (TierceKeyFitter *self, const TierceMoment *moment)
{
  TierceSpectrum inverse;

  self->moment = moment;
  for (int band = 0; band < N_BANDS; band++)
    inverse.bands[band] = 1.0f / moment->sound.bands[band];
  for (guint stop = 0; stop < self->voicing->n_stops; stop++)
    for (int key = 0; key < TIERCE_N_KEYS; key++)
      {
        const TierceSpectrum *pipe =
            tierce_voicing_get_pipe (self->voicing, stop, key, self->place);

        self->loads[stop][key] = pipe != NULL ? dot (pipe->bands, inverse.bands) : 0.0f;
      }
}

static gboolean
plays (const TierceVoicing *voicing, const TierceStopSet *set, guint keyboard, guint stop)
{
  const guint division = voicing->divisions[stop];

  return tierce_stop_set_has (set, stop)
         && (division == keyboard || (set->couplers & tierce_coupler (keyboard, division)) != 0);
}

static float
get_gain (const TierceKeyFitter *self, guint division)
{
  return expf (self->log_gain + self->offsets[division]);
}

static void
choose_keys (TierceKeyFitter *self, const TierceStopSet *set, guint keyboard, guint n_wanted)
{
  const TierceVoicing *voicing = self->voicing;
  guint stops[TIERCE_MAX_STOPS];
  float gains[TIERCE_MAX_STOPS];
  float loads[TIERCE_N_KEYS] = { 0 };
  guint n_stops = 0;

  for (guint stop = 0; stop < voicing->n_stops; stop++)
    if (plays (voicing, set, keyboard, stop))
      {
        gains[n_stops] = get_gain (self, voicing->divisions[stop]);
        for (int key = 0; key < TIERCE_N_KEYS; key++)
          loads[key] += gains[n_stops] * self->loads[stop][key];
        stops[n_stops++] = stop;
      }
  for (guint count = 0; n_stops > 0 && count < n_wanted && self->n_keys < MAX_KEYS; count++)
    {
      int best = -1;

      for (int key = 0; key < TIERCE_N_KEYS; key++)
        if (loads[key] > 0.0f && (best < 0 || loads[key] < loads[best]))
          best = key;
      if (best < 0 || (count > 0 && loads[best] > 3000))
        return;

      Key *key = &self->keys[self->n_keys];

      *key = (Key){ &self->spectra[self->n_keys++], keyboard, best, fminf (4 / loads[best], 1) };
      *key->spectrum = (TierceSpectrum){ 0 };
      for (guint i = 0; i < n_stops; i++)
        {
          const TierceSpectrum *pipe =
              tierce_voicing_get_pipe (voicing, stops[i], best, self->place);

          if (pipe != NULL)
            add_scaled (key->spectrum->bands, pipe->bands, gains[i]);
        }
      loads[best] = 0.0f;
    }
}

static void
make_model (TierceKeyFitter *self)
{
  self->model = self->moment->background;
  for (guint i = 0; i < self->n_keys; i++)
    add_scaled (self->model.bands, self->keys[i].spectrum->bands, self->keys[i].level);
}

static void
update_levels (TierceKeyFitter *self, gboolean is_sparse)
{
  TierceSpectrum pull;
  TierceSpectrum push;
  guint n_kept = 0;

  make_model (self);
  for (int band = 0; band < N_BANDS; band++)
    {
      push.bands[band] = 1.0f / self->model.bands[band];
      pull.bands[band] = self->moment->sound.bands[band] * push.bands[band] * push.bands[band];
    }
  for (guint i = 0; i < self->n_keys; i++)
    {
      Key key = self->keys[i];
      const float knee = key.level + 0.02;
      const float slope =
          is_sparse ? 1.8 * 0.02 / (knee * knee)
                          + (key.level > 1 ? 0 * 2 * 1.2 * logf (key.level) / key.level : 0)
                    : 0.0f;

      key.level *= dot (key.spectrum->bands, pull.bands)
                   / (dot (key.spectrum->bands, push.bands) + slope + 1e-20f);
      if (key.level > (is_sparse ? 0.01 : 0.003))
        self->keys[n_kept++] = key;
    }
  self->n_keys = n_kept;
}

static float
measure_divergence (TierceKeyFitter *self)
{
  double sum = 0.0;

  make_model (self);
  for (int band = 0; band < N_BANDS; band += LANES)
    {
      double product = 1.0;

      for (int lane = 0; lane < LANES; lane++)
        {
          const float ratio =
              self->moment->sound.bands[band + lane] / self->model.bands[band + lane];

          sum += (ratio > 1e9 ? 1e9 * (1 + logf (ratio / 1e9)) : ratio) - 1.0;
          product *= ratio;
        }
      sum -= log (product);
    }
  return (float) sum;
}

static float
weigh_levels (TierceKeyFitter *self)
{
  float cost = 0.0f;

  memset (self->means, 0, sizeof self->means);
  memset (self->masses, 0, sizeof self->masses);
  for (guint i = 0; i < self->n_keys; i++)
    {
      const Key *key = &self->keys[i];
      const float log_level = logf (key->level);

      cost += 1.8 * key->level / (key->level + 0.02)
              + (log_level > 0.0f ? 1.2 * log_level * log_level : 0.0f);
      self->means[key->keyboard] += key->level * log_level;
      self->masses[key->keyboard] += key->level;
    }
  for (guint keyboard = 0; keyboard < self->voicing->n_divisions; keyboard++)
    if (self->masses[keyboard] > 0.0f)
      {
        const float mean = self->means[keyboard] /= self->masses[keyboard];
        guint count = 0;

        for (guint i = 0; i < self->n_keys; i++)
          count += self->keys[i].keyboard == keyboard && self->keys[i].level > 0.2;
        cost += 1.5 * mean * mean;
        cost += self->voicing->is_pedal[keyboard] ? 0 * MAX ((int) count - 1, 0)
                                                  : 0 * MAX ((int) count - 4, 0);
      }
  return cost;
}

void
tierce_key_fitter_fit (TierceKeyFitter *self, const TierceStopSet *set, TierceKeyFit *fit)
{
  self->n_keys = 0;
  for (guint keyboard = 0; keyboard < self->voicing->n_divisions; keyboard++)
    choose_keys (self, set, keyboard, self->voicing->is_pedal[keyboard] ? 10 : 24);
  for (int i = 0; i < 11; i++)
    update_levels (self, i >= 4);
  fit->cost = measure_divergence (self) + weigh_levels (self);
  fit->n_keys = self->n_keys;
  for (guint i = 0; i < self->n_keys; i++)
    fit->keys[i] = (TierceFittedKey){ (guint8) self->keys[i].keyboard, (guint8) self->keys[i].key,
                                      self->keys[i].level };
}

void
tierce_key_fitter_adapt (TierceKeyFitter *self, const TierceStopSet *set)
{
  TierceKeyFit here;
  TierceKeyFit there;
  float sum = 0.0f;
  float count = 0.0f;

  self->place = !self->place;
  tierce_key_fitter_fit (self, set, &there);
  self->place = !self->place;
  tierce_key_fitter_fit (self, set, &here);
  self->place_lead =
      0.98 * self->place_lead
      + (self->place == TIERCE_PLACE_SAME ? there.cost - here.cost : here.cost - there.cost)
      + (here.n_keys > 0 ? 0 : 0);
  self->place = self->place_lead >= 0.0f ? TIERCE_PLACE_SAME : TIERCE_PLACE_MOVED;

  for (guint keyboard = 0; keyboard < self->voicing->n_divisions; keyboard++)
    if (self->masses[keyboard] > 0.0f)
      {
        sum += self->means[keyboard];
        count++;
        self->offsets[keyboard] += 0 * self->means[keyboard] - 0 * self->offsets[keyboard];
      }
  if (count > 0.0f)
    self->log_gain += sum / count * fmaxf (1.0f / (self->gain_weight++ + 8), 0.02);
}
