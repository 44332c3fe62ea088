#include "core/bells/picking.h"

#include <math.h>

#include "core/dsp/median.h"

/* In frames. */
#define SPACING 8     /* No hammer strikes twice more quickly. */
#define EDGE_FRAMES 2 /* From the edge of a clean peak to its top. */
#define ECHO_REACH 33

#define CLEAR_SHARE 0.6f /* Of the rise: the bell is plainly the one struck. */
#define USUAL_QUANTILE 0.7
#define EDGE_SHARE 0.65f
#define FIRM_STRIKE 0.8f /* Of the passage's reference. */

#define LEAST_LEVEL 0.22f /* Of the bell's usual level. */
#define LEAST_OF_RISE 0.2f

/* The log odds that a peak is a note: a logistic regression on synthesised and altered recordings,
 * rounded and leaning towards keeping a note. */
#define LEVEL_WEIGHT 2.8f
#define SHARE_WEIGHT 3.2f
#define PRESENCE_WEIGHT 8.6f
#define REPEAT_WEIGHT 0.5f
#define BIAS (-4.3f)
#define SURE_ODDS 2.7f /* Where confidence is a half, which leaves a margin for listening. */

#define LEAST_OVER_ECHO 1.8f
#define LOUDEST_ECHO 0.8f
#define LEAST_ECHO_STRIKES 3

typedef struct
{
  const TiercePassage *passage;
  const GArray *templates;
  const TierceMatrix *activations;
  guint bell;
  float *curve; /* The bell's activation. */
  GArray *blows;
} Picker;

static float
find_usual_level (const Picker *self)
{
  const TiercePassage *passage = self->passage;
  const float firm = FIRM_STRIKE * passage->reference;
  g_autofree float *levels = g_new (float, passage->strikes->len);
  guint count = 0;

  for (guint i = 0; i < passage->strikes->len; i++)
    {
      const int frame = g_array_index (passage->strikes, int, i);

      if (self->curve[frame] > CLEAR_SHARE * passage->loudness[frame])
        levels[count++] = self->curve[frame];
    }
  return count > 0 ? sqrtf (firm * tierce_quantile (levels, count, USUAL_QUANTILE)) : firm;
}

static gboolean
is_peak (const float *curve, int frame)
{
  for (int i = 1; i < SPACING; i++)
    if (curve[frame] <= curve[frame - i] || curve[frame] < curve[frame + i])
      return FALSE;
  return TRUE;
}

/* In a tower the sound swells after the blow, so the time is taken from the edge of the peak. */
static int
find_first_arrival (const float *curve, int peak)
{
  for (int t = peak - SPACING + 1; t < peak - EDGE_FRAMES; t++)
    if (curve[t] > EDGE_SHARE * curve[peak] && curve[t] > curve[t - 1])
      return t + EDGE_FRAMES;
  return peak;
}

/* How much of the bell's shape is there at all, once the other bells have had their part. */
static float
measure_presence (const Picker *self, int frame)
{
  const TierceSpectrum *shape = &tierce_template (self->templates, self->bell)->shape;
  const float level = self->curve[frame];
  TierceSpectrum rest;
  float sum = 0.0f;

  tierce_templates_subtract (self->templates, self->passage, self->activations, frame, &rest);
  for (int bin = 0; bin < TIERCE_PASSAGE_BINS; bin++)
    sum += shape->bins[bin]
           * CLAMP (shape->bins[bin] + rest.bins[bin] / level, 0.0f, shape->bins[bin]);
  return sum;
}

static float
weigh_peak (const Picker *self, int frame, float usual)
{
  const float level = self->curve[frame];
  float before = 0.0f;

  for (int t = frame - ECHO_REACH; t <= frame - SPACING; t++)
    before = fmaxf (before, self->curve[t]);
  return BIAS + LEVEL_WEIGHT * logf (MIN (level / usual, 1.0f))
         + SHARE_WEIGHT * level / self->passage->loudness[frame]
         + PRESENCE_WEIGHT * measure_presence (self, frame)
         - REPEAT_WEIGHT * MIN (before / level, 2.0f);
}

static void
pick_peaks (Picker *self)
{
  const float usual = find_usual_level (self);

  for (int t = TIERCE_PASSAGE_MARGIN; t < self->passage->end_frame; t++)
    {
      const float level = self->curve[t];

      if (level <= LEAST_LEVEL * usual || level < LEAST_OF_RISE * self->passage->loudness[t]
          || !is_peak (self->curve, t))
        continue;

      const float odds = weigh_peak (self, t, usual);
      const TierceBlow blow = { find_first_arrival (self->curve, t), self->bell, level,
                                1.0f / (1.0f + expf (SURE_ODDS - odds)) };

      if (odds > 0.0f)
        g_array_append_val (self->blows, blow);
    }
}

/* The activation that usually follows a strike of this bell after @lag, as a share of its level. */
static float
find_usual_tail (const Picker *self, int lag)
{
  g_autofree float *shares = g_new (float, self->blows->len);

  for (guint i = 0; i < self->blows->len; i++)
    {
      const TierceBlow *blow = tierce_blow (self->blows, i);
      const float *tail = self->curve + blow->frame + lag;

      shares[i] = fmaxf (tail[0], fmaxf (tail[-1], tail[1])) / blow->level;
    }
  return tierce_median (shares, self->blows->len);
}

static void
drop_echoes (Picker *self)
{
  float tails[ECHO_REACH + 1] = { 0 };

  for (int lag = SPACING; lag <= ECHO_REACH && self->blows->len >= LEAST_ECHO_STRIKES; lag++)
    tails[lag] = find_usual_tail (self, lag);
  for (guint i = 1; i < self->blows->len; i++)
    {
      const TierceBlow *last = tierce_blow (self->blows, i - 1);
      const TierceBlow *blow = tierce_blow (self->blows, i);
      const int lag = blow->frame - last->frame;

      /* A tail as strong as the strike is the tune's own repetition. */
      if (lag <= ECHO_REACH
          && blow->level < MIN (LEAST_OVER_ECHO * tails[lag], LOUDEST_ECHO) * last->level)
        g_array_remove_index (self->blows, i--);
    }
}

static void
obey_hint (Picker *self, const TierceHint *hint)
{
  const TierceBlow blow = { hint->frame, self->bell, self->curve[hint->frame], 1.0f, TRUE };
  guint place = 0;

  while (place < self->blows->len
         && tierce_blow (self->blows, place)->frame <= hint->frame - SPACING)
    place++;
  if (place < self->blows->len && tierce_blow (self->blows, place)->frame < hint->frame + SPACING
      && !tierce_blow (self->blows, place)->is_hinted)
    g_array_remove_index (self->blows, place);
  if (hint->is_struck)
    g_array_insert_val (self->blows, place, blow);
}

GArray *
tierce_pick_blows (const TiercePassage *passage, const GArray *templates,
                   const TierceMatrix *activations, const GArray *hints)
{
  g_autoptr (TierceMatrix) curves = tierce_matrix_transpose (activations);
  GArray *all = g_array_new (FALSE, FALSE, sizeof (TierceBlow));

  for (guint k = 0; k < templates->len; k++)
    {
      g_autoptr (GArray) blows = g_array_new (FALSE, FALSE, sizeof (TierceBlow));
      Picker picker = { passage, templates, activations, k, tierce_matrix_row (curves, k), blows };

      pick_peaks (&picker);
      drop_echoes (&picker);
      for (guint i = 0; i < hints->len; i++)
        if (g_array_index (hints, TierceHint, i).bell_id == tierce_template (templates, k)->id)
          obey_hint (&picker, &g_array_index (hints, TierceHint, i));
      g_array_append_vals (all, blows->data, blows->len);
    }
  return all;
}

void
tierce_pick_alternatives (const TiercePassage *passage, const GArray *templates,
                          const TierceBlow *blow, guint *ids)
{
  float likeness[TIERCE_N_ALTERNATIVES] = { 0 };

  memset (ids, 0, TIERCE_N_ALTERNATIVES * sizeof *ids);
  for (guint k = 0; k < templates->len; k++)
    {
      const TierceTemplate *other = tierce_template (templates, k);
      const float product =
          tierce_spectrum_dot (&other->shape, tierce_passage_rise (passage, blow->frame));

      if (k == blow->bell || other->is_deleted)
        continue;
      for (int i = TIERCE_N_ALTERNATIVES - 1; i >= 0 && product > likeness[i]; i--)
        {
          if (i + 1 < TIERCE_N_ALTERNATIVES)
            {
              likeness[i + 1] = likeness[i];
              ids[i + 1] = ids[i];
            }
          likeness[i] = product;
          ids[i] = other->id;
        }
    }
}
