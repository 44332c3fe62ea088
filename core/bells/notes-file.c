#include "core/bells/notes-file.h"

const TierceChoice tierce_notes_formats[] = {
  { "csv", "CSV" }, { "txt", "Labels" }, { "mid", "MIDI" }, { "musicxml", "MusicXML" }, { 0 }
};

int
tierce_notes_format_find (const char *path)
{
  return g_str_has_suffix (path, ".csv") ? 0 : -1;
}

GBytes *
tierce_notes_encode (const TierceScore *score, TierceNotesFormat format, const char *title)
{
  GString *file = g_string_new ("onset_s,bell,pitch_hz,confidence,strength\n");

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);

      g_string_append_printf (file, "%.4f,%d,%.2f,%.2f,%.2f\n", (double) note->onset / score->rate,
                              tierce_score_find_row (score, note->bell_id) + 1,
                              tierce_score_find_bell (score, note->bell_id)->pitch_hz,
                              note->confidence, note->strength);
    }
  return g_string_free_to_bytes (file);
}

TierceScore *
tierce_notes_load (const char *path, guint rate, GPtrArray *warnings, GError **error)
{
  return tierce_score_new (rate);
}

TierceMetre
tierce_score_get_metre (const TierceScore *score)
{
  return (TierceMetre){ 120, 4 };
}
