/* Offering the work that an earlier run left unsaved. */
#include <glib/gi18n.h>

#include "core/base/input.h"
#include "ui/window-private.h"

static void offer_next (TierceWindow *self);

static char *
describe (const TierceDraftOrigin *origin)
{
  g_autoptr (GDateTime) written = g_date_time_new_from_unix_local (origin->written_seconds);
  g_autofree char *name = g_filename_display_basename (
      origin->project_path != NULL ? origin->project_path : origin->recording_path);
  /* Translators: a date and a time for g_date_time_format(), as in "21 December 2026, 09:30". */
  /* xgettext:no-c-format */
  g_autofree char *time =
      written != NULL ? g_date_time_format (written, _ ("%-d %B %Y, %H:%M")) : g_strdup ("?");

  return g_strdup_printf (
      origin->is_superseded
          ? _ ("Tierce ended before your changes to “%s” were saved. The last is from %s. The "
               "project has been saved since then, so it may be the newer of the two.")
          : _ ("Tierce ended before your changes to “%s” were saved. The last is from %s."),
      name, time);
}

/* Someone who has opened a file expects its changes in that window, and not in a second one. */
static gboolean
has_room_for (TierceWindow *self, const TierceDraftOrigin *origin)
{
  const char *path = origin->project_path != NULL ? origin->project_path : origin->recording_path;

  return (self->opening == NULL && self->workspace == NULL)
         || (self->opening_path != NULL && tierce_paths_are_same_file (self->opening_path, path));
}

/* Whatever is not discarded is offered again at the next start. */
static void
take_answer (TierceWindow *self, const char *response)
{
  g_autoptr (TierceDraft) draft = g_ptr_array_steal_index (self->drafts, 0);

  if (g_str_equal (response, "discard"))
    tierce_start_discarding (draft);
  else if (!g_str_equal (response, "recover"))
    g_ptr_array_set_size (self->drafts, 0);
  else if (has_room_for (self, tierce_draft_get_origin (draft)))
    tierce_window_recover (self, draft);
  else
    {
      TierceWindow *window = tierce_window_new (gtk_window_get_application (GTK_WINDOW (self)));

      gtk_window_present (GTK_WINDOW (window));
      tierce_window_recover (window, draft);
    }
  offer_next (self);
}

static void
offer_next (TierceWindow *self)
{
  if (self->drafts->len == 0)
    return;

  g_autofree char *body = describe (tierce_draft_get_origin (self->drafts->pdata[0]));
  AdwMessageDialog *dialog =
      tierce_question_new (GTK_WIDGET (self), _ ("Recover Unsaved Work?"), body);

  adw_message_dialog_set_response_label (dialog, "close", _ ("_Not Now"));
  adw_message_dialog_add_responses (dialog, "discard", _ ("_Discard"), "recover", _ ("_Recover"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "recover", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "recover");
  g_signal_connect_object (dialog, "response", G_CALLBACK (take_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
take_drafts (TierceWindow *self, TierceJob *job)
{
  const GPtrArray *warnings = tierce_job_get_warnings (job);

  self->drafts = g_ptr_array_ref (tierce_job_get_data (job));
  if (warnings->len > 0)
    tierce_show_toast (GTK_WIDGET (self), warnings->pdata[0]);
  offer_next (self);
}

void
tierce_window_offer_recovery (TierceWindow *self)
{
  g_signal_connect_object (tierce_start_claiming_drafts (), "finished", G_CALLBACK (take_drafts),
                           self, G_CONNECT_SWAPPED);
}
