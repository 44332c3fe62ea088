/* What window.c, window-files.c and window-recovery.c share. */
#pragma once

#include "core/project/autosave.h"
#include "ui/job-bar.h"
#include "ui/organ/live-view.h"
#include "ui/welcome.h"
#include "ui/window.h"
#include "ui/workspace.h"

typedef void (*TierceWindowStep) (TierceWindow *self);

struct _TierceWindow
{
  AdwApplicationWindow parent_instance;
  TierceWorkspace *workspace; /* NULL on the welcome page. */
  TierceAutosave *autosave;   /* Likewise. */
  GPtrArray *drafts;          /* Those still to be offered; NULL until they have been looked for. */
  TierceJob *opening;         /* NULL unless something is being opened. */
  char *opening_path;         /* NULL for an example or a draft. */
  TierceDraft *opening_draft;
  char **opening_sources; /* Of a comparison, if the recording is to be their mix. */
  TierceExample opening_example;
  double tune_seconds[2]; /* Where a tune from the catalogue starts and ends; else negative. */
  TierceWindowStep after_saving; /* What the user was about to do when asked to save. */
  gboolean is_asking;
  gboolean is_listening; /* The live console stands in front of the project. */

  AdwWindowTitle *title;
  GtkStackSwitcher *switcher;
  AdwSplitButton *open_button;
  GtkWidget *undo_button;
  GtkWidget *redo_button;
  GtkStack *stack;
  TierceWelcome *welcome;
  TierceJobBar *opening_bar;
  AdwBin *editor_slot;
  TierceLiveView *live_view;
};

/* window.c */

/* Replaces the open project; @workspace may be NULL, and so may the draft that it came from. */
void tierce_window_set_workspace (TierceWindow *self, TierceWorkspace *workspace,
                                  TierceDraft *recovered);
void tierce_window_update (TierceWindow *self);

/* window-files.c */

void tierce_window_choose_and_open (TierceWindow *self);

/* Opens a recording of bells, unless it is open, and selects a tune in it. */
void tierce_window_open_at (TierceWindow *self, const char *path, double start_seconds,
                            double end_seconds);

/* Starts a project on the Compare page from the sources that the user chooses, or from @paths. */
void tierce_window_choose_sources (TierceWindow *self);
void tierce_window_open_sources (gpointer window, const char *const *paths);

void tierce_window_recover (TierceWindow *self, TierceDraft *draft);
void tierce_window_save (TierceWindow *self, gboolean choose_name);

/* Takes @step at once, or once the user has saved or discarded their changes. */
void tierce_window_guard_changes (TierceWindow *self, TierceWindowStep step);
