/* A picture of a keyboard, whose keys can be marked. */
#pragma once

#include <gtk/gtk.h>

#include "core/organ/pipes.h"

typedef enum
{
  TIERCE_KEY_PLAIN,
  TIERCE_KEY_HELD,
  TIERCE_KEY_HEARD,
  TIERCE_KEY_MISSING,
} TierceKeyMark;

#define TIERCE_TYPE_KEYBOARD (tierce_keyboard_get_type ())
G_DECLARE_FINAL_TYPE (TierceKeyboard, tierce_keyboard, TIERCE, KEYBOARD, GtkWidget)

void tierce_keyboard_set_compass (TierceKeyboard *self, int first_key, int last_key);

/* A TierceKeyMark for each key. */
void tierce_keyboard_mark (TierceKeyboard *self, const guint8 marks[TIERCE_N_KEYS]);
