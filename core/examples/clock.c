#include "core/audio/encode.h"
#include "core/examples/clockwork.h"
#include "core/examples/examples-private.h"

#define BEAT_SECONDS 0.375
#define SEED 1

/* "Ah! vous dirai-je, maman", a French air of the eighteenth century, with graces and a closing
 * chord. Every bell is struck at least four times. */
static const char tune[] =
    "G5:1 G5 D6 D6 E6:0.5 F#6 G6 E6 D6:2 C6:1 C6 B5 B5 A5:0.75 B5:0.25 A5:1 G5:2 "
    "D6:1 D6 C6 C6 B5:0.75 C6:0.25 B5:1 A5:2 D6:1 G6:0.5 F#6 E6 D6 C6:1 B5:0.5 G6 F#6 G6 A5:2 "
    "G5:1 G5 D6 D6 E6:0.5 F#6 G6 E6 D6:2 C6:0.75 D6:0.25 C6:1 B5 B5 A5 A5 G5:0 D6:2";

/* Only the three columns that every reader of notes needs. */
static GBytes *
encode_notes (const TierceScore *score)
{
  GString *text = g_string_new ("onset_s,bell,pitch_hz\n");

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      char onset[G_ASCII_DTOSTR_BUF_SIZE];
      char pitch[G_ASCII_DTOSTR_BUF_SIZE];

      g_ascii_formatd (onset, sizeof onset, "%.4f", (double) note->onset / score->rate);
      g_ascii_formatd (pitch, sizeof pitch, "%.2f",
                       tierce_score_find_bell (score, note->bell_id)->pitch_hz);
      g_string_append_printf (text, "%s,%d,%s\n", onset,
                              tierce_score_find_row (score, note->bell_id) + 1, pitch);
    }
  return g_string_free_to_bytes (text);
}

gboolean
tierce_example_write_clock (TierceOutput *output, const char *folder, GError **error)
{
  g_autofree char *mix_path = g_build_filename (folder, "mix.wav", NULL);
  g_autofree char *notes_path = g_build_filename (folder, "notes.csv", NULL);
  g_autoptr (TierceScore) score = tierce_clockwork_compose (tune, BEAT_SECONDS, SEED);
  g_autoptr (TierceRecording) mix = tierce_clockwork_play (score, SEED, error);
  g_autoptr (GBytes) notes = encode_notes (score);

  return mix != NULL && tierce_encode (mix, output, mix_path, TIERCE_AUDIO_FORMAT_WAV_FLOAT, error)
         && tierce_output_add_bytes (output, notes_path, notes, error);
}
