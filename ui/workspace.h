/* What the widgets of one open project share. They are all made anew for the next project.
 *
 * Signals: "jobs-changed", and "hint" with the text for the status bar. */
#pragma once

#include <gtk/gtk.h>

#include "core/project/project.h"
#include "ui/dialogs.h"
#include "ui/timeline/viewport.h"
#include "ui/transport.h"

#define TIERCE_TYPE_WORKSPACE (tierce_workspace_get_type ())
G_DECLARE_FINAL_TYPE (TierceWorkspace, tierce_workspace, TIERCE, WORKSPACE, GObject)

TierceWorkspace *tierce_workspace_new (TierceProject *project, const TierceView *view);

/* Stops the sound and cancels the jobs. */
void tierce_workspace_close (TierceWorkspace *self);

TierceProject *tierce_workspace_get_project (TierceWorkspace *self);
const TierceDocument *tierce_workspace_get_document (TierceWorkspace *self);
TierceViewport *tierce_workspace_get_viewport (TierceWorkspace *self);
TierceTransport *tierce_workspace_get_transport (TierceWorkspace *self);

/* What the spectrogram should show now. Its pointers are good until the project changes. */
TierceScene tierce_workspace_get_scene (TierceWorkspace *self);

/* The Compare page shows @sound, at the recording's rate, in its place; until that is NULL. */
void tierce_workspace_show_sound (TierceWorkspace *self, const TierceRecording *sound);

/* Plays the stems in place of the mix. Whoever touches the mixer wants to hear it. */
void tierce_workspace_hear_stems (TierceWorkspace *self);

/* For a file made from this project: a name that ends in @ending, and a file to put it beside. The
 * latter is NULL for an example, whose folder the user does not know. */
char *tierce_workspace_suggest_name (TierceWorkspace *self, const char *ending);
const char *tierce_workspace_suggest_place (TierceWorkspace *self);

/* Lists @job until it has finished, so that it can be seen and cancelled. */
void tierce_workspace_add_job (TierceWorkspace *self, TierceJob *job);

/* Lists @job, and reports on it in the window of @widget: an error under @failure, and success with
 * the toast @success, unless that is NULL. Both texts are static. */
void tierce_workspace_run (TierceWorkspace *self, TierceJob *job, GtkWidget *widget,
                           const char *failure, const char *success);

/* Asks for a file near the project: one to write whose name ends in @ending, or with NULL one to
 * open. See tierce_choose_file() for the rest. */
void tierce_workspace_choose_file (TierceWorkspace *self, GtkWidget *widget, const char *title,
                                   const char *ending, const char *filter_name,
                                   const char *const *filter, TierceFileFunc func, gpointer object);

/* The oldest listed job that has not been cancelled, or NULL. */
TierceJob *tierce_workspace_get_job (TierceWorkspace *self);

/* Says what is under the pointer; "" for nothing. */
void tierce_workspace_set_hint (TierceWorkspace *self, const char *text);
