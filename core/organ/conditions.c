#include "core/organ/conditions.h"

#include <math.h>

/* The loudest moment, in middling pipes. */
#define LEAST_PIPES 0.03f
#define USUAL_PIPES 5.0f
#define MOST_PIPES 300.0f
#define MIN_ONSETS 4 /* More than a hum makes when it is switched on. */

#define FIRST_DOUBT 0.9f
#define LAST_DOUBT 0.2f
#define DOUBT_MOMENTS 20.0f
#define FIRST_GAIN_MOMENTS 4.0f
#define LAST_GAIN_MOMENTS 50.0f

#define USUAL_MISFIT 20.0f
#define MISFIT_MOMENTS 10.0f
#define TRUST_EXPONENT 0.35f
#define PLACE_MEMORY 0.98f

#define FAINTEST 0.03f          /* Against a pipe of the softest stop. */
#define FAINTEST_AT_FIRST 0.01f /* Against a middling pipe, while it could be a hum. */
#define FAINT_COST (-30.0f)
#define EVEN_TONALITY 0.35f
#define ORGAN_TONALITY 0.6f
#define TONALITY_COST 80.0f

static void
set_n_heard (TierceConditions *self, float n_heard)
{
  self->n_heard = n_heard;
  self->doubt = LAST_DOUBT + (FIRST_DOUBT - LAST_DOUBT) / (1.0f + n_heard / DOUBT_MOMENTS);
}

TierceConditions
tierce_conditions_default (void)
{
  return (TierceConditions){ TIERCE_PLACE_SAME, 1.0f, FIRST_DOUBT, 1.0f, .misfit = USUAL_MISFIT };
}

void
tierce_conditions_check_gain (TierceConditions *self, const TierceVoicing *voicing,
                              const TierceMoment *moment)
{
  if (!moment->has_onset)
    return;
  self->n_onsets++;
  self->loudest_power = fmaxf (self->loudest_power, moment->power);

  const float n_pipes = self->loudest_power / (self->gain * voicing->pipe_power);

  if (n_pipes > MOST_PIPES || (n_pipes < LEAST_PIPES && self->n_onsets >= MIN_ONSETS))
    {
      self->gain *= n_pipes / USUAL_PIPES;
      set_n_heard (self, 0.0f);
    }
}

void
tierce_conditions_learn (TierceConditions *self, float level, float divergence,
                         float other_place_saving)
{
  self->gain *= powf (level, 1.0f / fminf (self->n_heard + FIRST_GAIN_MOMENTS, LAST_GAIN_MOMENTS));
  set_n_heard (self, self->n_heard + 1.0f);
  self->misfit += (fmaxf (divergence, 1.0f) - self->misfit) / MISFIT_MOMENTS;
  self->trust = powf (USUAL_MISFIT / self->misfit, TRUST_EXPONENT);
  self->place_lead = PLACE_MEMORY * self->place_lead - other_place_saving;
  if (self->place_lead < 0.0f)
    {
      self->place = tierce_place_get_other (self->place);
      self->place_lead = -self->place_lead;
    }
}

float
tierce_conditions_weigh_silence (const TierceConditions *self, const TierceVoicing *voicing,
                                 const TierceMoment *moment)
{
  if (moment->power < FAINTEST * self->gain * voicing->softest_power
      || (self->n_onsets < MIN_ONSETS && moment->power < FAINTEST_AT_FIRST * voicing->pipe_power))
    return FAINT_COST;
  return moment->tonality > ORGAN_TONALITY ? INFINITY
                                           : TONALITY_COST * (moment->tonality - EVEN_TONALITY);
}
