/* The notes of many recordings, in an SQLite file that can be searched by tune.
 *
 * Every call may block. A catalogue serves one thread, but any number may have one file open, and
 * each change is whole on the disk before its call returns. */
#pragma once

#include "core/base/progress.h"
#include "core/bells/melody-match.h"

typedef struct _TierceCatalogue TierceCatalogue;

typedef enum
{
  TIERCE_ORIGIN_TRANSCRIBED,
  TIERCE_ORIGIN_IMPORTED,  /* The entry's file is CSV or MIDI, not a recording. */
  TIERCE_ORIGIN_CORRECTED, /* Only other corrected notes replace these. */
} TierceOrigin;

extern const TierceChoice tierce_origins[];

typedef struct
{
  char *path; /* Absolute. */
  TierceOrigin origin;
  guint n_notes;
  TierceMatch match; /* Zeros, unless it comes from a search. */
} TierceEntry;

/* How a file is known to be as it was. */
typedef struct
{
  gint64 n_bytes;
  gint64 modified_us;
} TierceStamp;

/* With @create, a missing or empty file becomes an empty catalogue. A file that is refused is not
 * touched. */
TierceCatalogue *tierce_catalogue_open (const char *path, gboolean create, GError **error);
void tierce_catalogue_free (TierceCatalogue *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceCatalogue, tierce_catalogue_free)

/* Makes @score the notes of the file @path. @stamp may be NULL. */
gboolean tierce_catalogue_store (TierceCatalogue *self, const char *path, const TierceScore *score,
                                 TierceOrigin origin, const TierceStamp *stamp, GError **error);

/* Whether @path has corrected notes, or notes from when it had @stamp, which may be NULL. */
gboolean tierce_catalogue_is_current (TierceCatalogue *self, const char *path,
                                      const TierceStamp *stamp);

/* Fails with G_IO_ERROR_NOT_FOUND if there is no such entry. The file @path itself stays. */
gboolean tierce_catalogue_remove (TierceCatalogue *self, const char *path, GError **error);

/* These return arrays of TierceEntry: all, by path; and the best, from the best down. */
GArray *tierce_catalogue_list (TierceCatalogue *self, GError **error);
GArray *tierce_catalogue_search (TierceCatalogue *self, const TierceQuery *query, guint max_hits,
                                 const TierceProgress *progress, GError **error);
