/* The organ that Tierce listens for. It is the same in every window, and is remembered.
 *
 * It emits "changed" whenever anything that can be read here may differ. */
#pragma once

#include <gtk/gtk.h>

#include "core/project/organ-jobs.h"

#define TIERCE_TYPE_ORGAN_CHOICE (tierce_organ_choice_get_type ())
G_DECLARE_FINAL_TYPE (TierceOrganChoice, tierce_organ_choice, TIERCE, ORGAN_CHOICE, GObject)

/* The first call starts to load the organ that was chosen last. Returns: (transfer none). */
TierceOrganChoice *tierce_organ_choice_get (void);

/* Both are NULL while there is none. */
const TierceOrgan *tierce_organ_choice_get_organ (void);
const char *tierce_organ_choice_get_path (void);

/* Why there is none, in a sentence for the user. */
const char *tierce_organ_choice_get_excuse (void);

void tierce_organ_choice_set (const TierceOrgan *organ, const char *path);

/* If that fails, the choice stays as it was. An example's organ is not worth remembering. */
TierceJob *tierce_organ_choice_open (const char *path, gboolean remembers);

/* Makes @button show the organ's name, and offer the ways to get another. */
void tierce_organ_choice_attach (GtkMenuButton *button);
