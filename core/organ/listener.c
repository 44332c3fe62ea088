#include "core/organ/listener.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/organ/search.h"

#define USABLE_BAND 0.455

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
  if (tierce_organ_count_taught (organ) == 0)
    {
      tierce_fail (
          error, TIERCE_ERROR_INVALID,
          _ ("Tierce has not heard any stop of this organ yet. Teach it their scales first."));
      return NULL;
    }

  TierceListener *self = g_new0 (TierceListener, 1);

  self->voicing = tierce_voicing_new (organ, USABLE_BAND * rate);
  self->ear = tierce_ear_new (self->voicing, rate);
  self->delay = pace == TIERCE_PACE_LIVE ? 0 : 24;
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
tell_next (TierceListener *self, double end_seconds)
{
  const TierceVoicing *voicing = self->voicing;
  TierceVerdict *verdict = &self->verdict;
  TierceFinding finding;

  tierce_search_look_back (self->search, (guint) (self->n_moments - ++self->n_told), &finding);
  verdict->start_seconds = verdict->end_seconds;
  verdict->end_seconds = end_seconds;
  memset (self->activations->values, 0,
          tierce_matrix_get_size (self->activations) * sizeof (float));
  for (guint stop = 0; stop < voicing->n_stops; stop++)
    {
      const gboolean sounds = tierce_stop_set_has (&finding.set, stop);
      const float margin = CLAMP (finding.margins[stop], -10, 10);

      self->margins[stop] += (sounds != verdict->sounding[stop] || self->n_told == 1 ? 1.0f : 0.15)
                             * (margin - self->margins[stop]);
      verdict->sounding[stop] = sounds;
      verdict->unsure[stop] =
          self->margins[stop] < (sounds ? 0.5 : 0) + (verdict->unsure[stop] ? 0.7 : 0.0f);
      for (guint i = 0; sounds && i < finding.fit.n_keys; i++)
        {
          const TierceFittedKey *key = &finding.fit.keys[i];

          if ((key->keyboard == voicing->divisions[stop]
               || (finding.set.couplers & tierce_coupler (key->keyboard, voicing->divisions[stop]))
                      != 0)
              && tierce_voicing_get_pipe (voicing, stop, key->key, TIERCE_PLACE_SAME) != NULL)
            tierce_matrix_row (self->activations, stop)[key->key] =
                fmaxf (tierce_matrix_row (self->activations, stop)[key->key], sqrtf (key->level));
        }
    }
  self->tell (verdict, self->user_data);
}

/* Moment m is centred m + 1 hops from the start. */
static double
get_end_seconds (const TierceListener *self, gint64 moment)
{
  return ((double) moment + 1.5) * tierce_ear_get_hop_seconds (self->ear);
}

void
tierce_listener_feed (TierceListener *self, const float *samples, gsize n_samples)
{
  TierceMoment moment;

  self->n_samples += (gint64) n_samples;
  while (n_samples > 0 && tierce_ear_hear (self->ear, &samples, &n_samples, &moment))
    {
      tierce_search_advance (self->search, &moment);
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
