#include "core/project/stop-edits.h"

#include <glib/gi18n.h>

static const TierceRegistration *
get_registration (TierceProject *project)
{
  return tierce_project_get_document (project)->registration;
}

/* Takes over @registration, which may be NULL. */
static void
commit (TierceProject *project, TierceRegistration *registration, const char *label)
{
  TierceDocument *document = tierce_document_copy (tierce_project_get_document (project));

  g_clear_pointer (&document->registration, tierce_registration_unref);
  document->registration = registration;
  tierce_project_commit (project, document, label, 0);
}

void
tierce_edit_set_stop_settings (TierceProject *project, const TierceStopSettings *settings)
{
  if (tierce_stop_settings_equal (settings, &tierce_project_get_document (project)->stop_settings))
    return;

  TierceDocument *document = tierce_document_copy (tierce_project_get_document (project));

  document->stop_settings = *settings;
  /* A held spin button makes one step. */
  tierce_project_commit (project, document, _ ("Change How Stops Are Found"), 1);
}

void
tierce_edit_set_registration (TierceProject *project, TierceRegistration *registration)
{
  if (get_registration (project) != NULL)
    tierce_registration_keep_corrections (registration, get_registration (project));
  commit (project, registration, _ ("Identify Stops"));
}

void
tierce_edit_clear_registration (TierceProject *project)
{
  commit (project, NULL, _ ("Clear Stops"));
}

static gint64
measure (TierceProject *project, guint stop, TierceSpanKind kind, TierceSpan span)
{
  return tierce_spans_measure (
      tierce_registration_get_spans (get_registration (project), stop, kind), span);
}

void
tierce_edit_correct_stop (TierceProject *project, guint stop, TierceSpan from, TierceSpan to)
{
  const gboolean only_erases = tierce_span_length (to) == 0;

  if (tierce_span_equal (from, to)
      || (only_erases
          && measure (project, stop, TIERCE_SPANS_SOUNDING, from)
                     + measure (project, stop, TIERCE_SPANS_UNSURE, from)
                 == 0))
    return;

  TierceRegistration *registration = tierce_registration_copy (get_registration (project));

  if (tierce_span_length (from) > 0)
    tierce_registration_correct (registration, stop, from, FALSE);
  tierce_registration_correct (registration, stop, to, TRUE);
  commit (project, registration,
          only_erases                     ? _ ("Put In Stop")
          : tierce_span_length (from) > 0 ? _ ("Correct Stop")
                                          : _ ("Draw Stop"));
}

void
tierce_edit_split_stop (TierceProject *project, guint stop, gint64 position)
{
  if (measure (project, stop, TIERCE_SPANS_SOUNDING, (TierceSpan){ position - 1, position + 1 })
      < 2)
    return;

  TierceRegistration *registration = tierce_registration_copy (get_registration (project));

  tierce_registration_correct (registration, stop, (TierceSpan){ position, position }, FALSE);
  commit (project, registration, _ ("Split Span"));
}

void
tierce_edit_draw_stop (TierceProject *project, guint stop, TierceSpan span)
{
  const TierceRegistration *before = get_registration (project);
  g_autoptr (TierceSpans) playing = tierce_registration_dup_playing (
      before, tierce_organ_get_division_of (tierce_registration_get_organ (before), stop));

  /* A moment of it is more likely a mistake than all that the division played. */
  if (4 * tierce_spans_measure (playing, span) < tierce_span_length (span))
    tierce_spans_add (playing, span);

  TierceRegistration *registration = tierce_registration_copy (before);

  for (guint i = 0; i < tierce_spans_get_count (playing); i++)
    tierce_registration_correct (registration, stop,
                                 tierce_span_intersect (tierce_spans_get (playing, i), span), TRUE);
  commit (project, registration, _ ("Draw Stop"));
}
