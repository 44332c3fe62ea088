/* Files that are not text. */
#include <unistd.h>

#include "core/audio/framing.h"
#include "core/bells/catalogue.h"
#include "core/formats/container.h"
#include "core/formats/midi.h"
#include "core/formats/npy.h"
#include "core/formats/sampler-marks.h"
#include "tests/fuzz/fuzz.h"

void
fuzz_midi (GBytes *bytes, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceMidi) midi = tierce_midi_decode (bytes, TIERCE_MAX_NOTES, &error);
  double seconds = 0.0;

  if (!fuzz_succeeded (midi, error))
    return;
  for (guint i = 0; i < midi->notes->len; i++)
    {
      const TierceMidiNote *note = &g_array_index (midi->notes, TierceMidiNote, i);

      g_assert_true (note->seconds >= seconds && note->channel < TIERCE_MIDI_N_CHANNELS);
      g_assert_true (note->key < 128 && note->velocity > 0 && note->velocity < 128);
      seconds = note->seconds;
    }
  fuzz_notes (bytes, path);
}

void
fuzz_npy (GBytes *bytes, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceMatrix) matrix = tierce_npy_decode (bytes, &error);

  if (!fuzz_succeeded (matrix, error))
    return;

  g_autoptr (GBytes) written = tierce_npy_encode (matrix);
  g_autoptr (TierceMatrix) again = tierce_npy_decode (written, NULL);

  g_assert_true (again->n_rows == matrix->n_rows && again->n_columns == matrix->n_columns);
}

void
fuzz_sampler_marks (GBytes *bytes, const char *path)
{
  TierceFilePart part = { 0 };
  TierceSamplerMarks marks;

  part.fd = tierce_input_open (path, &part.n_bytes, NULL);
  if (part.fd < 0)
    return;
  if (tierce_sampler_marks_read (part, &marks))
    g_assert_true (marks.cue >= 0 && marks.loop.start >= 0 && marks.loop.start <= marks.loop.end);
  close (part.fd);
}

void
fuzz_framing (GBytes *bytes, const char *path)
{
  TierceFilePart file = { 0 };
  gint64 end = 0;

  file.fd = tierce_input_open (path, &file.n_bytes, NULL);
  if (file.fd < 0)
    return;

  g_autoptr (TierceFraming) framing = tierce_framing_find (file, NULL, NULL);

  for (guint i = 0; i < framing->pieces->len; i++)
    {
      const TierceFilePart piece = g_array_index (framing->pieces, TierceFilePart, i);

      g_assert_true (piece.start >= end && piece.n_bytes > 0);
      end = piece.start + piece.n_bytes;
    }
  g_assert_true (end > 0 && end <= file.n_bytes);
  close (file.fd);
}

void
fuzz_container (GBytes *bytes, const char *path)
{
  static const TierceFormat format = { "tierce-project", 2, "Not a project." };
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceContainer) container = tierce_container_load (path, &format, &error);

  if (fuzz_succeeded (container, error))
    g_bytes_unref (tierce_container_encode (container));
}

void
fuzz_catalogue (GBytes *bytes, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (path, FALSE, &error);
  TierceQuery query;

  if (!fuzz_succeeded (catalogue, error))
    return;
  g_assert_true (tierce_query_parse (&query, "C D E C", NULL));

  g_autoptr (GArray) hits = tierce_catalogue_search (catalogue, &query, 10, NULL, &error);

  if (fuzz_succeeded (hits, error))
    for (guint i = 0; i < hits->len; i++)
      g_assert_nonnull (g_array_index (hits, TierceEntry, i).path);
}
