/* Audacity's label files: start TAB end TAB text, in seconds. */
#pragma once

#include <glib.h>

typedef struct
{
  double start_seconds;
  double end_seconds; /* Equal to the start for a point. */
  char *text;
  double low_hz; /* From Audacity's frequency line; negative if unset. */
  double high_hz;
  guint line;
} TierceLabel;

/* An empty array of TierceLabel, which frees their texts. */
GArray *tierce_labels_new (void);
void tierce_labels_add (GArray *labels, double start_seconds, double end_seconds, const char *text);

/* Takes every form that table.h does, with or without a heading row. */
GArray *tierce_labels_load (const char *path, GPtrArray *warnings, GError **error);

/* Sorts @labels by their start. */
GBytes *tierce_labels_encode (GArray *labels);
