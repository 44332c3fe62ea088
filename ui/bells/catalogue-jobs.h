/* The catalogue window's work in the background. Each job opens the chosen catalogue for itself. */
#pragma once

#include "core/bells/catalogue-add.h"
#include "core/project/job.h"

/* The data of all these jobs. Results are for "finished". */
typedef struct
{
  char *catalogue_path;
  gboolean may_create;
  char *path;
  TierceScore *score;
  TierceQuery query; /* With no keys, everything is listed. An empty catalogue drops them. */

  GArray *entries;
  TierceAddTally tally;
  GPtrArray *failures; /* A sentence for each bad file. */
} TierceCatalogueTask;

/* The chosen catalogue, which is in the user's data folder at first. */
char *tierce_catalogue_dup_chosen_path (void);

/* NULL goes back to the default. */
void tierce_catalogue_choose (const char *path);

/* Finds whether @path can serve as a catalogue, and with @create makes it if it is missing. */
TierceJob *tierce_catalogue_start_check (const char *path, gboolean create);

/* @query may be NULL. */
TierceJob *tierce_catalogue_start_search (const TierceQuery *query);

/* Its previews are a TierceAddTally after each file. */
TierceJob *tierce_catalogue_start_folder (const char *folder);

TierceJob *tierce_catalogue_start_store (const char *recording_path, const TierceScore *score);
TierceJob *tierce_catalogue_start_remove (const char *path);
