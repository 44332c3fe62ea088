/* An organ that is being taught: its history, the stop in hand, and the work under way.
 *
 * Unsaved changes go to a draft in the user's data folder, which outlives a crash. It emits
 * "changed" whenever anything that can be read here may differ. */
#pragma once

#include "core/project/organ-jobs.h"

#define TIERCE_TYPE_LESSON (tierce_lesson_get_type ())
G_DECLARE_FINAL_TYPE (TierceLesson, tierce_lesson, TIERCE, LESSON, GObject)

/* @path is the organ's file, or NULL if it has none yet. */
TierceLesson *tierce_lesson_new (const TierceOrgan *organ, const char *path);

char *tierce_lesson_get_draft_path (void);

/* Cancels the job. */
void tierce_lesson_close (TierceLesson *self, gboolean keeps_draft);

/* Valid until the next change. */
const TierceOrgan *tierce_lesson_get_organ (TierceLesson *self);

/* Takes over @edited, a changed copy of the organ, and selects the stop @selected in it. */
void tierce_lesson_commit (TierceLesson *self, TierceOrgan *edited, int selected);

/* All the letters that are typed in a row make one step. */
void tierce_lesson_rename (TierceLesson *self, const char *name);

/* Starts again from @draft, which has no file and cannot be undone. */
void tierce_lesson_restore (TierceLesson *self, const TierceOrgan *draft);

/* -1 undoes, and 1 redoes. */
gboolean tierce_lesson_can_step (TierceLesson *self, int direction);
void tierce_lesson_step (TierceLesson *self, int direction);

/* The index of the stop in hand, or -1; and that stop, or NULL. */
int tierce_lesson_get_selected (TierceLesson *self);
const TierceStop *tierce_lesson_get_stop (TierceLesson *self);
void tierce_lesson_select (TierceLesson *self, int selected);

/* The first stop after the selected one, going round, that has not been taught; or -1. */
int tierce_lesson_find_untaught (TierceLesson *self);

const char *tierce_lesson_get_path (TierceLesson *self);
gboolean tierce_lesson_is_modified (TierceLesson *self);
void tierce_lesson_set_saved (TierceLesson *self, const TierceOrgan *organ, const char *path);
void tierce_lesson_forget_path (TierceLesson *self);

/* The organ must not change while a job runs on it, or while a scale is being recorded. */
gboolean tierce_lesson_is_busy (TierceLesson *self);
void tierce_lesson_set_recording (TierceLesson *self, gboolean is_recording);
TierceJob *tierce_lesson_get_job (TierceLesson *self);

/* Keeps @job until it has finished, and then calls @finished on @object if that still lives. */
void tierce_lesson_run (TierceLesson *self, TierceJob *job, GCallback finished, gpointer object);
