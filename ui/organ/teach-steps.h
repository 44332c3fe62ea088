/* The parts of the teaching window. Each shows @lesson, which must outlive it, and changes it. */
#pragma once

#include <gtk/gtk.h>

#include "ui/organ/lesson.h"

/* teach-list.c: the stops by division, and how much of each has been heard. */
GtkWidget *tierce_teach_list_new (TierceLesson *lesson);

/* Such as "54 of 56 pipes". */
char *tierce_describe_pipes (const TierceStop *stop);

/* teach-stops.c: the form that adds and changes stops. */
GtkWidget *tierce_teach_stops_new (TierceLesson *lesson);

/* Adds or changes the stop that has been typed, if any. Returns: FALSE if the form complains. */
gboolean tierce_teach_stops_apply (GtkWidget *step);

/* Adds the stops in a stop list or a sample set. A TierceFileFunc. */
void tierce_teach_stops_import (gpointer step, const char *path);

/* teach-scale.c: recording or importing the scale of the selected stop. */
GtkWidget *tierce_teach_scale_new (TierceLesson *lesson);

/* teach-summary.c: what is missing, and which stops are too alike. */
GtkWidget *tierce_teach_summary_new (TierceLesson *lesson);
