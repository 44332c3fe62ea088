#include "core/project/edits.h"

#include <glib/gi18n.h>

#include "core/base/error.h"

static TierceDocument *
begin (TierceProject *project)
{
  return tierce_document_copy (tierce_project_get_document (project));
}

static int
find (TierceProject *project, guint id)
{
  return tierce_marks_find (tierce_project_get_document (project)->marks, id);
}

/* Names become file names, where letter case may not tell two apart. */
static gboolean
is_taken (const TierceMarks *marks, const char *name, guint except_id)
{
  g_autofree char *folded = g_utf8_casefold (name, -1);

  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    {
      g_autofree char *other = g_utf8_casefold (tierce_marks_get (marks, i)->name, -1);

      if (tierce_marks_get (marks, i)->id != except_id && g_str_equal (folded, other))
        return TRUE;
    }
  return FALSE;
}

static char *
check_name (const TierceMarks *marks, const char *text, guint except_id, GError **error)
{
  g_autofree char *name = tierce_clean_name (text);

  if (*name == '\0')
    tierce_fail (error, TIERCE_ERROR_INVALID, _ ("A source needs a name."));
  else if (is_taken (marks, name, except_id))
    tierce_fail (error, TIERCE_ERROR_INVALID, _ ("There is already a source called “%s”."), name);
  else
    return g_steal_pointer (&name);
  return NULL;
}

static char *
invent_name (const TierceMarks *marks)
{
  for (guint number = tierce_marks_get_n_sources (marks) + 1;; number++)
    {
      g_autofree char *name = g_strdup_printf (_ ("Source %u"), number);

      if (!is_taken (marks, name, 0))
        return g_steal_pointer (&name);
    }
}

guint
tierce_edit_add_source (TierceProject *project, const char *name, GError **error)
{
  g_autoptr (TierceDocument) edited = begin (project);
  g_autofree char *checked =
      name != NULL ? check_name (edited->marks, name, 0, error) : invent_name (edited->marks);
  const guint id = edited->next_id;

  if (checked == NULL || tierce_document_add_source (edited, checked, error) < 0)
    return 0;
  tierce_project_commit (project, g_steal_pointer (&edited), _ ("Add Source"), 0);
  return id;
}

void
tierce_edit_remove_source (TierceProject *project, guint id)
{
  const int index = find (project, id);

  if (index < 0)
    return;

  TierceDocument *edited = begin (project);

  tierce_document_remove_source (edited, (guint) index);
  tierce_project_commit (project, edited, _ ("Remove Source"), 0);
}

gboolean
tierce_edit_rename_source (TierceProject *project, guint id, const char *name, GError **error)
{
  const int index = find (project, id);
  g_autoptr (TierceDocument) edited = begin (project);
  g_autofree char *checked = check_name (edited->marks, name, id, error);

  if (checked == NULL)
    return FALSE;
  if (index >= 0 && tierce_marks_find_name (edited->marks, checked) != index)
    {
      TierceSource *source = tierce_marks_edit (edited->marks, (guint) index);

      g_free (source->name);
      source->name = g_steal_pointer (&checked);
      tierce_project_commit (project, g_steal_pointer (&edited), _ ("Rename Source"), 0);
    }
  return TRUE;
}

static const char *
name_strip_change (const TierceStrip *from, const TierceStrip *to)
{
  if (from->solo != to->solo)
    return to->solo ? _ ("Solo") : _ ("End Solo");
  if (from->muted != to->muted)
    return to->muted ? _ ("Mute") : _ ("Unmute");
  if (from->colour != to->colour)
    return _ ("Change Colour");
  return from->gain_db != to->gain_db ? _ ("Change Volume") : NULL;
}

void
tierce_edit_set_strip (TierceProject *project, guint id, const TierceStrip *strip)
{
  g_autoptr (TierceDocument) edited = begin (project);
  TierceStrip *own = (TierceStrip *) tierce_document_find_strip (edited, id);
  const char *label = own != NULL ? name_strip_change (own, strip) : NULL;

  if (label == NULL)
    return;

  const guint gesture = own->gain_db != strip->gain_db ? id : 0;

  *own = *strip;
  own->gain_db = CLAMP (strip->gain_db, TIERCE_MIN_GAIN_DB, TIERCE_MAX_GAIN_DB);
  tierce_project_commit (project, g_steal_pointer (&edited), label, gesture);
}

/* Subtracts @taken, unless it is NULL, and then adds @added. */
static void
replace_span (TierceProject *project, guint id, const TierceSpan *taken, TierceSpan added,
              const char *label)
{
  const int index = find (project, id);

  if (index < 0)
    return;

  const TierceSource *before =
      tierce_marks_get (tierce_project_get_document (project)->marks, (guint) index);
  g_autoptr (TierceDocument) edited = begin (project);
  TierceSource *after = tierce_marks_edit (edited->marks, (guint) index);

  tierce_source_replace_span (
      after, taken, tierce_span_intersect (added, tierce_recording_get_span (edited->recording)));
  if (tierce_spans_get_count (after->spans) != tierce_spans_get_count (before->spans)
      || !tierce_spans_cover_same (after->spans, before->spans)
      || !tierce_region_equal (after->bands, before->bands))
    tierce_project_commit (project, g_steal_pointer (&edited), label, 0);
}

void
tierce_edit_add_mark (TierceProject *project, guint id, TierceSpan span)
{
  replace_span (project, id, NULL, span, _ ("Add Mark"));
}

void
tierce_edit_change_mark (TierceProject *project, guint id, TierceSpan from, TierceSpan to)
{
  replace_span (project, id, &from, to,
                tierce_span_length (from) == tierce_span_length (to) ? _ ("Move Mark")
                                                                     : _ ("Resize Mark"));
}

void
tierce_edit_split_mark (TierceProject *project, guint id, gint64 position)
{
  replace_span (project, id, &(TierceSpan){ position, position }, (TierceSpan){ 0 },
                _ ("Split Mark"));
}

void
tierce_edit_erase_marks (TierceProject *project, guint id, TierceSpan span)
{
  if (tierce_span_length (span) > 0)
    replace_span (project, id, &span, (TierceSpan){ 0 }, _ ("Delete Mark"));
}

gboolean
tierce_edit_import_marks (TierceProject *project, const TierceMarks *marks, GError **error)
{
  g_autoptr (TierceDocument) edited = begin (project);

  if (!tierce_document_import_marks (edited, marks, error))
    return FALSE;
  tierce_project_commit (project, g_steal_pointer (&edited), _ ("Import Marks"), 0);
  return TRUE;
}

void
tierce_edit_set_settings (TierceProject *project, const TierceSeparationSettings *settings)
{
  if (tierce_separation_settings_equal (&tierce_project_get_document (project)->settings, settings))
    return;

  TierceDocument *edited = begin (project);

  edited->settings = *settings;
  edited->keeps_model = FALSE;
  tierce_project_commit (project, edited, _ ("Change Settings"), 1);
}

void
tierce_edit_drop_model (TierceProject *project)
{
  TierceDocument *edited = begin (project);

  edited->keeps_model = FALSE;
  tierce_project_commit (project, edited, _ ("Stop Using the Model"), 0);
}
