/* A source's kind and its range of notes, for the popover of its row. */
#pragma once

#include <gtk/gtk.h>

#include "core/project/project.h"

#define TIERCE_TYPE_HINT_FORM (tierce_hint_form_get_type ())
G_DECLARE_FINAL_TYPE (TierceHintForm, tierce_hint_form, TIERCE, HINT_FORM, GtkBox)

GtkWidget *tierce_hint_form_new (TierceProject *project, guint id);

/* In a few letters, such as "E2–G5"; "" if they say nothing. */
char *tierce_name_hints (TierceHints hints);
