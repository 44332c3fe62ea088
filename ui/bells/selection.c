#include "ui/bells/selection.h"

struct _TierceNoteSelection
{
  GObject parent_instance;
  TierceProject *project;
  GHashTable *ids;
  guint current_id;
  guint bell_id;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (TierceNoteSelection, tierce_note_selection, G_TYPE_OBJECT)

static void
tierce_note_selection_finalize (GObject *object)
{
  g_object_unref (TIERCE_NOTE_SELECTION (object)->project);
  g_hash_table_unref (TIERCE_NOTE_SELECTION (object)->ids);
  G_OBJECT_CLASS (tierce_note_selection_parent_class)->finalize (object);
}

static void
tierce_note_selection_class_init (TierceNoteSelectionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_note_selection_finalize;
  changed_signal = g_signal_new ("changed", TIERCE_TYPE_NOTE_SELECTION, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
tierce_note_selection_init (TierceNoteSelection *self)
{
  self->ids = g_hash_table_new (NULL, NULL);
}

static const TierceScore *
get_score (TierceNoteSelection *self)
{
  return tierce_project_get_document (self->project)->score;
}

/* The keyboard stays on a note's bell after the note has gone. */
static void
announce (TierceNoteSelection *self)
{
  const TierceNote *note = tierce_note_selection_get_current (self);

  if (note != NULL)
    self->bell_id = note->bell_id;
  g_signal_emit (self, changed_signal, 0);
}

TierceNoteSelection *
tierce_note_selection_new (TierceProject *project)
{
  TierceNoteSelection *self = g_object_new (TIERCE_TYPE_NOTE_SELECTION, NULL);

  self->project = g_object_ref (project);
  g_signal_connect_object (project, "changed", G_CALLBACK (announce), self, G_CONNECT_SWAPPED);
  return self;
}

gboolean
tierce_note_selection_has (TierceNoteSelection *self, guint id)
{
  return g_hash_table_contains (self->ids, GUINT_TO_POINTER (id));
}

GArray *
tierce_note_selection_dup_ids (TierceNoteSelection *self)
{
  const TierceScore *score = get_score (self);
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; score != NULL && i < score->notes->len; i++)
    if (tierce_note_selection_has (self, tierce_score_note (score, i)->id))
      g_array_append_val (ids, tierce_score_note (score, i)->id);
  return ids;
}

const TierceNote *
tierce_note_selection_get_current (TierceNoteSelection *self)
{
  return get_score (self) != NULL ? tierce_score_find_note (get_score (self), self->current_id)
                                  : NULL;
}

void
tierce_note_selection_set (TierceNoteSelection *self, guint id)
{
  g_hash_table_remove_all (self->ids);
  tierce_note_selection_toggle (self, id);
}

void
tierce_note_selection_toggle (TierceNoteSelection *self, guint id)
{
  self->current_id = g_hash_table_remove (self->ids, GUINT_TO_POINTER (id)) ? 0 : id;
  if (self->current_id != 0)
    g_hash_table_add (self->ids, GUINT_TO_POINTER (id));
  announce (self);
}

void
tierce_note_selection_add_box (TierceNoteSelection *self, TierceSpan span, int first_row,
                               int last_row)
{
  const TierceScore *score = get_score (self);

  for (guint i = tierce_score_search (score, span.start); i < tierce_score_search (score, span.end);
       i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const int row = tierce_score_find_row (score, note->bell_id);

      if (row >= first_row && row <= last_row)
        {
          g_hash_table_add (self->ids, GUINT_TO_POINTER (note->id));
          self->current_id = note->id;
        }
    }
  announce (self);
}

const TierceBell *
tierce_note_selection_get_bell (TierceNoteSelection *self)
{
  const TierceScore *score = get_score (self);
  const int row = score != NULL ? tierce_score_find_row (score, self->bell_id) : -1;

  return score != NULL ? tierce_score_get_row (score, (guint) MAX (row, 0)) : NULL;
}

void
tierce_note_selection_set_bell (TierceNoteSelection *self, guint bell_id)
{
  self->bell_id = bell_id;
  tierce_note_selection_set (self, 0);
}
