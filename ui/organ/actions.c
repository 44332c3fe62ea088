#include "ui/organ/actions.h"

#include <glib/gi18n.h>

#include "core/organ/organ-file.h"
#include "ui/dialogs.h"
#include "ui/organ/choice.h"
#include "ui/organ/teach-window.h"

static const char *const openable[] = { TIERCE_ORGAN_EXTENSION, "organ", "orgue", NULL };

gboolean
tierce_organ_actions_can_open (const char *path)
{
  g_autofree char *extension = tierce_path_get_extension (path);

  return g_strv_contains (openable, extension);
}

static void
on_teach (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  tierce_teach_window_show (window, NULL, NULL, NULL);
}

static void
on_change (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const char *path = tierce_organ_choice_get_path ();
  g_autofree char *examples = g_build_filename (g_get_user_data_dir (), "tierce", "examples", NULL);

  /* A changed example is saved as the user's own. */
  tierce_teach_window_show (window, tierce_organ_choice_get_organ (),
                            g_str_has_prefix (path, examples) ? NULL : path, NULL);
}

static void
report (GtkWidget *window, TierceJob *job)
{
  tierce_report_job (window, job, _ ("Could Not Open the Organ"));
}

static void
open_path (gpointer window, const char *path)
{
  g_autofree char *extension = tierce_path_get_extension (path);

  if (g_strv_contains (openable + 1, extension))
    tierce_teach_window_show (window, NULL, NULL, path);
  else
    g_signal_connect_object (tierce_organ_choice_open (path, TRUE), "finished", G_CALLBACK (report),
                             window, G_CONNECT_SWAPPED);
}

static void
on_open_path (GSimpleAction *action, GVariant *path, gpointer window)
{
  open_path (window, g_variant_get_bytestring (path));
}

static void
on_open (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const TierceFileRequest request = { GTK_FILE_CHOOSER_ACTION_OPEN, _ ("Open an Organ"),
                                      _ ("_Open"),
                                      .filter_name = _ ("Tierce Organs and GrandOrgue Sample Sets"),
                                      .filter = openable };

  tierce_choose_file (window, &request, open_path, window);
}

static void
update_change (GSimpleAction *change)
{
  g_simple_action_set_enabled (change, tierce_organ_choice_get_organ () != NULL);
}

void
tierce_organ_actions_install (GtkWindow *window)
{
  static const GActionEntry entries[] = { { "teach", on_teach },
                                          { "change", on_change },
                                          { "open", on_open },
                                          { "open-path", on_open_path, "ay" } };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();

  g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, G_N_ELEMENTS (entries), window);
  gtk_widget_insert_action_group (GTK_WIDGET (window), "organs", G_ACTION_GROUP (actions));

  GAction *change = g_action_map_lookup_action (G_ACTION_MAP (actions), "change");

  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (update_change),
                           change, G_CONNECT_SWAPPED);
  update_change (G_SIMPLE_ACTION (change));
}
