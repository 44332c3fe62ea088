#include "core/bells/finder.h"

#include <math.h>

#include "core/bells/candidates.h"
#include "core/bells/picking.h"
#include "core/dsp/median.h"

#define N_VOTERS 5
#define MOST_EXPLAINED 0.5f
#define DISTINCT_EXPLAINED 0.25f
#define FEW_STRIKES 3
#define SHADOWED_PROMINENCE 0.55f

/* The fit that a new bell needs, as a share of the vote. */
#define LEAST_FIT 0.72f
#define LEAST_RARE_FIT 0.82f
#define LEAST_SHADOWED_FIT 0.95f
#define LEAST_FINAL_FIT 0.65f

#define LEAST_SUSTAIN 0.5f /* Of the other bells'. */

typedef struct
{
  const TiercePassage *passage;
  const GArray *hints;
  GArray *templates;
  guint n_given; /* The templates from here on are new. */
  TierceBellProfile profile;
  float vote; /* How well the heaviest candidates fit the profile. */
  TierceMatrix *activations;
  GArray *blows;
} Finder;

typedef struct
{
  const TierceCandidate *candidate;
  TierceNaming naming;
  float merit;
} Entrant;

static void
finder_clear (Finder *self)
{
  g_clear_pointer (&self->activations, tierce_matrix_unref);
  g_clear_pointer (&self->blows, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Finder, finder_clear)

static void
play (Finder *self)
{
  finder_clear (self);
  self->activations = tierce_templates_activate (self->templates, self->passage);
  self->blows = tierce_pick_blows (self->passage, self->templates, self->activations, self->hints);
}

static void
refine (Finder *self)
{
  play (self);
  tierce_templates_refine (self->templates, self->passage, self->activations, self->blows);
  play (self);
}

/* The mean fit of the heaviest candidates; to a harmonic series if @profile is automatic. */
static float
count_votes (const GArray *candidates, TierceBellProfile profile)
{
  float sum = 0.0f;
  float total = 0.0f;

  for (guint i = 0; i < MIN (candidates->len, N_VOTERS); i++)
    {
      const TierceCandidate *voter = &g_array_index (candidates, TierceCandidate, i);

      sum += voter->weight
             * (profile == TIERCE_PROFILE_AUTOMATIC
                    ? tierce_peaks_fit_harmonics (&voter->peaks)
                    : tierce_peaks_name (&voter->peaks, profile, 0.0).fit);
      total += voter->weight;
    }
  return total > 0.0f ? sum / total : 0.0f;
}

static void
hold_vote (Finder *self, const GArray *candidates)
{
  const TierceBellProfile chosen = self->profile;

  for (TierceBellProfile profile = TIERCE_PROFILE_CLOCK; profile <= TIERCE_PROFILE_BAR; profile++)
    {
      const float vote = chosen == TIERCE_PROFILE_AUTOMATIC || chosen == profile
                             ? count_votes (candidates, profile)
                             : 0.0f;

      if (vote > self->vote)
        {
          self->vote = vote;
          self->profile = profile;
        }
    }
}

static TierceTemplate *
find_namesake (const Finder *self, double pitch_hz)
{
  for (guint k = 0; k < self->templates->len; k++)
    {
      TierceTemplate *other = tierce_template (self->templates, k);

      /* A deleted bell is known by its sound, if it has one: its name may have been the mistake. */
      if (tierce_pitches_agree (other->pitch_hz, pitch_hz)
          && (!other->is_deleted || tierce_template_is_empty (other)))
        return other;
    }
  return NULL;
}

static float
get_least_fit (const TierceCandidate *candidate)
{
  if (candidate->prominence < SHADOWED_PROMINENCE)
    return LEAST_SHADOWED_FIT;
  return candidate->n_strikes < FEW_STRIKES ? LEAST_RARE_FIT : LEAST_FIT;
}

static void
consider (Finder *self, const TierceCandidate *candidate, TierceNaming naming)
{
  const float explained = tierce_templates_explain (self->templates, &candidate->shape);
  TierceTemplate *namesake = find_namesake (self, naming.pitch_hz);

  if (explained >= MOST_EXPLAINED)
    return;
  if (namesake != NULL && tierce_template_is_empty (namesake))
    {
      namesake->shape = candidate->shape;
      return;
    }

  /* The upper partials of a clock bell fit almost as well a semitone away. */
  if (namesake != NULL && self->profile == TIERCE_PROFILE_CLOCK && explained < DISTINCT_EXPLAINED
      && candidate->n_strikes >= FEW_STRIKES)
    {
      naming = tierce_peaks_name (&candidate->peaks, self->profile, namesake->pitch_hz);
      namesake = find_namesake (self, naming.pitch_hz);
    }
  if (namesake == NULL && naming.fit >= get_least_fit (candidate) * self->vote
      && self->templates->len < TIERCE_MAX_BELLS)
    {
      const TierceTemplate new = { .pitch_hz = naming.pitch_hz,
                                   .shape = candidate->shape,
                                   .fit = naming.fit / self->vote,
                                   .n_founding_strikes = candidate->n_strikes };

      g_array_append_val (self->templates, new);
    }
}

static int
compare_merits (gconstpointer a, gconstpointer b)
{
  const float first = ((const Entrant *) a)->merit;
  const float second = ((const Entrant *) b)->merit;

  return (first < second) - (first > second);
}

static void
admit (Finder *self, const GArray *candidates)
{
  g_autoptr (GArray) entrants = g_array_new (FALSE, FALSE, sizeof (Entrant));

  for (guint i = 0; i < candidates->len; i++)
    {
      const TierceCandidate *candidate = &g_array_index (candidates, TierceCandidate, i);
      const TierceNaming naming = tierce_peaks_name (&candidate->peaks, self->profile, 0.0);
      const Entrant entrant = { candidate, naming,
                                naming.fit * naming.fit * powf (candidate->weight, 0.25f) };

      g_array_append_val (entrants, entrant);
    }
  g_array_sort (entrants, compare_merits);
  for (guint i = 0; i < entrants->len; i++)
    consider (self, g_array_index (entrants, Entrant, i).candidate,
              g_array_index (entrants, Entrant, i).naming);
}

/* A bell as its notes show it. */
typedef struct
{
  guint n_blows;
  float level;
  float sustain;
  TierceNaming naming;
} Record;

static Record
examine (const Finder *self, guint bell)
{
  const TierceTemplate *template = tierce_template (self->templates, bell);
  g_autofree int *frames = g_new (int, self->blows->len);
  g_autofree float *levels = g_new (float, self->blows->len);
  g_autofree float *sustains = g_new (float, self->blows->len);
  TierceSpectrum own_bins = { 0 };
  guint count = 0;

  for (guint i = 0; i < self->blows->len; i++)
    {
      const TierceBlow *blow = tierce_blow (self->blows, i);

      if (blow->bell != bell)
        continue;
      frames[count] = blow->frame;
      levels[count] = blow->level / self->passage->reference;
      sustains[count++] =
          tierce_passage_measure_sustain (self->passage, blow->frame, &template->shape);
      for (guint k = 0; k < self->templates->len; k++)
        tierce_spectrum_add (&own_bins,
                             (k == bell ? 1.5f : -1.0f)
                                 * tierce_matrix_row (self->activations, blow->frame)[k],
                             &tierce_template (self->templates, k)->shape);
    }

  const TiercePeaks peaks = tierce_peaks_find (self->passage, frames, count, &own_bins);

  return (Record){ count, tierce_median (levels, count), tierce_median (sustains, count),
                   tierce_peaks_name (&peaks, self->profile, 0.0) };
}

static void
drop_phantoms (Finder *self)
{
  const guint count = self->templates->len;
  g_autofree Record *records = g_new (Record, count);
  g_autofree float *sustains = g_new (float, count);
  guint n_heard = 0;

  for (guint k = 0; k < count; k++)
    {
      records[k] = examine (self, k);
      if (records[k].n_blows > 0)
        sustains[n_heard++] = records[k].sustain;
    }

  const float usual_sustain = tierce_median (sustains, n_heard);

  for (guint k = count; k-- > self->n_given;)
    {
      const Record *record = &records[k];
      const TierceTemplate *template = tierce_template (self->templates, k);

      /* One knock that is taken for a bell collects all the clatter. */
      const gboolean has_spread = template->n_founding_strikes < FEW_STRIKES
                                  && record->n_blows > 3 * template->n_founding_strikes
                                  && record->level < 0.45f;
      const gboolean is_phantom = record->n_blows == 0
                                  || record->naming.fit < LEAST_FINAL_FIT * self->vote
                                  || record->sustain < LEAST_SUSTAIN * usual_sustain || has_spread;

      if (is_phantom)
        g_array_remove_index (self->templates, k);
    }
}

gboolean
tierce_find_bells (const TiercePassage *passage, GArray *templates, TierceBellProfile *profile,
                   const GArray *hints, const TierceProgress *progress, GError **error)
{
  g_auto (Finder) self = { passage, hints, templates, templates->len, *profile };
  g_autoptr (GArray) plain = tierce_candidates_find (passage, templates, NULL);

  tierce_templates_follow_hints (templates, passage, hints);
  hold_vote (&self, plain);
  if (self.vote == 0.0f)
    return tierce_progress_step (progress, 1.0, error);
  admit (&self, plain);
  if (!tierce_progress_step (progress, 0.3, error))
    return FALSE;
  refine (&self);

  /* Bells that are heard only in chords. */
  g_autoptr (GArray) hidden = tierce_candidates_find (passage, templates, self.activations);

  admit (&self, hidden);
  if (!tierce_progress_step (progress, 0.7, error))
    return FALSE;
  refine (&self);
  drop_phantoms (&self);
  if (templates->len > 0)
    *profile = self.profile;
  return tierce_progress_step (progress, 1.0, error);
}
