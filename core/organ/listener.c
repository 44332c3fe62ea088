#include "core/organ/listener.h"

#include <math.h>

#include "core/organ/search.h"

#define MAX_AMPLITUDE 100.0f

/* How many moments a verdict waits for what follows it. */
static const guint delays[] = { [TIERCE_PACE_LIVE] = 2, [TIERCE_PACE_RECORDED] = 24 };

/* A stop's margins are smoothed over two seconds or so, and it is unsure while they are low. */
#define MAX_MARGIN 10.0f
#define MARGIN_RATE 0.08f
#define SURE_ON_MARGIN 0.5f
#define SURE_OFF_MARGIN (-0.5f)
#define MARGIN_HYSTERESIS 0.7f

struct _TierceListener
{
  TierceVoicing *voicing;
  TierceEar *ear;
  TierceSearch *search;
  TierceVerdictFunc tell;
  gpointer user_data;
  guint rate;
  guint delay; /* In moments. */
  gint64 n_samples;
  gint64 n_moments;
  gint64 n_told;
  TierceVerdict verdict;
  TierceMatrix *activations;
  float margins[TIERCE_MAX_STOPS];
};

TierceListener *
tierce_listener_new (const TierceOrgan *organ, guint rate, TiercePace pace, TierceVerdictFunc tell,
                     gpointer user_data, GError **error)
{
  if (!tierce_organ_check_taught (organ, error))
    return NULL;

  TierceListener *self = g_new0 (TierceListener, 1);

  self->voicing = tierce_voicing_new (organ, TIERCE_USABLE_BAND * rate);
  self->ear = tierce_ear_new (self->voicing, rate);
  self->delay = delays[pace];
  self->search = tierce_search_new (self->voicing, self->delay + 1);
  self->tell = tell;
  self->user_data = user_data;
  self->rate = rate;
  self->verdict.activations = self->activations =
      tierce_matrix_new (self->voicing->n_stops, TIERCE_N_KEYS);
  return self;
}

void
tierce_listener_free (TierceListener *self)
{
  tierce_search_free (self->search);
  tierce_ear_free (self->ear);
  tierce_voicing_free (self->voicing);
  tierce_matrix_unref (self->activations);
  g_free (self);
}

static void
judge_stop (TierceListener *self, const TierceFinding *finding, guint stop)
{
  TierceVerdict *verdict = &self->verdict;
  const gboolean sounds = tierce_stop_set_has (&finding->set, stop);
  const float margin = CLAMP (finding->margins[stop], -MAX_MARGIN, MAX_MARGIN);
  const float rate = sounds != verdict->sounding[stop] || self->n_told == 0 ? 1.0f : MARGIN_RATE;

  self->margins[stop] += rate * (margin - self->margins[stop]);
  verdict->sounding[stop] = sounds;
  verdict->unsure[stop] =
      self->margins[stop] < (sounds ? SURE_ON_MARGIN : SURE_OFF_MARGIN)
                                + (verdict->unsure[stop] ? MARGIN_HYSTERESIS : 0.0f);
}

static void
list_pipes (TierceListener *self, const TierceFinding *finding, guint stop)
{
  float *amplitudes = tierce_matrix_row (self->activations, stop);

  memset (amplitudes, 0, TIERCE_N_KEYS * sizeof (float));
  for (guint i = 0; self->verdict.sounding[stop] && i < finding->fit->n_keys; i++)
    {
      const TierceFittedKey *key = &finding->fit->keys[i];

      if (tierce_stop_set_links (&finding->set, key->keyboard, self->voicing->divisions[stop])
          && tierce_voicing_get_pipe (self->voicing, stop, key->key, TIERCE_PLACE_SAME) != NULL)
        amplitudes[key->key] =
            fmaxf (amplitudes[key->key], fminf (sqrtf (key->level), MAX_AMPLITUDE));
    }
}

static void
tell_next (TierceListener *self, double end_seconds)
{
  TierceFinding finding;

  tierce_search_look_back (self->search, (guint) (self->n_moments - 1 - self->n_told), &finding);
  self->verdict.start_seconds = self->verdict.end_seconds;
  self->verdict.end_seconds = end_seconds;
  for (guint stop = 0; stop < self->voicing->n_stops; stop++)
    {
      judge_stop (self, &finding, stop);
      list_pipes (self, &finding, stop);
    }
  self->n_told++;
  self->tell (&self->verdict, self->user_data);
}

/* A moment stands for the later half of its window, since a new sound shows as soon as it enters.
 */
static double
get_end_seconds (const TierceListener *self, gint64 moment)
{
  return (double) (moment + 2) * tierce_ear_get_hop_seconds (self->ear);
}

void
tierce_listener_feed (TierceListener *self, const float *samples, gsize n_samples)
{
  TierceMoment moment;

  self->n_samples += (gint64) n_samples;
  while (n_samples > 0 && tierce_ear_hear (self->ear, &samples, &n_samples, &moment))
    {
      const gboolean sounds = tierce_search_advance (self->search, &moment);

      tierce_ear_take_note (self->ear, sounds, tierce_search_get_gain (self->search));
      if (++self->n_moments > self->delay)
        tell_next (self, get_end_seconds (self, self->n_told));
    }
}

void
tierce_listener_finish (TierceListener *self)
{
  while (self->n_told < self->n_moments)
    tell_next (self, self->n_told + 1 < self->n_moments ? get_end_seconds (self, self->n_told)
                                                        : (double) self->n_samples / self->rate);
}
