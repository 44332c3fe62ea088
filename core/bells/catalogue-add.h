/* Filling a catalogue from files and folders. */
#pragma once

#include "core/bells/catalogue.h"
#include "core/bells/transcribe.h"

typedef struct
{
  guint n_files; /* Known before the first is read. */
  guint n_added;
  guint n_skipped; /* Unchanged, or corrected. */
  guint n_failed;
} TierceAddTally;

/* Called on the working thread after each file, once it is counted. @failure is NULL unless the
 * file was bad, and then names it. */
typedef void (*TierceAddFunc) (const TierceAddTally *tally, const GError *failure,
                               gpointer user_data);

typedef struct
{
  TierceBellSettings settings;
  gboolean again;       /* Reads unchanged files too. Corrected notes still stay. */
  TierceAddFunc report; /* May be NULL. */
  gpointer user_data;
} TierceAddOptions;

/* Transcribes recordings and imports CSV and MIDI files, from @paths and all the folders below
 * them. A bad file is reported and passed over; only cancellation or trouble with the catalogue
 * itself fails the call. What is counted in @tally is stored even then, so the same call goes on
 * where this one stopped. */
gboolean tierce_catalogue_add (TierceCatalogue *self, const char *const *paths,
                               const TierceAddOptions *options, TierceAddTally *tally,
                               GPtrArray *warnings, const TierceProgress *progress, GError **error);

/* Stores the CSV or MIDI file @notes_path as the corrected notes of a recording. */
gboolean tierce_catalogue_add_corrections (TierceCatalogue *self, const char *recording_path,
                                           const char *notes_path, GPtrArray *warnings,
                                           GError **error);
