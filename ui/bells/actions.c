#include <glib/gi18n.h>

#include "core/bells/melody.h"
#include "core/project/score-edits.h"
#include "core/project/score-jobs.h"
#include "ui/bells/actions-private.h"
#include "ui/bells/catalogue-window.h"
#include "ui/dialogs.h"
#include "ui/preferences.h"
#include "ui/widgets.h"

G_DEFINE_FINAL_TYPE (TierceBellActions, tierce_bell_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static const char *const bell_files[] = { "tierce-bells", NULL };
static const char *const note_files[] = { "csv", "mid", "midi", NULL };

static void
on_transcribe (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;

  tierce_finish_typing (self->page);
  tierce_workspace_run (self->workspace, tierce_project_start_transcribing (self->project, NULL),
                        self->page, _ ("Could Not Transcribe"), NULL);
}

static void
on_start_over (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  tierce_edit_set_score (((TierceBellActions *) user_data)->project, NULL, _ ("Clear Notes"));
}

static void
on_new_bell (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const TierceNote *note = tierce_note_selection_get_current (self->selection);

  tierce_workspace_run (self->workspace,
                        tierce_project_start_adding_bell (
                            self->project,
                            note != NULL ? note->onset : tierce_bell_actions_get_onset (self),
                            note != NULL ? note->id : 0),
                        self->page, _ ("Could Not Make a Bell"),
                        _ ("Bell added. Transcribe again to find its other strikes."));
}

static void
use_bells (gpointer user_data, const char *path)
{
  TierceBellActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_transcribing (self->project, path),
                        self->page, _ ("Could Not Transcribe"), NULL);
}

static void
on_use_bells (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->page, _ ("Transcribe with Saved Bells"),
                                NULL, _ ("Tierce Bells"), bell_files, use_bells, self);
}

static void
save_bells (gpointer user_data, const char *path)
{
  TierceBellActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_exporting_bells (self->project, path),
                        self->page, _ ("Could Not Export"), _ ("Bells saved"));
}

static void
on_save_bells (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->page, _ ("Save Bells"), ".tierce-bells",
                                _ ("Tierce Bells"), bell_files, save_bells, self);
}

static void
import_notes (gpointer user_data, const char *path)
{
  TierceBellActions *self = user_data;

  tierce_workspace_run (self->workspace, tierce_project_start_importing_notes (self->project, path),
                        self->page, _ ("Could Not Import the Notes"), NULL);
}

static void
on_import (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;

  tierce_workspace_choose_file (self->workspace, self->page, _ ("Import Notes"), NULL,
                                _ ("CSV and MIDI Files"), note_files, import_notes, self);
}

/* A name that ends in another format's extension gets that format. */
static void
export_notes (gpointer user_data, const char *path)
{
  TierceBellActions *self = user_data;
  const int format = tierce_notes_format_find (path);

  tierce_workspace_run (
      self->workspace,
      tierce_project_start_exporting_notes (
          self->project, path,
          format >= 0 ? format
                      : tierce_preferences_get_choice ("notes-format", tierce_notes_formats)),
      self->page, _ ("Could Not Export"), _ ("Notes exported"));
}

static void
on_export (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const TierceChoice *format =
      &tierce_notes_formats[tierce_preferences_get_choice ("notes-format", tierce_notes_formats)];
  const char *const filter[] = { format->name, NULL };
  g_autofree char *ending = g_strconcat (".", format->name, NULL);

  tierce_workspace_choose_file (self->workspace, self->page, _ ("Export Notes"), ending,
                                _ (format->label), filter, export_notes, self);
}

static void
on_find (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;
  g_autoptr (GArray) ids = tierce_note_selection_dup_ids (self->selection);
  g_autofree char *query =
      ids->len > 1 ? tierce_melody_spell (tierce_project_get_document (self->project)->score, ids)
                   : NULL;

  tierce_catalogue_window_show (GTK_WINDOW (gtk_widget_get_root (self->page)), query);
}

static void
on_add_to_catalogue (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceBellActions *self = user_data;
  const TierceDocument *document = tierce_project_get_document (self->project);

  tierce_catalogue_window_add_score (GTK_WINDOW (gtk_widget_get_root (self->page)),
                                     document->recording_path, document->score);
}

static void
enable (TierceBellActions *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
}

static void
update (TierceBellActions *self)
{
  const gboolean has_bells = tierce_note_selection_get_bell (self->selection) != NULL;

  for (const GActionEntry *entry = tierce_note_actions; entry->name != NULL; entry++)
    enable (self, entry->name, has_bells);
  enable (self, "start-over", tierce_project_get_document (self->project)->score != NULL);
  enable (self, "save-bells", has_bells);
  enable (self, "export", has_bells);
  enable (self, "add-to-catalogue", has_bells);
}

static void
tierce_bell_actions_finalize (GObject *object)
{
  g_object_unref (TIERCE_BELL_ACTIONS (object)->workspace);
  g_object_unref (TIERCE_BELL_ACTIONS (object)->selection);
  G_OBJECT_CLASS (tierce_bell_actions_parent_class)->finalize (object);
}

static void
tierce_bell_actions_class_init (TierceBellActionsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_bell_actions_finalize;
}

static void
tierce_bell_actions_init (TierceBellActions *self)
{
  static const GActionEntry entries[] = {
    { "transcribe", on_transcribe },
    { "start-over", on_start_over },
    { "new-bell", on_new_bell },
    { "use-bells", on_use_bells },
    { "save-bells", on_save_bells },
    { "import", on_import },
    { "export", on_export },
    { "find", on_find },
    { "add-to-catalogue", on_add_to_catalogue },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  g_action_map_add_action_entries (G_ACTION_MAP (self), tierce_note_actions, -1, self);
}

GSimpleActionGroup *
tierce_bell_actions_new (TierceWorkspace *workspace, TierceNoteSelection *selection,
                         GtkWidget *page)
{
  TierceBellActions *self = g_object_new (TIERCE_TYPE_BELL_ACTIONS, NULL);

  self->workspace = g_object_ref (workspace);
  self->project = tierce_workspace_get_project (workspace);
  self->selection = g_object_ref (selection);
  self->page = page;
  g_signal_connect_object (self->project, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return G_SIMPLE_ACTION_GROUP (self);
}
