/* Mixing known sources, and scoring how well each method takes them apart again. */
#pragma once

#include "core/compare/attempt.h"
#include "core/compare/metrics.h"

/* In an array of scores, the place of the mean over the sources. */
#define TIERCE_MEAN TIERCE_MAX_COMPARED

/* One row of the table. It is reference-counted, and does not change once it is in a comparison. */
typedef struct
{
  TierceAttempt attempt;
  char *failure; /* NULL, unless there are no scores and this says why. */
  guint n_runs;
  double seconds; /* Of one run, without the scoring. */

  /* The mean over the runs, and their standard deviation. NAN where a stem was silent. */
  double scores_db[TIERCE_N_METRICS][TIERCE_MEAN + 1];
  double spreads_db[TIERCE_N_METRICS][TIERCE_MEAN + 1];
  TierceComponents *components; /* Of the first run, if they are still at hand. */
} TierceResult;

/* Reference-counted, and not changed once it is shared. */
typedef struct
{
  char **paths;
  char **names;
  guint n_sources;
  TierceCompareSettings settings;
  guint rank; /* The automatic one if it was asked for (0 until it is known), else the first. */
  double length_seconds;
  GPtrArray *notes;   /* Sentences on how the sources were brought together. */
  GPtrArray *results; /* Of TierceResult, in the order in which they were run. */
} TierceComparison;

/* With no results. */
TierceComparison *tierce_comparison_new (const char *const *paths,
                                         const TierceCompareSettings *settings);
TierceComparison *tierce_comparison_copy (const TierceComparison *self);
TierceComparison *tierce_comparison_ref (const TierceComparison *self);
void tierce_comparison_unref (TierceComparison *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceComparison, tierce_comparison_unref)

/* Adds a result whose scores are all NAN. Returns: (transfer none). */
TierceResult *tierce_comparison_add (TierceComparison *self, TierceAttempt attempt);

/* The memory that its results hold. Past 128 MiB, later ones do not keep their components. */
gsize tierce_comparison_get_n_bytes (const TierceComparison *self);

/* Called on the computing thread as each result is added. @stems are those of its first run, or
 * NULL if it failed. Returning FALSE, with @error set, ends the run. */
typedef gboolean (*TierceResultFunc) (const TierceComparison *comparison,
                                      const TierceMaterial *material, const TierceMatrix *stems,
                                      gpointer user_data, GError **error);

/* Fills a new comparison. A method that fails gets a result that says so, and the run goes on.
 * @func may be NULL. When it is cancelled, the results so far stay. */
gboolean tierce_comparison_run (TierceComparison *self, TierceResultFunc func, gpointer user_data,
                                GPtrArray *warnings, const TierceProgress *progress,
                                GError **error);

/* Makes the stems of the first run of @result again. */
TierceMatrix *tierce_comparison_make_stems (const TierceComparison *self,
                                            const TierceResult *result,
                                            const TierceMaterial *material,
                                            const TierceProgress *progress, GError **error);
