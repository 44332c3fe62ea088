#include "core/base/text.h"
#include "tests/support/fixtures.h"

static void
test_notes (void)
{
  static const struct
  {
    const char *text;
    double key;
  } notes[] = { { "C4", 60 },       { "f#5", 78 },         { "B♭3", 58 },     { "bb3", 58 },
                { "B3", 59 },       { "C##4", 62 },        { "C-1", 0 },      { "A 4", 69 },
                { "A4 +8", 69.08 }, { "A4-12,5", 68.875 }, { "A4 −50", 68.5 } };
  /* Whoever writes H4 means B♭ by B4, so such a file must not half open. */
  static const char *const others[] = { "", "C", "H4", "C44", "C4 8", "C4 +", "C4 +1e9", "60" };
  double value = 0.0;

  for (gsize i = 0; i < G_N_ELEMENTS (notes); i++)
    {
      g_assert_true (tierce_parse_note (notes[i].text, &value));
      g_assert_cmpfloat_with_epsilon (value, notes[i].key, 1e-9);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    g_assert_false (tierce_parse_note (others[i], &value));
  g_assert_true (tierce_parse_pitch ("440,5 hz", &value));
  g_assert_cmpfloat (value, ==, 440.5);
  g_assert_false (tierce_parse_pitch ("4.4.0", &value));
}

static void
test_legacy_text (void)
{
  static const char *const cases[][2] = {
    { "Flûte", "Flûte" },
    { "Fl\xfbte \x80\x9f", "Flûte €Ÿ" },
    { "\x84\x46u\xdf\x93", "„Fuß“" },
    { "Flûte, Viola d’amore, Fl\xfbte", "Flûte, Viola d’amore, Flûte" },
    { "\xc3", "Ã" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = tierce_text_to_utf8 (cases[i][0]);

      g_assert_cmpstr (text, ==, cases[i][1]);
    }
}

static void
test_file_names_stay_in_their_folder (void)
{
  static const char *const cases[][2] = {
    { "../x", "___x.wav" }, { "..\\X", "___X 2.wav" }, { "/etc/x", "_etc_x.wav" },
    { "..", "__.wav" },     { " \n", "_.wav" },        { "a\tb\n", "a b.wav" },
    { "=1+1", "=1+1.wav" }, { "<b>", "<b>.wav" },      { "caf\xe9", "café.wav" },
  };
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) endless = g_string_new ("x");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *name = tierce_make_file_name (cases[i][0], "wav", taken);

      g_assert_cmpstr (name, ==, cases[i][1]);
    }
  while (endless->len < 1000)
    g_string_append (endless, "鐘");

  g_autofree char *name = tierce_make_file_name (endless->str, "wav", taken);

  g_assert_true (g_utf8_validate (name, -1, NULL));
  g_assert_cmpuint (strlen (name), <, 255);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (notes);
  ADD_TEST (legacy_text);
  ADD_TEST (file_names_stay_in_their_folder);
  return g_test_run ();
}
