/* The slow things that are done with a project's transcription, as in project-jobs.h. A result is
 * dropped, with a warning, if the user has corrected the score while it was being made. */
#pragma once

#include "core/bells/notes-file.h"
#include "core/project/project.h"

/* With a @bells_path, it starts from the bells in that file in place of the project's score. */
TierceJob *tierce_project_start_transcribing (TierceProject *self, const char *bells_path);

/* Makes a bell of the strike at @onset, with a note there that replaces @note_id, if that is not 0.
 */
TierceJob *tierce_project_start_adding_bell (TierceProject *self, gint64 onset, guint note_id);

/* Replaces the score by the notes in a CSV or MIDI file. */
TierceJob *tierce_project_start_importing_notes (TierceProject *self, const char *path);

/* These need a score. */
TierceJob *tierce_project_start_exporting_notes (TierceProject *self, const char *path,
                                                 TierceNotesFormat format);
TierceJob *tierce_project_start_exporting_bells (TierceProject *self, const char *path);
