#include "core/bells/transcribe.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/bells/corrections.h"
#include "core/bells/measure.h"
#include "core/bells/paper.h"
#include "core/bells/profiles.h"
#include "core/bells/strikes.h"

#define SURROUNDINGS_SECONDS 8 /* On either side of a strike, from which to learn the room. */
#define LEAST_FIT 0.35f

const TierceChoice tierce_bell_methods[] = { { "strikes", N_ ("Strikes") },
                                             { "paper", N_ ("Marolt and Lefeber") },
                                             { 0 } };

TierceScore *
tierce_transcribe (const TierceRecording *recording, const TierceBellSettings *settings,
                   const TierceScore *earlier, GPtrArray *warnings, const TierceProgress *progress,
                   GError **error)
{
  g_autoptr (TierceScore) score =
      tierce_corrections_keep (earlier, tierce_recording_get_rate (recording));

  score->profile = settings->profile;
  if (settings->method == TIERCE_BELL_METHOD_PAPER)
    {
      g_autoptr (TierceScore) found = tierce_bell_paper_transcribe (recording, progress, error);

      if (found == NULL)
        return NULL;
      tierce_corrections_adopt (score, found);
    }
  else if (!tierce_strikes_transcribe (recording, score, progress, error))
    return NULL;
  tierce_corrections_enforce (score);
  score->is_outdated = FALSE;
  if (score->notes->len == 0)
    tierce_warn (warnings, _ ("No bells were heard, so there are no notes."));
  return g_steal_pointer (&score);
}

/* By @chosen, or by whichever profile fits best if that is automatic. */
static TierceNaming
name_strike (const TiercePassage *passage, int frame, TierceBellProfile chosen)
{
  const TiercePeaks peaks = tierce_peaks_find (passage, &frame, 1, NULL);
  TierceNaming best = { 0 };

  for (TierceBellProfile profile = TIERCE_PROFILE_CLOCK; profile <= TIERCE_PROFILE_BAR; profile++)
    if (peaks.count > 1 && (chosen == TIERCE_PROFILE_AUTOMATIC || chosen == profile))
      {
        const TierceNaming naming = tierce_peaks_name (&peaks, profile, 0.0);

        best = naming.fit > best.fit ? naming : best;
      }
  return best;
}

static guint
add_strike (TierceScore *score, const TiercePassage *passage, int frame)
{
  const TierceNaming naming = name_strike (passage, frame, score->profile);
  TierceTemplate template = { .shape = *tierce_passage_rise (passage, frame) };
  const TierceBlow blow = { frame, 0, tierce_spectrum_normalise (&template.shape) };

  if (naming.fit < LEAST_FIT || blow.level <= TIERCE_WEAKEST_STRIKE * passage->reference
      || tierce_passage_measure_sustain (passage, frame, &template.shape) < TIERCE_LEAST_SUSTAIN)
    return 0;

  g_autoptr (GArray) templates = g_array_new (FALSE, FALSE, sizeof template);
  g_autoptr (GArray) blows = g_array_new (FALSE, FALSE, sizeof blow);
  TierceBell *bell = tierce_score_add_bell (score, naming.pitch_hz);

  g_array_append_val (templates, template);
  g_array_append_val (blows, blow);
  bell->is_kept = TRUE;
  bell->spectrum = tierce_template_dup_spectrum (&template, passage);
  tierce_measure_partials (passage, templates, blows, 0, bell);
  return bell->id;
}

guint
tierce_score_add_struck_bell (TierceScore *score, const TierceRecording *recording, gint64 onset,
                              const TierceProgress *progress, GError **error)
{
  const gint64 reach = (gint64) SURROUNDINGS_SECONDS * tierce_recording_get_rate (recording);
  const TierceSpan whole = tierce_recording_get_span (recording);
  guint id = 0;

  if (score->bells->len >= TIERCE_MAX_BELLS)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE, _ ("There can be at most %d bells."),
                        TIERCE_MAX_BELLS);
  if (onset >= whole.start && onset < whole.end)
    {
      const TierceSpan span =
          tierce_span_intersect (whole, (TierceSpan){ onset - reach, onset + reach });
      g_autoptr (TiercePassage) passage = tierce_passage_new (recording, span, progress, error);

      if (passage == NULL)
        return 0;
      id = add_strike (score, passage, tierce_passage_find_strike (passage, onset));
    }
  if (id == 0)
    tierce_fail (error, TIERCE_ERROR_INVALID, _ ("No bell can be heard at that moment."));
  return id;
}
