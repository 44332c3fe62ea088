#include "ui/compare/words.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/compare/report.h"

#define MAX_FAILURES_TOLD 3
#define SAME_LENGTH_SECONDS 0.1

const TierceResult *
tierce_comparison_find_best (const TierceComparison *self, TierceMetric metric, guint place)
{
  const TierceResult *best = NULL;
  double best_db = -INFINITY;

  for (guint i = 0; i < self->results->len; i++)
    {
      const TierceResult *result = self->results->pdata[i];

      if (tierce_entrant_is_factorisation (result->attempt.entrant)
          && result->scores_db[metric][place] > best_db)
        {
          best = result;
          best_db = result->scores_db[metric][place];
        }
    }
  return best;
}

char *
tierce_result_describe_score (const TierceResult *result, const TierceComparison *comparison,
                              TierceMetric metric, guint source)
{
  g_autofree char *name = tierce_result_dup_label (result, comparison);
  g_autofree char *score = tierce_result_format_score (result, metric, source);

  /* Translators: a method, a source and a score. */
  return isnan (result->scores_db[metric][source])
             ? g_strdup_printf (_ ("%s, %s: no score"), name, comparison->names[source])
             : g_strdup_printf (_ ("%s, %s: %s dB"), name, comparison->names[source], score);
}

const char *
tierce_study_get_obstacle (const TierceStudy *self)
{
  if (self->n_sources < 2)
    return self->n_sources == 0 ? _ ("Add two or more source files.")
                                : _ ("Add at least one more source file.");
  return self->settings.entrants == 0 ? _ ("Tick at least one method.") : NULL;
}

static char *
describe_results (const TierceComparison *comparison, TierceMetric metric)
{
  const TierceResult *best = tierce_comparison_find_best (comparison, metric, TIERCE_MEAN);

  if (best == NULL)
    return g_strdup (_ ("Tick some methods, and press Compare."));

  g_autofree char *name = tierce_result_dup_label (best, comparison);
  g_autofree char *score = tierce_result_format_score (best, metric, TIERCE_MEAN);

  /* Translators: a metric, a method and its score. */
  return g_strdup_printf (_ ("Best mean %s: %s, with %s dB."), _ (tierce_metrics[metric].label),
                          name, score);
}

char *
tierce_compare_session_describe (TierceCompareSession *self)
{
  const TierceStudy *study = tierce_compare_session_get_study (self);

  if (tierce_compare_session_is_running (self))
    return g_strdup (_ ("Rows arrive as they finish, and stay if you cancel."));
  for (guint i = 0; i < study->n_sources; i++)
    if (study->sources[i].is_missing)
      return g_strdup (_ ("A source file is no longer where it was. Locate it, to hear stems or to "
                          "compare again."));
  if (tierce_study_get_obstacle (study) != NULL)
    return g_strdup (tierce_study_get_obstacle (study));
  if (study->comparison == NULL)
    return g_strdup (_ ("Press Compare to score the ticked methods on these sources."));
  if (tierce_study_is_outdated (study))
    return g_strdup (_ ("Press Compare to bring the results up to date."));
  if (study->is_partial)
    return g_strdup (_ ("The comparison was cancelled. Press Compare for the whole table."));
  return describe_results (study->comparison, tierce_compare_session_get_view (self)->metric);
}

static void
add_failures (GString *text, const TierceComparison *comparison)
{
  guint n_failures = 0;

  for (guint i = 0; i < comparison->results->len; i++)
    {
      const TierceResult *result = comparison->results->pdata[i];

      if (result->failure == NULL || n_failures++ >= MAX_FAILURES_TOLD)
        continue;

      g_autofree char *name = tierce_result_dup_label (result, comparison);

      g_string_append_printf (text, _ ("%s failed. %s"), name, result->failure);
      g_string_append (text, "\n\n");
    }
  if (n_failures > MAX_FAILURES_TOLD)
    g_string_append_printf (
        text,
        ngettext ("%u more row failed.", "%u more rows failed.", n_failures - MAX_FAILURES_TOLD),
        n_failures - MAX_FAILURES_TOLD);
}

char *
tierce_compare_session_list_notes (TierceCompareSession *self)
{
  const TierceComparison *comparison = tierce_compare_session_get_shown (self)->comparison;
  const TierceRecording *recording =
      tierce_workspace_get_document (tierce_compare_session_get_workspace (self))->recording;

  if (comparison == NULL)
    return g_strdup ("");

  GString *text = g_string_new (NULL);

  for (guint i = 0; i < comparison->notes->len; i++)
    g_string_append_printf (text, "%s%s", (const char *) comparison->notes->pdata[i],
                            i + 1 < comparison->notes->len ? " " : "\n\n");
  if (comparison->length_seconds > tierce_recording_get_seconds (recording) + SAME_LENGTH_SECONDS
      || tierce_recording_get_rate (recording) < TIERCE_COMPARE_RATE)
    g_string_append_printf (
        text, "%s\n\n",
        _ ("Stems are played along the project's recording, which is too short "
           "or too low in rate for them. To hear them whole, choose New Project "
           "from These Sources in the ⋮ menu."));
  add_failures (text, comparison);
  return g_strchomp (g_string_free (text, FALSE));
}
