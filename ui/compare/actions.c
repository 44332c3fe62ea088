/* The commands of the Compare page. Their keys are in compare-page.ui. */
#include <glib/gi18n.h>

#include "core/project/project-file.h"
#include "core/project/study-edits.h"
#include "core/project/study-jobs.h"
#include "ui/compare/page-private.h"
#include "ui/compare/words.h"

static TierceProject *
get_project (gpointer page)
{
  return tierce_workspace_get_project (TIERCE_COMPARE_PAGE (page)->workspace);
}

static void
run (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceComparePage *self = TIERCE_COMPARE_PAGE (widget);

  if (tierce_compare_form_submit (self->form))
    tierce_workspace_run (self->workspace, tierce_compare_session_start (self->session), widget,
                          _ ("Could Not Compare"), NULL);
}

static void
add_sources (gpointer page, const char *const *paths)
{
  tierce_workspace_run (TIERCE_COMPARE_PAGE (page)->workspace,
                        tierce_project_start_adding_sources (get_project (page), paths), page,
                        _ ("Could Not Add the Source"), NULL);
}

static void
choose_sources (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceComparePage *self = TIERCE_COMPARE_PAGE (widget);
  const TierceStudy *study = tierce_compare_session_get_study (self->session);
  const TierceStudySource *last = &study->sources[MAX (study->n_sources, 1) - 1];

  tierce_choose_recordings (widget, _ ("Add Source Files"), _ ("_Add"),
                            last->path != NULL && !last->is_missing
                                ? last->path
                                : tierce_workspace_suggest_place (self->workspace),
                            add_sources, self);
}

static void
locate_source (GtkWidget *widget, const char *name, GVariant *index)
{
  TierceComparePage *self = TIERCE_COMPARE_PAGE (widget);
  g_autofree char *file = g_filename_display_basename (
      tierce_compare_session_get_study (self->session)->sources[g_variant_get_uint32 (index)].path);
  /* Translators: %s is the name of a file. */
  g_autofree char *title = g_strdup_printf (_ ("Locate %s"), file);

  tierce_choose_recordings (widget, title, _ ("_Open"),
                            tierce_workspace_suggest_place (self->workspace), add_sources, self);
}

static gboolean
take_drop (TierceComparePage *self, const GValue *value)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (const GSList *file = g_value_get_boxed (value); file != NULL; file = file->next)
    if (g_file_peek_path (file->data) != NULL)
      g_strv_builder_add (builder, g_file_peek_path (file->data));

  g_auto (GStrv) paths = g_strv_builder_end (builder);

  if (paths[0] == NULL)
    tierce_show_toast (GTK_WIDGET (self), _ ("Tierce works only with files on this computer"));
  else if (g_str_has_suffix (paths[0], TIERCE_PROJECT_EXTENSION))
    gtk_widget_activate_action (GTK_WIDGET (self), "win.open-path", "^ay", paths[0]);
  else
    add_sources (self, (const char *const *) paths);
  return paths[0] != NULL;
}

void
tierce_compare_page_accept_drops (TierceComparePage *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_signal_connect_swapped (drop, "drop", G_CALLBACK (take_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));
}

static void
remove_source (GtkWidget *widget, const char *name, GVariant *index)
{
  tierce_edit_remove_compared_source (get_project (widget), g_variant_get_uint32 (index));
}

static void
clear_results (GtkWidget *widget, const char *name, GVariant *parameter)
{
  tierce_edit_clear_comparison (get_project (widget));
}

static void
start_project (GtkWidget *widget, const char *name, GVariant *parameter)
{
  g_auto (GStrv) paths =
      tierce_study_dup_paths (tierce_project_get_document (get_project (widget))->study);

  gtk_widget_activate_action (widget, "win.open-sources", "^aay", paths);
}

static void
export_to (gpointer page, const char *path)
{
  TierceComparePage *self = page;

  tierce_workspace_run (
      self->workspace,
      tierce_project_start_exporting_comparison (
          get_project (self), tierce_compare_session_get_view (self->session), path),
      page, _ ("Could Not Export"), _ ("Comparison exported"));
}

static void export(GtkWidget *widget, const char *name, GVariant *ending)
{
  static const char *const filter[] = { "csv", "json", "png", "svg", "pdf", NULL };

  tierce_workspace_choose_file (TIERCE_COMPARE_PAGE (widget)->workspace, widget,
                                _ ("Export Comparison"), g_variant_get_string (ending, NULL),
                                _ ("Scores and Charts"), filter, export_to, widget);
}

static void
swap_sounds (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceCompareSession *session = TIERCE_COMPARE_PAGE (widget)->session;
  const gboolean hears_stem =
      tierce_compare_session_get_choice (session)->sound == TIERCE_AUDITION_STEM;

  tierce_compare_session_set_sound (session,
                                    hears_stem ? TIERCE_AUDITION_TRUTH : TIERCE_AUDITION_STEM);
}

static void
turn (GtkWidget *widget, const char *name, GVariant *parameter)
{
  TierceComparePage *self = TIERCE_COMPARE_PAGE (widget);

  gtk_stack_set_visible_child (self->upper,
                               gtk_stack_get_visible_child (self->upper) == self->sound_slot
                                   ? GTK_WIDGET (self->chart_slot)
                                   : self->sound_slot);
}

void
tierce_compare_page_install_actions (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "compare.run", NULL, run);
  gtk_widget_class_install_action (widget_class, "compare.add", NULL, choose_sources);
  gtk_widget_class_install_action (widget_class, "compare.locate", "u", locate_source);
  gtk_widget_class_install_action (widget_class, "compare.remove", "u", remove_source);
  gtk_widget_class_install_action (widget_class, "compare.clear", NULL, clear_results);
  gtk_widget_class_install_action (widget_class, "compare.start-project", NULL, start_project);
  gtk_widget_class_install_action (widget_class, "compare.export", "s", export);
  gtk_widget_class_install_action (widget_class, "compare.swap", NULL, swap_sounds);
  gtk_widget_class_install_action (widget_class, "compare.turn", NULL, turn);
}

void
tierce_compare_page_enable_actions (TierceComparePage *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const TierceStudy *study = tierce_compare_session_get_study (self->session);
  const gboolean is_idle = !tierce_compare_session_is_running (self->session);

  gtk_widget_action_set_enabled (widget, "compare.run",
                                 is_idle && tierce_study_get_obstacle (study) == NULL);
  gtk_widget_action_set_enabled (widget, "compare.clear", is_idle && study->comparison != NULL);
  gtk_widget_action_set_enabled (widget, "compare.export", is_idle && study->comparison != NULL);
  gtk_widget_action_set_enabled (widget, "compare.start-project", study->n_sources >= 2);
  gtk_widget_action_set_enabled (widget, "compare.swap",
                                 tierce_compare_session_get_choice (self->session)->result != NULL);
  gtk_widget_action_set_enabled (
      widget, "compare.turn", tierce_compare_session_get_shown (self->session)->comparison != NULL);
}
