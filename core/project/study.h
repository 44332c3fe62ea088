/* The Compare page's part of a document: source files, settings, and the last comparison.
 *
 * It is reference-counted, and does not change once it is shared. */
#pragma once

#include "core/compare/comparison.h"

typedef struct
{
  char *path;          /* Absolute. */
  char *hash;          /* Of the file when it was last read; NULL if it has not been. */
  gboolean is_missing; /* When it was last looked for. */
} TierceStudySource;

/* Whether it was missing, or is now. */
gboolean tierce_study_source_is_gone (const TierceStudySource *source);

typedef struct
{
  TierceStudySource sources[TIERCE_MAX_COMPARED];
  guint n_sources;
  TierceCompareSettings settings;
  TierceComparison *comparison; /* NULL until there is one. */
  char **hashes;                /* Of the files that it compared. */
  gboolean is_partial;          /* It has not been run to its end. */
  gboolean made_recording;      /* The document's recording is a mix of the sources. */
  gboolean is_used;             /* Else it is as tierce_study_new() made it, and is not saved. */
} TierceStudy;

/* If @recording_path is called "mix" and has a folder "sources" beside it, as the examples' have,
 * the study starts with the files in that. It may be NULL. */
TierceStudy *tierce_study_new (const char *recording_path);

/* The copy counts as used. */
TierceStudy *tierce_study_copy (const TierceStudy *self);
TierceStudy *tierce_study_ref (const TierceStudy *self);
void tierce_study_unref (TierceStudy *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceStudy, tierce_study_unref)

/* Adds a file, or renews the source that it is. It is a missing source if it has that one's content
 * or name. Fails if it is a copy of another, or if there is no room. @hash may be NULL. */
gboolean tierce_study_add_source (TierceStudy *self, const char *path, const char *hash,
                                  GError **error);
void tierce_study_remove_source (TierceStudy *self, guint index);
char **tierce_study_dup_paths (const TierceStudy *self);
gboolean tierce_study_has_same_sources (const TierceStudy *self, const TierceStudy *other);

/* Keeps a reference to @comparison, whose files had these @hashes. Both may be NULL. */
void tierce_study_set_comparison (TierceStudy *self, const TierceComparison *comparison,
                                  const char *const *hashes, gboolean is_partial);

/* Where the files of the comparison are now. */
char **tierce_study_dup_compared_paths (const TierceStudy *self);

/* Whether a source's file is no longer what it was when it was compared. */
gboolean tierce_study_source_has_changed (const TierceStudy *self, guint index);

/* Whether the sources or the settings have changed since the comparison was made. */
gboolean tierce_study_is_outdated (const TierceStudy *self);

/* In the manner of container.h. Paths start from the folder of @project_path. */
void tierce_study_write (const TierceStudy *self, const char *project_path, JsonObject *object);

/* Looks for the sources, and reads those that a comparison depends on. Fails if cancelled. */
TierceStudy *tierce_study_read (TierceContainer *container, JsonObject *object,
                                const char *project_path, const TierceProgress *progress,
                                GError **error);

/* How the table is shown. All zeros is the default. */
typedef struct
{
  TierceMetric metric;
  guint sorted_column; /* One more than a TierceSortKey. */
  gboolean is_reversed;
} TierceStudyView;

/* The results in the order of @view. Returns: (transfer container). */
GPtrArray *tierce_study_sort (const TierceStudy *self, const TierceStudyView *view);

/* The results as CSV or JSON, or their chart: the kind of file that @path's ending names. */
GBytes *tierce_study_encode (const TierceStudy *self, const TierceStudyView *view, const char *path,
                             GError **error);

/* As the member "compare" of @parent, which the default does without. */
void tierce_study_view_write (const TierceStudyView *self, JsonObject *parent);
TierceStudyView tierce_study_view_read (TierceContainer *container, JsonObject *parent);
