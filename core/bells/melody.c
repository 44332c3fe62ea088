#include "core/bells/melody.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/bells/tuning.h"
#include "core/formats/table.h"

#define CHORD_SECONDS 0.035
#define ORNAMENT_SECONDS 0.11
#define PASSING_SECONDS 0.2
#define QUICK_SHARE 0.45 /* Of the usual step from note to note. */
#define BASS_SEMITONES 8 /* Below both neighbours. */
#define LEANING_SEMITONES 0.35
#define MAX_WORD_SHOWN 20

GArray *
tierce_score_dup_tones (const TierceScore *score)
{
  GArray *tones = g_array_sized_new (FALSE, FALSE, sizeof (TierceTone), score->notes->len);

  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const TierceTone tone = { (double) note->onset / score->rate,
                                tierce_score_find_bell (score, note->bell_id)->pitch_hz };

      g_array_append_val (tones, tone);
    }
  return tones;
}

/* Keys lie on a circle of one semitone, so the mean direction on it is the tuning, however far that
 * is from A440. */
static void
find_keys (const TierceTone *tones, guint n_tones, TierceMelodyNote *notes)
{
  g_autofree float *keys = g_new (float, n_tones);
  float across = 0.0f;
  float up = 0.0f;

  for (guint i = 0; i < n_tones; i++)
    {
      keys[i] = (float) tierce_hz_to_key (tones[i].pitch_hz);

      const float angle = 2.0f * (float) G_PI * (keys[i] - (float) (int) keys[i]);

      across += cosf (angle);
      up += sinf (angle);
    }

  const float tuning = atan2f (up, across) / (2.0f * (float) G_PI);

  for (guint i = 0; i < n_tones; i++)
    {
      const float key = CLAMP (keys[i] - tuning, 0.0f, TIERCE_MAX_KEY);
      const guint8 nearest = (guint8) lrintf (key);
      const float rest = key - (float) nearest;

      notes[i] = (TierceMelodyNote){ tones[i].seconds, nearest,
                                     (rest > LEANING_SEMITONES) - (rest < -LEANING_SEMITONES) };
    }
}

static void
sort_chords (TierceMelodyNote *notes, guint n_notes)
{
  for (guint first = 0, i = 1; i < n_notes; i++)
    {
      TierceMelodyNote note = notes[i];
      guint place = i;

      if (note.seconds - notes[first].seconds >= CHORD_SECONDS || i - first >= TIERCE_MAX_BELLS)
        first = i;
      note.seconds = notes[first].seconds;
      for (; place > first && notes[place - 1].key > note.key; place--)
        notes[place] = notes[place - 1];
      notes[place] = note;
    }
}

/* The geometric mean of the steps, each weighted by its length so that a trill counts for little,
 * and capped so that a pause does too. */
static double
find_usual_step (const TierceMelodyNote *notes, guint n_notes)
{
  double sum = 0.0;
  double total = 0.0;

  for (guint i = 1; i < n_notes; i++)
    {
      const double step = CLAMP (notes[i].seconds - notes[i - 1].seconds, 1e-6, 1.0);

      sum += step * logf ((float) step);
      total += step;
    }
  return total > 0.0 ? exp (sum / total) : 0.0;
}

GArray *
tierce_melody_new (const TierceTone *tones, guint n_tones)
{
  GArray *melody = g_array_sized_new (FALSE, FALSE, sizeof (TierceMelodyNote), n_tones);
  TierceMelodyNote *notes = (TierceMelodyNote *) g_array_set_size (melody, n_tones)->data;

  find_keys (tones, n_tones, notes);
  sort_chords (notes, n_tones);

  const double quick = QUICK_SHARE * find_usual_step (notes, n_tones);

  for (guint i = 0, before = 0; i + 1 < n_tones; i++)
    {
      const double step = notes[i + 1].seconds - notes[i].seconds;
      guint after = i + 1;

      if (step <= 0.0 || step < MIN (quick, ORNAMENT_SECONDS))
        {
          notes[i].role = TIERCE_ROLE_ORNAMENT;
          continue;
        }
      while (after + 1 < n_tones && notes[after + 1].seconds <= notes[after].seconds)
        after++;
      if (step < MIN (quick, PASSING_SECONDS)
          || notes[i].key + BASS_SEMITONES <= MIN (notes[before].key, notes[after].key))
        notes[i].role = TIERCE_ROLE_PASSING;
      before = i;
    }
  return melody;
}

char *
tierce_melody_spell (const TierceScore *score, const GArray *note_ids)
{
  static const char *const names[] = { "C",  "C#", "D",  "Eb", "E",  "F",
                                       "F#", "G",  "Ab", "A",  "Bb", "B" };
  g_autoptr (GHashTable) chosen = g_hash_table_new (NULL, NULL);
  g_autoptr (GArray) tones = tierce_score_dup_tones (score);
  TierceTone *all = (TierceTone *) tones->data;
  GString *text = g_string_new (NULL);
  guint n_tones = 0;
  guint n_plain = 0;

  for (guint i = 0; i < note_ids->len; i++)
    g_hash_table_add (chosen, GUINT_TO_POINTER (g_array_index (note_ids, guint, i)));
  for (guint i = 0; i < tones->len; i++)
    if (g_hash_table_contains (chosen, GUINT_TO_POINTER (tierce_score_note (score, i)->id)))
      all[n_tones++] = all[i];

  g_autoptr (GArray) melody = tierce_melody_new (all, n_tones);
  const TierceMelodyNote *notes = (const TierceMelodyNote *) melody->data;

  for (guint i = 0; i < n_tones; i++)
    n_plain += notes[i].role != TIERCE_ROLE_ORNAMENT;
  for (guint i = 0, n_spelt = 0; i < n_tones && n_spelt < TIERCE_MAX_QUERY_NOTES; i++)
    if (notes[i].role != TIERCE_ROLE_ORNAMENT || n_plain < TIERCE_MIN_QUERY_NOTES)
      g_string_append_printf (text, "%s%s%d", n_spelt++ > 0 ? " " : "", names[notes[i].key % 12],
                              MAX (notes[i].key / 12 - 1, 0));
  return g_string_free (text, FALSE);
}

static gboolean
check_count (guint n_notes, GError **error)
{
  if (n_notes < TIERCE_MIN_QUERY_NOTES || n_notes > TIERCE_MAX_QUERY_NOTES)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("A search takes from %d to %d notes, such as “C D E C”."),
                        TIERCE_MIN_QUERY_NOTES, TIERCE_MAX_QUERY_NOTES);
  return TRUE;
}

gboolean
tierce_query_set_pitches (TierceQuery *self, const double *pitches_hz, guint n_pitches,
                          GError **error)
{
  TierceTone tones[TIERCE_MAX_QUERY_NOTES] = { 0 };
  TierceMelodyNote notes[TIERCE_MAX_QUERY_NOTES];

  if (!check_count (n_pitches, error))
    return FALSE;
  for (guint i = 0; i < n_pitches; i++)
    {
      if (!(pitches_hz[i] >= TIERCE_MIN_BELL_HZ && pitches_hz[i] <= TIERCE_MAX_BELL_HZ))
        return tierce_fail (error, TIERCE_ERROR_INVALID,
                            _ ("The pitch of note %u is not between %.0f and %.0f Hz."), i + 1,
                            TIERCE_MIN_BELL_HZ, TIERCE_MAX_BELL_HZ);
      tones[i].pitch_hz = pitches_hz[i];
    }
  find_keys (tones, n_pitches, notes);
  *self = (TierceQuery){ .n_keys = n_pitches, .has_octaves = TRUE };
  for (guint i = 0; i < n_pitches; i++)
    self->keys[i] = notes[i].key;
  return TRUE;
}

/* @word is in lower case. Clears @has_octave if it is a name without one. */
static gboolean
read_pitch (const char *word, double *pitch_hz, gboolean *has_octave)
{
  static const int steps[] = { 9, 11, 0, 2, 4, 5, 7 };
  int octave = 4;

  if (g_str_has_suffix (word, "hz"))
    {
      g_autofree char *number = g_strndup (word, strlen (word) - 2);

      return tierce_parse_number (number, pitch_hz);
    }
  if (*word < 'a' || *word > 'g')
    return FALSE;

  int step = steps[*word++ - 'a'];

  for (int i = 0; i < 2; i++)
    {
      const gboolean is_sharp = *word == '#' || g_str_has_prefix (word, "♯");

      if (!is_sharp && *word != 'b' && !g_str_has_prefix (word, "♭"))
        break;
      step += is_sharp ? 1 : -1;
      word = g_utf8_next_char (word);
    }
  if (g_ascii_isdigit (*word))
    octave = *word++ - '0';
  else
    *has_octave = FALSE;
  *pitch_hz = tierce_key_to_hz (12 * (octave + 1) + step);
  return *word == '\0';
}

gboolean
tierce_query_parse (TierceQuery *self, const char *text, GError **error)
{
  g_autofree char *clean = tierce_clean_name (text);
  g_auto (GStrv) words = g_strsplit_set (clean, " ,|", -1);
  g_autofree double *pitches_hz = g_new0 (double, g_strv_length (words) + 1);
  gboolean has_octaves = TRUE;
  guint n_pitches = 0;

  for (char **word = words; *word != NULL; word++)
    {
      g_autofree char *lower = g_ascii_strdown (*word, -1);

      if (*lower != '\0' && !read_pitch (lower, &pitches_hz[n_pitches++], &has_octaves))
        {
          g_autofree char *shown =
              g_utf8_substring (*word, 0, MIN (g_utf8_strlen (*word, -1), MAX_WORD_SHOWN));

          return tierce_fail (
              error, TIERCE_ERROR_INVALID,
              _ ("“%s” is not a note. Write letters from A to G with spaces between "
                 "them, as in “C D E C” or “G4 F#4 Bb4”."),
              shown);
        }
    }
  if (!tierce_query_set_pitches (self, pitches_hz, n_pitches, error))
    return FALSE;
  self->has_octaves = has_octaves;
  return TRUE;
}
