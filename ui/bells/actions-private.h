/* What actions.c, which runs jobs, shares with note-actions.c, which corrects notes. */
#pragma once

#include "ui/bells/actions.h"

#define TIERCE_TYPE_BELL_ACTIONS (tierce_bell_actions_get_type ())
G_DECLARE_FINAL_TYPE (TierceBellActions, tierce_bell_actions, TIERCE, BELL_ACTIONS,
                      GSimpleActionGroup)

struct _TierceBellActions
{
  GSimpleActionGroup parent_instance;
  TierceWorkspace *workspace;
  TierceProject *project;
  TierceNoteSelection *selection;
  GtkWidget *page;
};

/* Each of these needs a bell to be there; actions.c switches them on and off. */
extern const GActionEntry tierce_note_actions[];

/* The onset that a new note or bell would have: the playhead's, snapped. */
gint64 tierce_bell_actions_get_onset (TierceBellActions *self);
