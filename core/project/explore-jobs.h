/* The jobs of the Explore page, in the manner of project-jobs.h. All but the first need a
 * decomposition. */
#pragma once

#include "core/audio/encode.h"
#include "core/picture/factor-figure.h"
#include "core/project/project.h"
#include "core/project/view.h"

TierceJob *tierce_project_start_decomposing (TierceProject *self);

/* Its result is dropped if the decomposition has changed meanwhile. */
TierceJob *tierce_project_start_grouping (TierceProject *self, guint n_groups);

/* Needs groups. Makes a source, with suggested marks and paint, of each that has members. See
 * tierce_document_copy_with_sources() for @replace. */
TierceJob *tierce_project_start_making_sources (TierceProject *self, gboolean replace);

typedef enum
{
  TIERCE_EXPLORE_EXPORT_GROUPS,
  TIERCE_EXPLORE_EXPORT_COMPONENTS,
  TIERCE_EXPLORE_EXPORT_LIT,
  TIERCE_EXPLORE_EXPORT_NPY,
  TIERCE_EXPLORE_EXPORT_CSV,
} TierceExploreExport;

extern const TierceChoice tierce_explore_exports[];

gboolean tierce_project_can_export_exploration (TierceProject *self, const TierceView *view,
                                                TierceExploreExport what);

/* Needs that. Unless @replace is set, a file that exists in @folder is G_IO_ERROR_EXISTS. */
TierceJob *tierce_project_start_exporting_exploration (TierceProject *self, const TierceView *view,
                                                       TierceExploreExport what, const char *folder,
                                                       TierceAudioFormat format, gboolean replace);

/* Draws what @view shows, with the components at the places @rows of its order. */
TierceJob *tierce_project_start_exporting_figure (TierceProject *self, const TierceView *view,
                                                  TierceSpan rows, TierceFactorFigure figure,
                                                  const char *path);
