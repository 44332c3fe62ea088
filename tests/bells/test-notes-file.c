#include "core/bells/notes-file.h"
#include "core/formats/midi.h"
#include "tests/support/fixtures.h"

#define RATE 48000

static const char *const names[] = { "=1+1", "'=1", "'t Klokje", "<b>&amp;", "\"Tom\", Great",
                                     "-",    "#1",  "Große ♯",   "7" };

static TierceScore *
load (const char *contents, gssize length, GPtrArray *warnings, GError **error)
{
  g_autofree char *path = fixture_write ("notes", contents, length);

  return tierce_notes_load (path, RATE, warnings, error);
}

static TierceScore *
round_trip (const TierceScore *score, TierceNotesFormat format)
{
  g_autoptr (GBytes) bytes = tierce_notes_encode (score, format, "Title");
  g_autoptr (GError) error = NULL;
  TierceScore *copy =
      load (g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes), NULL, &error);

  g_assert_no_error (error);
  return copy;
}

static TierceScore *
named_score (void)
{
  TierceScore *score = tierce_score_new (RATE);
  double pitch_hz = 448.0;

  tierce_score_add_bell (score, 100.0)->is_deleted = TRUE;
  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      TierceBell *bell = tierce_score_add_bell (score, pitch_hz);

      bell->name = g_strdup (names[i]);
      tierce_score_add_note (score, 1234 + (gint64) i * 20011, bell->id)->strength =
          0.4f + 0.2f * (float) i;
      pitch_hz *= 1.122462; /* A whole tone. */
    }
  score->metre = (TierceMetre){ 90, 6 };
  return score;
}

static void
test_round_trips (void)
{
  g_autoptr (TierceScore) score = named_score ();

  for (int is_midi = FALSE; is_midi <= TRUE; is_midi++)
    {
      g_autoptr (TierceScore) copy =
          round_trip (score, is_midi ? TIERCE_NOTES_MIDI : TIERCE_NOTES_CSV);

      g_assert_cmpuint (copy->notes->len, ==, score->notes->len);
      g_assert_cmpfloat (copy->metre.beats_per_minute, ==, is_midi ? 90 : 0);
      g_assert_cmpuint (copy->metre.beats_per_bar, ==, is_midi ? 6 : 0);
      for (guint i = 0; i < copy->notes->len; i++)
        {
          const TierceNote *note = tierce_score_note (copy, i);
          const TierceBell *bell = tierce_score_find_bell (copy, note->bell_id);

          g_assert_true (note->is_confirmed && bell->is_kept);
          g_assert_cmpstr (bell->name, ==, names[i]);
          g_assert_cmpfloat_with_epsilon (bell->pitch_hz, tierce_score_get_row (score, i)->pitch_hz,
                                          0.02);
          g_assert_cmpint (ABS (note->onset - tierce_score_note (score, i)->onset), <, RATE / 2000);
          g_assert_cmpfloat_with_epsilon (note->strength, tierce_score_note (score, i)->strength,
                                          0.02);
        }
    }
}

static void
test_semicolons_in_every_name (void)
{
  g_autoptr (TierceScore) score = named_score ();

  for (guint i = 0; i < score->bells->len; i++)
    {
      g_free (tierce_score_bell (score, i)->name);
      tierce_score_bell (score, i)->name = g_strdup ("a;b;\"c");
    }

  g_autoptr (TierceScore) copy = round_trip (score, TIERCE_NOTES_CSV);

  g_assert_cmpstr (tierce_score_bell (copy, 0)->name, ==, "a;b;\"c");
}

static void
test_tables_as_people_write_them (void)
{
  static const struct
  {
    const char *text;
    guint n_warnings;
  } tables[] = {
    { "PITCH_HZ;Onset (s)\r\n466,16;61,5\r\n440 Hz;0,5\r\n", 0 },
    { "Time,Note\n0:00.5,a4\n1:01.5,B♭4\n", 0 },
    { "start\tMIDI key\n0.5\t69\n61.5\tA#4 +0\n", 0 },
    { "onset_ms,freq\n500,440\nonset_ms,freq\n61500,466.16\n", 0 },
    { "time,pitch\n0.5,69\n61.5,70\n", 1 },
    { "My clock\ntime,pitch\ns,Hz\n0.5,440\n61.5,466.16\n", 2 },
    { "time,bell,hz\n0.5,1,440\n61.5,1,466.16\n", 1 },
    { "time,hz,name\n0.5,440,\"Great\nTom\"\n61.5,466.16,a\tb\n", 0 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
      g_autoptr (GError) error = NULL;
      g_autoptr (TierceScore) score = load (tables[i].text, -1, warnings, &error);

      g_test_message ("Table %u", i);
      g_assert_no_error (error);
      g_assert_cmpuint (warnings->len, ==, tables[i].n_warnings);
      g_assert_cmpuint (score->notes->len, ==, 2);
      g_assert_cmpint (tierce_score_note (score, 0)->onset, ==, RATE / 2);
      g_assert_cmpint (tierce_score_note (score, 1)->onset, ==, 123 * RATE / 2);
      g_assert_cmpfloat_with_epsilon (tierce_score_bell (score, 0)->pitch_hz, 440.0, 0.01);
      g_assert_cmpfloat_with_epsilon (tierce_score_bell (score, 1)->pitch_hz, 466.16, 0.01);
    }
}

static void
test_bad_tables (void)
{
  static const char *const cases[][2] = {
    { "0.5,440\n", "headings" },
    { "time,hz\n1,440\nsoon,440\n", "line 3: “soon”" },
    { "time,hz,name\n1,440,\"a\nb\"\n2,H4\n", "line 4: “H4”" },
    { "time,hz\n-1,440\n", "negative" },
    { "time,hz\n1e30,440\n", "more than a day" },
    { "time,hz\n1,1.108\n", "between" },
    { "time,key\n1,1e9\n", "between" },
    { "time,hz\n1,5,440\n", "3 cells" },
    { "time,hz\n,440\n", "needs a time" },
    { "onset_beats,hz\n1,440\n", "not in seconds" },
    { "time,hz,confidence\n1,440,85\n", "from 0 to 1" },
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_null (load (cases[i][0], -1, NULL, &error));
      assert_error_says (&error, cases[i][1]);
    }
}

/* 25 frames of 40 ticks a second, an unknown chunk, and running status across a meta event. */
static const char film[] =
    "MThd\0\0\0\6\0\0\0\1\xe7\x28"
    "XFIH\0\0\0\2ab"
    "MTrk\0\0\0\x14\0\x90\x45\x50\0\xff\1\0\x87\x68\x47\x50\0\xf0\1\xf7\0\xff\x2f\0";

static void
test_midi_in_film_time (void)
{
  g_autoptr (TierceScore) score = load (film, sizeof film - 1, NULL, NULL);

  g_assert_cmpuint (score->notes->len, ==, 2);
  g_assert_cmpint (tierce_score_note (score, 1)->onset, ==, RATE);
}

static void
test_damaged_midi (void)
{
  g_autoptr (TierceScore) score = named_score ();
  g_autoptr (GBytes) bytes = tierce_notes_encode (score, TIERCE_NOTES_MIDI, "Title");
  const gsize size = g_bytes_get_size (bytes);
  GError *error = NULL;

  g_assert_null (tierce_midi_decode (bytes, 3, &error));
  assert_error_says (&error, "more than 3 notes");
  for (gsize i = 0; i < size; i++)
    {
      g_autoptr (GBytes) cut = g_bytes_new (g_bytes_get_data (bytes, NULL), i);

      g_assert_null (tierce_midi_decode (cut, TIERCE_MAX_NOTES, &error));
      assert_error_says (&error, "MIDI");
      for (guint value = 0; value < 256; value += 15)
        {
          guint8 *data = g_memdup2 (g_bytes_get_data (bytes, NULL), size);

          data[i] = value;

          g_autoptr (GBytes) changed = g_bytes_new_take (data, size);
          g_autoptr (TierceMidi) midi = tierce_midi_decode (changed, TIERCE_MAX_NOTES, &error);

          g_assert_true ((midi == NULL) == (error != NULL));
          g_clear_error (&error);
        }
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (round_trips);
  ADD_TEST (semicolons_in_every_name);
  ADD_TEST (tables_as_people_write_them);
  ADD_TEST (bad_tables);
  ADD_TEST (midi_in_film_time);
  ADD_TEST (damaged_midi);
  return g_test_run ();
}
