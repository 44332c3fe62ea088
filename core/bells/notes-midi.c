#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/bells/notes-private.h"
#include "core/bells/rhythm.h"
#include "core/bells/tuning.h"
#include "core/formats/midi.h"

#define HOLD_SECONDS 1.0

/* Synthesisers make the amplitude follow the square of the velocity. */
#define USUAL_VELOCITY 80.0
#define MAX_VELOCITY 127.0

/* A text event such as "Key 60: Great Tom" names a bell. */
#define NAME_PREFIX "Key "
#define NAME_SEPARATOR ": "

GBytes *
tierce_notes_encode_midi (const TierceScore *score, const char *title)
{
  const TierceMetre metre = tierce_score_get_metre (score);
  g_autoptr (TierceMidi) midi = tierce_midi_new ();
  g_autofree int *keys = g_new (int, score->bells->len);

  tierce_score_get_keys (score, keys);
  midi->crotchets_per_minute = metre.beats_per_minute;
  midi->numerator = metre.beats_per_bar;
  midi->denominator = tierce_metre_is_compound (metre) ? 8 : 4;
  midi->tuning[0] = tierce_score_get_tuning (score);
  for (guint i = 0; i < score->bells->len; i++)
    {
      const TierceBell *bell = tierce_score_bell (score, i);

      if (bell->name != NULL && !bell->is_deleted)
        g_ptr_array_add (midi->texts, g_strdup_printf (NAME_PREFIX "%d" NAME_SEPARATOR "%s",
                                                       keys[i], bell->name));
    }
  for (guint i = 0; i < score->notes->len; i++)
    {
      const TierceNote *note = tierce_score_note (score, i);
      const double velocity = USUAL_VELOCITY * sqrt (fmax (note->strength, 0.0));
      const TierceMidiNote strike = {
        .seconds = (double) note->onset / score->rate,
        .key = keys[tierce_note_get_bell_index (score, note)],
        .velocity = lround (CLAMP (velocity, 1.0, MAX_VELOCITY)),
      };

      g_array_append_val (midi->notes, strike);
    }
  return tierce_midi_encode (midi, title, TUBULAR_BELLS, HOLD_SECONDS);
}

static char *
find_name (const TierceMidi *midi, guint key)
{
  g_autofree char *prefix = g_strdup_printf (NAME_PREFIX "%u" NAME_SEPARATOR, key);

  for (guint i = 0; i < midi->texts->len; i++)
    if (g_str_has_prefix (midi->texts->pdata[i], prefix))
      {
        g_autofree char *name =
            tierce_clean_name ((char *) midi->texts->pdata[i] + strlen (prefix));

        return *name != '\0' ? g_steal_pointer (&name) : NULL;
      }
  return NULL;
}

/* What a score cannot express is left to be estimated. */
static TierceMetre
read_metre (const TierceMidi *midi)
{
  const double tempo = round (100.0 * midi->crotchets_per_minute) / 100.0;
  TierceMetre metre = { tempo, midi->numerator * (midi->denominator == 2 ? 2 : 1) };

  if (tempo < TIERCE_MIN_TEMPO || tempo > TIERCE_MAX_TEMPO)
    metre.beats_per_minute = 0.0;
  if (metre.beats_per_bar > TIERCE_MAX_BEATS_PER_BAR
      || (tierce_metre_is_compound (metre) ? midi->denominator != 8
                                           : midi->denominator != 2 && midi->denominator != 4))
    metre.beats_per_bar = 0;
  return metre;
}

static gboolean
has_only_drums (const TierceMidi *midi)
{
  for (guint i = 0; i < midi->notes->len; i++)
    if (g_array_index (midi->notes, TierceMidiNote, i).channel != TIERCE_MIDI_DRUM_CHANNEL)
      return FALSE;
  return TRUE;
}

static gboolean
add_notes (TierceScore *score, const TierceMidi *midi, GError **error)
{
  const gboolean takes_drums = has_only_drums (midi);
  guint bell_ids[TIERCE_N_KEYS] = { 0 };

  for (guint i = 0; i < midi->notes->len; i++)
    {
      const TierceMidiNote *strike = &g_array_index (midi->notes, TierceMidiNote, i);
      const double pitch_hz = tierce_key_to_hz (strike->key + midi->tuning[strike->channel]);

      if ((strike->channel == TIERCE_MIDI_DRUM_CHANNEL && !takes_drums)
          || pitch_hz < TIERCE_MIN_BELL_HZ)
        continue;
      if (strike->seconds > MAX_ONSET_SECONDS)
        return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                            _ ("The notes go on for more than a day."));
      if (bell_ids[strike->key] == 0)
        {
          TierceBell *bell = tierce_score_add_bell (score, pitch_hz);

          bell->name = find_name (midi, strike->key);
          bell_ids[strike->key] = bell->id;
        }
      tierce_score_add_note (score, llround (strike->seconds * score->rate), bell_ids[strike->key])
          ->strength = (float) pow (strike->velocity / USUAL_VELOCITY, 2.0);
    }
  return TRUE;
}

gboolean
tierce_notes_read_midi (TierceScore *score, GBytes *bytes, const char *path, GPtrArray *warnings,
                        GError **error)
{
  g_autoptr (TierceMidi) midi = tierce_midi_decode (bytes, TIERCE_MAX_NOTES, error);

  if (midi == NULL || !add_notes (score, midi, error))
    {
      tierce_error_name_file (error, path);
      return FALSE;
    }

  const guint n_left = midi->notes->len - score->notes->len;

  if (n_left > 0)
    tierce_warn_at (
        warnings, path, 0,
        ngettext ("%u note was left out, because it is a drum or too low for a bell.",
                  "%u notes were left out, because they are drums or too low for a bell.", n_left),
        n_left);
  score->metre = read_metre (midi);
  return TRUE;
}
