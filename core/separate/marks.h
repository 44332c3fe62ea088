/* The sources of a recording, and where each may be playing. */
#pragma once

#include "core/audio/recording.h"
#include "core/separate/hints.h"
#include "core/separate/region.h"

#define TIERCE_MAX_SOURCES 32
#define TIERCE_MAX_SPANS 100000

/* A set of sources: bit n stands for the source at index n. */
typedef guint32 TierceSourceSet;

static inline gboolean
tierce_source_set_has (TierceSourceSet set, gsize index)
{
  return (set >> index & 1) != 0;
}

static inline guint
tierce_source_set_count (TierceSourceSet set)
{
  return (guint) __builtin_popcount (set);
}

typedef struct
{
  guint id; /* Stays with the source when it is renamed, or when others come and go. */
  char *name;
  TierceSpans *spans;
  TierceRegion *bands; /* Within the spans. At the times that it covers, the source keeps to it. */
  TierceRegion *paint; /* See paint.h. */
  TierceHints hints;
} TierceSource;

/* Takes @taken out of the marks, unless it is NULL, and then adds @added. The bands of a mark that
 * is moved or resized in this way go with it. */
void tierce_source_replace_span (TierceSource *self, const TierceSpan *taken, TierceSpan added);

/* Gives @self the spans of @other, and their bands. */
void tierce_source_take_marks (TierceSource *self, const TierceSource *other);

typedef struct _TierceMarks TierceMarks;

TierceMarks *tierce_marks_new (void);
TierceMarks *tierce_marks_copy (const TierceMarks *self);
void tierce_marks_free (TierceMarks *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceMarks, tierce_marks_free)

/* Adds a source with no spans, or fails if there are too many. Returns: (transfer none). */
TierceSource *tierce_marks_add (TierceMarks *self, guint id, const char *name, GError **error);

/* The source called @name, which is added with a fresh id if there is none. */
TierceSource *tierce_marks_ensure (TierceMarks *self, const char *name, GError **error);
void tierce_marks_remove (TierceMarks *self, guint index);

/* Gives each source the name that @others has for its id, if any. @others may be NULL. */
void tierce_marks_take_names (TierceMarks *self, const TierceMarks *others);

guint tierce_marks_get_n_sources (const TierceMarks *self);
const TierceSource *tierce_marks_get (const TierceMarks *self, guint index);
TierceSource *tierce_marks_edit (TierceMarks *self, guint index);

/* An index, or -1. */
int tierce_marks_find (const TierceMarks *self, guint id);
int tierce_marks_find_name (const TierceMarks *self, const char *name);

/* With commas between them. */
char *tierce_marks_list_names (const TierceMarks *self);

/* Keeps everything at its time in a recording whose rate is @factor times what it was, and which
 * now covers @whole. */
void tierce_marks_rescale (TierceMarks *self, double factor, TierceSpan whole);

/* Whether any source has paint, bands or hints, of which version 1 of a project knows nothing. */
gboolean tierce_marks_have_guidance (const TierceMarks *self);

/* Whether nothing is marked, but several sources are painted. Each of them then counts as marked
 * throughout. */
gboolean tierce_marks_are_paint_alone (const TierceMarks *self);

/* The sources that are marked or painted anywhere in @span. */
TierceSourceSet tierce_marks_get_playing (const TierceMarks *self, TierceSpan span);

typedef enum
{
  TIERCE_REACH_SOME_BAND,  /* In any mark or paint. */
  TIERCE_REACH_EVERY_BAND, /* In a mark that has no band. */
} TierceReach;

/* The parts of @whole in which the source at @index may sound. */
TierceSpans *tierce_marks_dup_reach (const TierceMarks *self, guint index, TierceReach reach,
                                     TierceSpan whole);

/* The parts of @whole in which some sound may be left to no source. */
TierceSpans *tierce_marks_dup_gaps (const TierceMarks *self, TierceSpan whole);

/* Whether both have the same ids in the same order. */
gboolean tierce_marks_have_same_sources (const TierceMarks *a, const TierceMarks *b);

/* Whether both lead to the same separation: names, and sources with neither spans nor paint, do not
 * count. */
gboolean tierce_marks_equivalent (const TierceMarks *a, const TierceMarks *b);
