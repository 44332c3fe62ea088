/* One state of a user's work.
 *
 * A document does not change once it is shared. An edit changes a copy, which shares the large
 * parts. So undo is a list of documents, and a job reads one while the user goes on editing. */
#pragma once

#include "core/audio/tracks.h"
#include "core/bells/transcribe.h"
#include "core/organ/identify.h"
#include "core/picture/colour.h"
#include "core/project/exploration.h"
#include "core/project/study.h"
#include "core/separate/stem-set.h"

#define TIERCE_MIN_GAIN_DB (-30.0)
#define TIERCE_MAX_GAIN_DB 12.0

/* A stem's place in the mixer. It affects playback and pictures, never the exported stems. */
typedef struct
{
  TierceColour colour;
  double gain_db;
  gboolean muted;
  gboolean solo;
} TierceStrip;

/* The sound that a separation is learnt from. */
typedef enum
{
  TIERCE_SEPARATED_MIX,
  TIERCE_SEPARATED_PITCHED,
  TIERCE_SEPARATED_OLD_PITCHED, /* That of drums which have since been replaced or removed. */
} TierceSeparated;

typedef struct
{
  TierceRecording *recording;
  char *recording_path; /* Absolute. */
  char *recording_hash; /* SHA-256 of the file. */
  TierceMarks *marks;
  TierceStrip strips[TIERCE_MAX_SOURCES]; /* In the order of the marks' sources. */
  guint next_id;
  TierceSeparationSettings settings;
  TierceSeparation *separation; /* NULL until there is one. */
  gboolean keeps_model; /* Its model was loaded, and is applied again in place of learning. */
  TierceSeparated separated;

  TierceDrumSettings drum_settings;
  TierceDrums *drums; /* NULL until they are extracted. */
  double balance;
  gboolean in_parts;
  TierceStrip drum_strips[TIERCE_N_DRUM_STEMS];

  TierceExploration exploration;

  TierceBellSettings bell_settings;
  TierceScore *score; /* Likewise. */

  TierceStopSettings stop_settings;
  TierceRegistration *registration; /* Likewise. */

  TierceStudy *study;
} TierceDocument;

/* A document with no sources, for the recording in @path. */
TierceDocument *tierce_document_new (const char *path, GPtrArray *warnings,
                                     const TierceProgress *progress, GError **error);
TierceDocument *tierce_document_copy (const TierceDocument *self);
TierceDocument *tierce_document_ref (const TierceDocument *self);
void tierce_document_unref (TierceDocument *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceDocument, tierce_document_unref)

/* Adds a source in a colour of its own. Returns: its index, or -1. */
int tierce_document_add_source (TierceDocument *self, const char *name, GError **error);
void tierce_document_remove_source (TierceDocument *self, guint index);

/* Gives each source of @marks its spans there, and adds those whose names are new. */
gboolean tierce_document_import_marks (TierceDocument *self, const TierceMarks *marks,
                                       GError **error);

/* @drums may be NULL. Drums that replace others keep their balance, parts and strips. */
void tierce_document_set_drums (TierceDocument *self, const TierceDrums *drums);

/* What a new separation would be learnt from. */
static inline TierceSeparated
tierce_document_get_separable (const TierceDocument *self)
{
  return self->drums != NULL ? TIERCE_SEPARATED_PITCHED : TIERCE_SEPARATED_MIX;
}

/* Whether the marks, the settings or the drums have changed since the separation was made. */
gboolean tierce_document_is_outdated (const TierceDocument *self);

/* Whether their settings have changed since the drums were extracted. */
gboolean tierce_document_has_outdated_drums (const TierceDocument *self);

/* The drums, and the sources of @separation: the document's own, a preview, or NULL. */
TierceStemSet tierce_document_get_stems (const TierceDocument *self,
                                         const TierceSeparation *separation);

/* Of the source or drum stem with this @id; NULL if it is gone. */
const TierceStrip *tierce_document_find_strip (const TierceDocument *self, guint id);
const char *tierce_document_find_name (const TierceDocument *self, guint id);

/* The mix, and then the rows of tierce_stem_set_render(). */
TierceTracks *tierce_document_make_tracks (const TierceDocument *self, const TierceStemSet *stems);

/* The gains of those tracks, under the strips; or for the mix alone, if @stems has none. */
void tierce_document_get_gains (const TierceDocument *self, const TierceStemSet *stems,
                                float gains[TIERCE_MAX_TRACKS]);

/* The recording, and then the score rung on its bells; left and right if they are @apart. */
TierceTracks *tierce_document_make_bell_tracks (const TierceDocument *self, gboolean apart);
