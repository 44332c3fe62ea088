#include "core/bells/tuning.h"

#include <math.h>

/* A mean on the circle, where 49 cents sharp is next to 49 cents flat. A bell that is seldom struck
 * may be a mistake, and counts for less. */
double
tierce_score_get_tuning (const TierceScore *score)
{
  double x = 0.0;
  double y = 0.0;

  for (guint i = 0; i < score->bells->len; i++)
    {
      const TierceBell *bell = tierce_score_bell (score, i);
      const double angle = 2.0 * G_PI * tierce_hz_to_key (bell->pitch_hz);
      const double weight =
          bell->is_deleted ? 0.0 : sqrt (0.25 + tierce_score_count_strikes (score, bell->id));

      x += weight * cos (angle);
      y += weight * sin (angle);
    }
  return atan2 (y, x) / (2.0 * G_PI);
}

void
tierce_score_get_keys (const TierceScore *score, int *keys)
{
  const double tuning = tierce_score_get_tuning (score);

  for (guint i = 0; i < score->bells->len; i++)
    {
      const long key = lround (tierce_hz_to_key (tierce_score_bell (score, i)->pitch_hz) - tuning);

      keys[i] = (int) CLAMP (key, 0, TIERCE_N_KEYS - 1);
    }
}
