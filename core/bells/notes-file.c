#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/input.h"
#include "core/bells/notes-private.h"
#include "core/bells/tuning.h"
#include "core/formats/labels.h"
#include "core/formats/midi.h"

#define MAX_FILE_BYTES ((gsize) 32 << 20)

const TierceChoice tierce_notes_formats[] = {
  { "csv", N_ ("CSV") },
  { "txt", N_ ("Audacity labels") },
  { "mid", N_ ("MIDI") },
  { "musicxml", N_ ("MusicXML") },
  { 0 },
};

int
tierce_notes_format_find (const char *path)
{
  g_autofree char *extension = tierce_path_get_extension (path);

  if (g_str_equal (extension, "midi"))
    return TIERCE_NOTES_MIDI;
  if (g_str_equal (extension, "xml"))
    return TIERCE_NOTES_MUSICXML;
  return tierce_choice_find (tierce_notes_formats, extension);
}

static GBytes *
encode_labels (const TierceScore *score)
{
  g_autoptr (GArray) labels = tierce_labels_new ();
  const double tuning = tierce_score_get_tuning (score);

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const double seconds = (double) note->onset / score->rate;
      g_autofree char *label =
          tierce_bell_dup_label (tierce_score_find_bell (score, note->bell_id), tuning);
      g_autofree char *text = tierce_clean_name (label);

      tierce_labels_add (labels, seconds, seconds, text);
    }
  return tierce_labels_encode (labels);
}

GBytes *
tierce_notes_encode (const TierceScore *score, TierceNotesFormat format, const char *title)
{
  g_autofree char *clean_title = tierce_clean_name (title != NULL ? title : "");

  switch (format)
    {
    case TIERCE_NOTES_CSV:
      return tierce_notes_encode_csv (score);
    case TIERCE_NOTES_LABELS:
      return encode_labels (score);
    case TIERCE_NOTES_MIDI:
      return tierce_notes_encode_midi (score, clean_title);
    case TIERCE_NOTES_MUSICXML:
      return tierce_notes_encode_musicxml (score, clean_title);
    }
  g_return_val_if_reached (NULL);
}

TierceScore *
tierce_notes_load (const char *path, guint rate, GPtrArray *warnings, GError **error)
{
  g_autoptr (GBytes) bytes = tierce_input_load (path, MAX_FILE_BYTES, error);
  g_autoptr (TierceScore) score = tierce_score_new (rate);

  if (bytes == NULL
      || !(tierce_midi_detect (bytes) ? tierce_notes_read_midi (score, bytes, path, warnings, error)
                                      : tierce_notes_read_csv (score, path, warnings, error)))
    return NULL;
  if (score->notes->len == 0)
    tierce_warn_at (warnings, path, 0, _ ("The file holds no notes."));
  for (guint i = 0; i < score->bells->len; i++)
    tierce_score_bell (score, i)->is_kept = TRUE;
  for (guint i = 0; i < score->notes->len; i++)
    tierce_score_note (score, i)->is_confirmed = TRUE;
  tierce_score_sort (score);
  return g_steal_pointer (&score);
}
