#include "core/project/study-edits.h"

#include <glib/gi18n.h>

static const TierceStudy *
get_study (TierceProject *project)
{
  return tierce_project_get_document (project)->study;
}

static void
commit (TierceProject *project, TierceStudy *study, const char *label, guint gesture)
{
  TierceDocument *document = tierce_document_copy (tierce_project_get_document (project));

  tierce_study_unref (document->study);
  document->study = study;
  tierce_project_commit (project, document, label, gesture);
}

void
tierce_edit_set_study (TierceProject *project, TierceStudy *study, const char *label)
{
  commit (project, study, label, 0);
}

void
tierce_edit_set_compare_settings (TierceProject *project, const TierceCompareSettings *settings)
{
  if (tierce_compare_settings_equal (settings, &get_study (project)->settings))
    return;

  TierceStudy *study = tierce_study_copy (get_study (project));
  const gboolean is_tick = settings->entrants != study->settings.entrants;

  study->settings = *settings;
  /* A held spin button makes one step. */
  commit (project, study, is_tick ? _ ("Choose Methods") : _ ("Change Comparison Settings"),
          is_tick ? 0 : 1);
}

void
tierce_edit_remove_compared_source (TierceProject *project, guint index)
{
  TierceStudy *study = tierce_study_copy (get_study (project));

  tierce_study_remove_source (study, index);
  commit (project, study, _ ("Remove Source File"), 0);
}

void
tierce_edit_clear_comparison (TierceProject *project)
{
  if (get_study (project)->comparison == NULL)
    return;

  TierceStudy *study = tierce_study_copy (get_study (project));

  tierce_study_set_comparison (study, NULL, NULL, FALSE);
  commit (project, study, _ ("Clear Results"), 0);
}
