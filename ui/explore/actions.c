#include "ui/explore/actions.h"

#include <glib/gi18n.h>

#include "core/project/explore-edits.h"
#include "core/project/explore-jobs.h"
#include "ui/widgets.h"

#define TIERCE_TYPE_EXPLORE_ACTIONS (tierce_explore_actions_get_type ())
G_DECLARE_FINAL_TYPE (TierceExploreActions, tierce_explore_actions, TIERCE, EXPLORE_ACTIONS,
                      GSimpleActionGroup)

struct _TierceExploreActions
{
  GSimpleActionGroup parent_instance;
  TiercePicker *picker;
  TierceWorkspace *workspace;
  TierceProject *project;
  GtkWidget *page;
  gboolean is_busy;
};

G_DEFINE_FINAL_TYPE (TierceExploreActions, tierce_explore_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static const TierceFactorScene *
get_scene (TierceExploreActions *self)
{
  return tierce_picker_get_scene (self->picker);
}

static void
enable (TierceExploreActions *self, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name)), enabled);
}

static void
update (TierceExploreActions *self)
{
  const TierceFactorScene *scene = get_scene (self);
  const gboolean has_components = scene->decomposition != NULL;
  const gboolean has_lit = tierce_component_set_get_count (&scene->lit) > 0;

  enable (self, "decompose", !self->is_busy);
  enable (self, "group", has_components && !self->is_busy);
  enable (self, "make-sources", scene->n_groups > 0 && !self->is_busy);
  enable (self, "add-group", has_components);
  enable (self, "find", has_components);
  enable (self, "move", has_lit && scene->n_groups > 0);
  enable (self, "hear", has_lit);
  enable (self, "swap", has_lit);
  enable (self, "unlight", has_lit);
}

static void
end_job (TierceExploreActions *self)
{
  self->is_busy = FALSE;
  update (self);
}

static TierceJob *
run (TierceExploreActions *self, TierceJob *job, const char *failure, const char *success)
{
  tierce_workspace_run (self->workspace, job, self->page, failure, success);
  g_signal_connect_object (job, "finished", G_CALLBACK (end_job), self, G_CONNECT_SWAPPED);
  self->is_busy = TRUE;
  update (self);
  return job;
}

static void
on_decompose (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreActions *self = user_data;

  tierce_finish_typing (self->page);
  run (self, tierce_project_start_decomposing (self->project), _ ("Could Not Decompose"),
       get_scene (self)->n_groups > 0 ? _ ("The groups went with the old components. Undo brings "
                                           "both back.")
                                      : NULL);
}

static void
on_group (GSimpleAction *action, GVariant *n_groups, gpointer user_data)
{
  TierceExploreActions *self = user_data;

  tierce_picker_light (self->picker, &(TierceComponentSet){ 0 });
  run (self, tierce_project_start_grouping (self->project, (guint) g_variant_get_int32 (n_groups)),
       _ ("Could Not Group the Components"), NULL);
}

static void
show_sources (TierceExploreActions *self, TierceJob *job)
{
  if (tierce_job_get_error (job) == NULL)
    gtk_widget_activate_action (self->page, "editor.show-page", "s", "separate");
}

static void
make_sources (TierceExploreActions *self, const char *response)
{
  const gboolean replace = g_str_equal (response, "replace");

  if ((replace || g_str_equal (response, "add")) && get_scene (self)->n_groups > 0)
    g_signal_connect_object (run (self,
                                  tierce_project_start_making_sources (self->project, replace),
                                  _ ("Could Not Make the Sources"),
                                  _ ("Correct the suggested marks and paint, then press Separate")),
                             "finished", G_CALLBACK (show_sources), self, G_CONNECT_SWAPPED);
}

static void
on_make_sources (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreActions *self = user_data;
  const guint n_sources =
      tierce_marks_get_n_sources (tierce_project_get_document (self->project)->marks);

  if (n_sources == 0)
    {
      make_sources (self, "add");
      return;
    }

  g_autofree char *body = g_strdup_printf (
      ngettext ("The Separate page already has %u source. Replacing it also removes its marks, "
                "paint and stem; Undo brings them back.",
                "The Separate page already has %u sources. Replacing them also removes their "
                "marks, paint and stems; Undo brings them back.",
                n_sources),
      n_sources);
  AdwMessageDialog *dialog = tierce_question_new (self->page, _ ("Replace the Sources?"), body);

  adw_message_dialog_add_responses (dialog, "add", _ ("_Keep Both"), "replace", _ ("_Replace"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response", G_CALLBACK (make_sources), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_add_group (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreActions *self = user_data;
  g_autoptr (GError) error = NULL;

  if (!tierce_edit_add_group (self->project, &get_scene (self)->lit, &error))
    tierce_show_toast (self->page, error->message);
}

static void
on_move (GSimpleAction *action, GVariant *group, gpointer user_data)
{
  TierceExploreActions *self = user_data;

  tierce_edit_move_components (self->project, &get_scene (self)->lit,
                               (guint) g_variant_get_int32 (group));
}

static void
on_find (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreActions *self = user_data;
  const TierceComponentSet found = tierce_factor_scene_find_playing (
      get_scene (self),
      tierce_viewport_get_view (tierce_workspace_get_viewport (self->workspace))->playhead);

  tierce_picker_light (self->picker, &found);
}

static void
on_hear (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  tierce_picker_hear (TIERCE_EXPLORE_ACTIONS (self)->picker);
}

static void
on_swap (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  TierceExploreActions *self = user_data;
  TierceExploreView view = *tierce_picker_get_view (self->picker);

  view.hears_all = !view.hears_all;
  tierce_picker_set_view (self->picker, &view);
}

static void
on_unlight (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  tierce_picker_light (TIERCE_EXPLORE_ACTIONS (self)->picker, &(TierceComponentSet){ 0 });
}

static void
tierce_explore_actions_finalize (GObject *object)
{
  g_object_unref (TIERCE_EXPLORE_ACTIONS (object)->picker);
  G_OBJECT_CLASS (tierce_explore_actions_parent_class)->finalize (object);
}

static void
tierce_explore_actions_class_init (TierceExploreActionsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_explore_actions_finalize;
}

static void
tierce_explore_actions_init (TierceExploreActions *self)
{
  static const GActionEntry entries[] = {
    { "decompose", on_decompose }, { "group", on_group, "i" }, { "make-sources", on_make_sources },
    { "add-group", on_add_group }, { "move", on_move, "i" },   { "find", on_find },
    { "hear", on_hear },           { "swap", on_swap },        { "unlight", on_unlight },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}

void
tierce_explore_actions_insert (GtkWidget *page, TiercePicker *picker)
{
  g_autoptr (TierceExploreActions) self = g_object_new (TIERCE_TYPE_EXPLORE_ACTIONS, NULL);

  self->picker = g_object_ref (picker);
  self->workspace = tierce_picker_get_workspace (picker);
  self->project = tierce_workspace_get_project (self->workspace);
  self->page = page;
  g_signal_connect_object (picker, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  gtk_widget_insert_action_group (page, "explore", G_ACTION_GROUP (self));
}
