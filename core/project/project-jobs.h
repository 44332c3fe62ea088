/* The slow things that are done with a project. Each returns its job without a reference; the
 * project has been updated by the time that the caller's "finished" handler runs. */
#pragma once

#include "core/audio/encode.h"
#include "core/examples/examples.h"
#include "core/project/project.h"
#include "core/project/view.h"

/* Opens a recording or a project; see tierce_project_file_load() for @recording_path. */
TierceJob *tierce_start_opening (const char *path, const char *recording_path);

/* The same for an example, which is written to the user's data folder so that projects find it. */
TierceJob *tierce_start_opening_example (TierceExample example);

/* The project that an opening @job has read, and its view. */
TierceProject *tierce_finish_opening (TierceJob *job, TierceView *view);

/* Replaces any separation under way. @focus is heard anew first. With a @model_path, the model in
 * that file is applied and nothing is learnt; a project with no marks gets its sources. */
TierceJob *tierce_project_start_separating (TierceProject *self, TierceSpan focus,
                                            const char *model_path);

/* Separates again, but the result joins the current step of the history. */
TierceJob *tierce_project_start_refreshing (TierceProject *self, TierceSpan focus);

TierceJob *tierce_project_start_saving (TierceProject *self, const TierceView *view,
                                        const char *path);
TierceJob *tierce_project_start_importing_marks (TierceProject *self, const char *path);
TierceJob *tierce_project_start_exporting_marks (TierceProject *self, const char *path);

/* Needs stems. Unless @replace is set, a stem's file that exists is G_IO_ERROR_EXISTS. */
TierceJob *tierce_project_start_exporting_stems (TierceProject *self, const char *folder,
                                                 TierceAudioFormat format, gboolean replace);

/* Needs a separation. */
TierceJob *tierce_project_start_exporting_model (TierceProject *self, const char *path);
