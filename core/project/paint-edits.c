#include "core/project/paint-edits.h"

#include <glib/gi18n.h>

#include "core/separate/paint.h"

static gboolean
has_same_guidance (const TierceSource *a, const TierceSource *b)
{
  return tierce_region_equal (a->paint, b->paint) && tierce_region_equal (a->bands, b->bands)
         && tierce_hints_equal (a->hints, b->hints);
}

static void
commit_if_changed (TierceProject *project, const TierceDocument *edited, const char *label)
{
  const TierceMarks *old = tierce_project_get_document (project)->marks;
  gboolean is_same = tierce_marks_have_same_sources (old, edited->marks);

  for (guint i = 0; is_same && i < tierce_marks_get_n_sources (old); i++)
    is_same = has_same_guidance (tierce_marks_get (old, i), tierce_marks_get (edited->marks, i));
  if (!is_same)
    tierce_project_commit (project, tierce_document_ref (edited), label, 0);
}

static void
clear_paint (TierceMarks *marks, guint index)
{
  g_autoptr (TierceRegion) nothing = tierce_region_new ();

  tierce_region_set (&tierce_marks_edit (marks, index)->paint, nothing);
}

gboolean
tierce_edit_paint (TierceProject *project, guint id, const TiercePatch *patches, gsize count,
                   GError **error)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (tierce_project_get_document (project));
  const TiercePatch whole = tierce_patch_over (tierce_recording_get_span (edited->recording));
  const gboolean erases = id == TIERCE_NO_SOURCE;
  const int index = tierce_marks_find (edited->marks, id);
  g_autofree TiercePatch *clipped = g_new (TiercePatch, count);

  if (!erases && index < 0)
    return TRUE;
  for (gsize i = 0; i < count; i++)
    clipped[i] = tierce_patch_intersect (patches[i], whole);
  if (!tierce_marks_paint (edited->marks, erases ? TIERCE_ERASER : index, clipped, count, error))
    return FALSE;
  commit_if_changed (project, edited, erases ? _ ("Erase Paint") : _ ("Paint"));
  return TRUE;
}

void
tierce_edit_clear_paint (TierceProject *project, guint id)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (tierce_project_get_document (project));

  for (guint i = 0; i < tierce_marks_get_n_sources (edited->marks); i++)
    if (id == TIERCE_NO_SOURCE || id == tierce_marks_get (edited->marks, i)->id)
      clear_paint (edited->marks, i);
  commit_if_changed (project, edited, _ ("Clear Paint"));
}

gboolean
tierce_document_import_paint (TierceDocument *self, const TierceMarks *painted, GError **error)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (painted); i++)
    {
      const TierceSource *given = tierce_marks_get (painted, i);
      int index = tierce_marks_find_name (self->marks, given->name);

      if (index < 0 && (index = tierce_document_add_source (self, given->name, error)) < 0)
        return FALSE;
      clear_paint (self->marks, (guint) index);
      if (!tierce_marks_paint (self->marks, index, tierce_region_get_patches (given->paint),
                               tierce_region_get_count (given->paint), error))
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_edit_import_paint (TierceProject *project, const TierceMarks *painted, GError **error)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (tierce_project_get_document (project));

  if (!tierce_document_import_paint (edited, painted, error))
    return FALSE;
  commit_if_changed (project, edited, _ ("Import Paint"));
  return TRUE;
}

void
tierce_edit_set_band (TierceProject *project, guint id, TiercePatch band)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (tierce_project_get_document (project));
  const int index = tierce_marks_find (edited->marks, id);

  if (index < 0)
    return;

  TierceSource *source = tierce_marks_edit (edited->marks, (guint) index);
  const TiercePatch all = tierce_patch_over (band.span);
  const gboolean limits = tierce_patch_has_band (band);
  g_autoptr (GArray) marked = g_array_new (FALSE, FALSE, sizeof (TiercePatch));

  for (guint i = 0; limits && i < tierce_spans_get_count (source->spans); i++)
    {
      const TiercePatch part =
          tierce_patch_intersect (band, tierce_patch_over (tierce_spans_get (source->spans, i)));

      g_array_append_val (marked, part);
    }
  if (tierce_region_subtract (&source->bands, &all, 1, NULL)
      && tierce_region_add (&source->bands, (TiercePatch *) marked->data, marked->len, NULL))
    commit_if_changed (project, edited, limits ? _ ("Limit Mark to a Band") : _ ("Remove Band"));
}

void
tierce_edit_set_hints (TierceProject *project, guint id, TierceHints hints)
{
  g_autoptr (TierceDocument) edited = tierce_document_copy (tierce_project_get_document (project));
  const int index = tierce_marks_find (edited->marks, id);

  if (index < 0)
    return;

  TierceSource *source = tierce_marks_edit (edited->marks, (guint) index);
  const char *label = source->hints.kind != hints.kind ? _ ("Change Kind") : _ ("Change Range");

  source->hints = hints;
  commit_if_changed (project, edited, label);
}
