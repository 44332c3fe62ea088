#include "core/bells/finder.h"

#include <math.h>

#include "core/bells/candidates.h"
#include "core/bells/finder-private.h"
#include "core/bells/picking.h"
#include "core/dsp/median.h"

#define N_VOTERS 5
#define MOST_EXPLAINED 0.5f
#define DISTINCT_EXPLAINED 0.25f
#define SAME_COSINE 0.8f
#define RELATED_COSINE 0.15f
#define LOOSE_MERIT 0.75f
#define FEW_STRIKES 3

/* Whether there are bells at all. */
#define LEAST_VOTE 0.5f
#define LEAST_TRUSTED_VOTE 0.4f
#define SURE_VOTE 0.74f
#define LEAST_USUAL_SUSTAIN 0.5f
#define LEAST_COVERAGE 0.45f
#define FEW_BELLS 12
#define USUAL_STRIKES 4

/* The evidence for a new bell, in units of the fit that won the vote. */
#define LEAST_EVIDENCE 0.55f
#define USUAL_VOTE 0.72f /* A poorer vote does not lower the bar. */
#define LEVEL_WEIGHT 0.6f
#define REPEAT_WEIGHT 0.08f
#define MANY_STRIKES 8
#define SHADOW_WEIGHT 0.3f
#define EXPLAINED_WEIGHT 0.3f
#define PEAK_WEIGHT 0.05f
#define ENOUGH_PEAKS 5

typedef struct
{
  const TierceCandidate *candidate;
  TierceNaming naming;
  float merit;
} Entrant;

static void
finder_clear (TierceFinder *self)
{
  g_clear_pointer (&self->activations, tierce_matrix_unref);
  g_clear_pointer (&self->blows, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TierceFinder, finder_clear)

static void
play (TierceFinder *self)
{
  finder_clear (self);
  self->activations = tierce_templates_activate (self->templates, self->passage);
  self->blows = tierce_pick_blows (self->passage, self->templates, self->activations, self->hints);
}

static void
refine (TierceFinder *self)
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
hold_vote (TierceFinder *self, const GArray *candidates)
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

/* A good fit speaks for a bell, and so do loud and repeated strikes. Echoes and the leavings of
 * other bells are weak, follow a louder sound or share its partials; a knock has few partials. */
static gboolean
is_convincing (const TierceFinder *self, const TierceCandidate *candidate, float fit,
               float explained)
{
  const float evidence =
      fit / MAX (self->vote, USUAL_VOTE)
      + LEVEL_WEIGHT * (MIN (candidate->level, TIERCE_LOUD_LEVEL) - TIERCE_LOUD_LEVEL)
      + REPEAT_WEIGHT * log2f ((float) MIN (candidate->n_strikes, MANY_STRIKES))
      - SHADOW_WEIGHT * (1.0f - candidate->prominence) - EXPLAINED_WEIGHT * explained
      - PEAK_WEIGHT * (float) (ENOUGH_PEAKS - MIN (candidate->peaks.count, ENOUGH_PEAKS));

  /* Someone may speak before the bells begin. */
  return evidence >= LEAST_EVIDENCE
         && tierce_peaks_fit_harmonics (&candidate->peaks) < fit + TIERCE_INHARMONIC_MARGIN;
}

/* Notes the pitch at which each known bell is heard. Returns: whether @candidate is such a bell
 * again, or what is left of it, although the user has retuned it. */
static gboolean
is_known_by_ear (TierceFinder *self, const TierceCandidate *candidate, double pitch_hz)
{
  for (guint k = 0; k < self->n_given; k++)
    {
      TierceTemplate *known = tierce_template (self->templates, k);
      const float cosine = tierce_spectrum_dot (&known->shape, &candidate->shape);

      if (known->heard_hz == 0.0 && cosine > SAME_COSINE)
        known->heard_hz = pitch_hz;
      if (cosine > RELATED_COSINE && tierce_pitches_agree (known->heard_hz, pitch_hz)
          && !tierce_pitches_agree (known->pitch_hz, pitch_hz))
        return TRUE;
    }
  return FALSE;
}

static void
consider (TierceFinder *self, const TierceCandidate *candidate, TierceNaming naming)
{
  const float explained = tierce_templates_explain (self->templates, &candidate->shape);
  TierceTemplate *namesake = tierce_templates_find (self->templates, naming.pitch_hz);

  if (is_known_by_ear (self, candidate, naming.pitch_hz) || explained >= MOST_EXPLAINED)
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
      namesake = tierce_templates_find (self->templates, naming.pitch_hz);
    }
  if (namesake == NULL && is_convincing (self, candidate, naming.fit, explained)
      && self->templates->len < TIERCE_MAX_BELLS)
    {
      const TierceTemplate new = { .pitch_hz = naming.pitch_hz,
                                   .shape = candidate->shape,
                                   .fit = naming.fit / self->vote };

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
admit (TierceFinder *self, const GArray *candidates)
{
  g_autoptr (GArray) entrants = g_array_new (FALSE, FALSE, sizeof (Entrant));

  for (guint i = 0; i < candidates->len; i++)
    {
      const TierceCandidate *candidate = &g_array_index (candidates, TierceCandidate, i);
      const TierceNaming naming = tierce_peaks_name (&candidate->peaks, self->profile, 0.0);
      const Entrant entrant = { candidate, naming,
                                naming.fit * naming.fit * powf (candidate->weight, 0.25f)
                                    * (candidate->is_loose ? LOOSE_MERIT : 1.0f) };

      g_array_append_val (entrants, entrant);
    }
  g_array_sort (entrants, compare_merits);
  for (guint i = 0; i < entrants->len; i++)
    consider (self, g_array_index (entrants, Entrant, i).candidate,
              g_array_index (entrants, Entrant, i).naming);
}

static gboolean
search (TierceFinder *self, const GArray *plain, const TierceProgress *progress, GError **error)
{
  admit (self, plain);
  if (!tierce_progress_step (progress, 0.4, error))
    return FALSE;
  refine (self);

  /* Bells that are heard only in chords. */
  g_autoptr (GArray) hidden =
      tierce_candidates_find (self->passage, self->templates, self->activations);

  admit (self, hidden);
  if (!tierce_progress_step (progress, 0.7, error))
    return FALSE;
  refine (self);
  tierce_finder_drop_phantoms (self);
  return TRUE;
}

/* How much of the passage's strikes the bells account for, the loud ones counting most. */
static float
measure_coverage (const TierceFinder *self)
{
  const TiercePassage *passage = self->passage;
  float unexplained = 0.0f;
  float total = 0.0f;

  for (guint i = 0; i < passage->strikes->len; i++)
    {
      const int frame = g_array_index (passage->strikes, int, i);
      const float energy = passage->loudness[frame] * passage->loudness[frame];
      TierceSpectrum rest;

      tierce_templates_subtract (self->templates, passage, self->activations, frame, &rest);
      unexplained += energy * tierce_spectrum_dot (&rest, &rest);
      total += energy * energy;
    }
  return 1.0f - unexplained / total;
}

/* Bells that fit their profile loosely must at least ring on, be the main sound, and be few or
 * often struck: drums and bands give a crowd of sounds that are each heard once or twice. */
static gboolean
sounds_like_bells (TierceFinder *self)
{
  if (self->vote >= SURE_VOTE)
    return TRUE;
  play (self);

  g_autofree float *sustains = g_new (float, self->blows->len);
  const guint n_new = self->templates->len - self->n_given;

  for (guint i = 0; i < self->blows->len; i++)
    {
      const TierceBlow *blow = tierce_blow (self->blows, i);

      sustains[i] = tierce_passage_measure_sustain (
          self->passage, blow->frame, &tierce_template (self->templates, blow->bell)->shape);
    }
  return tierce_median (sustains, self->blows->len) >= LEAST_USUAL_SUSTAIN
         && measure_coverage (self) >= LEAST_COVERAGE
         && (n_new <= FEW_BELLS || self->blows->len >= USUAL_STRIKES * n_new);
}

gboolean
tierce_find_bells (const TiercePassage *passage, GArray *templates, TierceBellProfile *profile,
                   gboolean is_trusting, const GArray *hints, const TierceProgress *progress,
                   GError **error)
{
  g_auto (TierceFinder) self = { passage, hints, templates, templates->len, *profile };
  g_autoptr (GArray) plain = tierce_candidates_find (passage, templates, NULL);

  if (!tierce_progress_step (progress, 0.2, error))
    return FALSE;
  tierce_templates_follow_hints (templates, passage, hints);
  hold_vote (&self, plain);

  const float harmonic_vote = count_votes (plain, TIERCE_PROFILE_AUTOMATIC);
  const float least_vote =
      is_trusting ? LEAST_TRUSTED_VOTE : MAX (LEAST_VOTE, harmonic_vote + TIERCE_INHARMONIC_MARGIN);

  if (self.vote < least_vote)
    {
      if (hints->len > 0)
        refine (&self);
      return TRUE;
    }
  if (!search (&self, plain, progress, error))
    return FALSE;
  if (!is_trusting && !sounds_like_bells (&self))
    g_array_set_size (templates, self.n_given);
  if (templates->len > 0)
    *profile = self.profile;
  return TRUE;
}
