/* The methods to tick, and the settings under Advanced. */
#pragma once

#include <gtk/gtk.h>

#include "core/project/project.h"

#define TIERCE_TYPE_COMPARE_FORM (tierce_compare_form_get_type ())
G_DECLARE_FINAL_TYPE (TierceCompareForm, tierce_compare_form, TIERCE, COMPARE_FORM, GtkBox)

TierceCompareForm *tierce_compare_form_new (TierceProject *project);

/* Hands over what has been typed. If some of it cannot be read, goes there and returns FALSE. */
gboolean tierce_compare_form_submit (TierceCompareForm *self);
