#include "core/organ/likeness.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/organ/voicing.h"

#define MAX_OCTAVES 2
#define MIN_SHARED_KEYS 18
#define RANGE 1e-3f /* What is so much weaker than a pipe's strongest band is not compared. */
#define ALIKE_DB 3.5

/* The root mean square of the difference, in the bands where either is heard, apart from level. */
static double
compare_pipes (const TierceSpectrum *a, const TierceSpectrum *b)
{
  float totals[2] = { 1e-30f, 1e-30f };
  double sum = 0.0;
  int count = 0;

  for (int band = 0; band < TIERCE_N_STOP_BANDS; band++)
    {
      totals[0] += a->bands[band];
      totals[1] += b->bands[band];
    }
  for (int band = 0; band < TIERCE_N_STOP_BANDS; band++)
    {
      const float first = a->bands[band] / totals[0];
      const float second = b->bands[band] / totals[1];

      if (fmaxf (first, second) > RANGE)
        {
          sum += pow (10.0 * log10f ((first + RANGE) / (second + RANGE)), 2.0);
          count++;
        }
    }
  return count > 0 ? sqrt (sum / count) : INFINITY;
}

static double
compare_stops (const TierceVoicing *voicing, guint first, guint second, int octaves)
{
  double sum = 0.0;
  int count = 0;

  for (int key = 0; key < TIERCE_N_KEYS; key++)
    {
      const TierceSpectrum *a = tierce_voicing_get_pipe (voicing, first, key, TIERCE_PLACE_MOVED);
      const TierceSpectrum *b =
          tierce_voicing_get_pipe (voicing, second, key + 12 * octaves, TIERCE_PLACE_MOVED);

      if (a != NULL && b != NULL)
        {
          sum += compare_pipes (a, b);
          count++;
        }
    }
  return count >= MIN_SHARED_KEYS ? sum / count : INFINITY;
}

static int
compare_differences (gconstpointer a, gconstpointer b)
{
  const double first = ((const TierceLikeness *) a)->difference_db;
  const double second = ((const TierceLikeness *) b)->difference_db;

  return (first > second) - (first < second);
}

GArray *
tierce_organ_find_alike (const TierceOrgan *organ)
{
  g_autoptr (TierceVoicing) voicing = tierce_voicing_new (organ, INFINITY);
  GArray *found = g_array_new (FALSE, FALSE, sizeof (TierceLikeness));

  for (guint first = 0; first < voicing->n_stops; first++)
    for (guint second = 0; second < voicing->n_stops; second++)
      for (int octaves = first < second ? 0 : 1; first != second && octaves <= MAX_OCTAVES;
           octaves++)
        {
          const TierceLikeness likeness = { first, second, octaves,
                                            compare_stops (voicing, first, second, octaves) };

          if (likeness.difference_db < ALIKE_DB)
            g_array_append_val (found, likeness);
        }
  g_array_sort (found, compare_differences);
  return found;
}

char *
tierce_likeness_describe (const TierceLikeness *likeness, const TierceOrgan *organ)
{
  g_autofree char *first = tierce_organ_dup_label (organ, likeness->first);
  g_autofree char *second = tierce_organ_dup_label (organ, likeness->second);

  return g_strdup_printf (likeness->octaves == 0 ? _ ("%s sounds like %s.")
                          : likeness->octaves == 1
                              ? _ ("%s sounds like %s played an octave higher.")
                              : _ ("%s sounds like %s played two octaves higher."),
                          first, second);
}
