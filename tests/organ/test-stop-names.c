#include "core/organ/stop-names.h"

static void
test_feet (void)
{
  static const struct
  {
    const char *text;
    double feet;
    const char *engraved;
  } cases[] = {
    { "8", 8.0, "8′" },        { " 16' ", 16.0, "16′" }, { "4 ft", 4.0, "4′" },
    { "2 2/3", 2.667, "2⅔′" }, { "2⅔′", 2.667, "2⅔′" },  { "2,667", 2.667, "2⅔′" },
    { "1-3/5’", 1.6, "1⅗′" },  { "1 ⅓", 1.333, "1⅓′" },  { "10 2/3", 10.667, "10⅔′" },
    { "1/2", 0.5, "½′" },      { "8/9", 0.889, "8/9′" }, { "1 1/7", 1.143, "1⅐′" },
    { "8.00", 8.0, "8′" },     { "22/3", 7.333, "7⅓′" }, { "IV", 0.0, "" },
    { "III-V", 0.0, "" },      { "4 ranks", 0.0, "" },   { "", 0.0, "" },
  };
  static const char *const refused[] = { "eight", "-8", "65", "2/0", "0/0", "8 8", "\xff" };
  double feet = 0.0;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_true (tierce_parse_feet (cases[i].text, &feet));
      g_assert_cmpfloat_with_epsilon (feet, cases[i].feet, 0.001);

      g_autofree char *engraved = tierce_format_feet (feet);

      g_assert_cmpstr (engraved, ==, cases[i].engraved);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++)
    g_assert_false (tierce_parse_feet (refused[i], &feet));
}

static void
test_keys (void)
{
  static const char *const refused[] = { "", "128", "-1", "36.5", "H2", "440 Hz", "B9" };
  int key = 0;

  for (int expected = 0; expected < TIERCE_N_KEYS; expected++)
    {
      g_autofree char *name = tierce_format_key (expected);

      g_assert_true (tierce_parse_key (name, &key));
      g_assert_cmpint (key, ==, expected);
    }
  g_assert_true (tierce_parse_key ("f#5", &key) && key == 78);
  g_assert_true (tierce_parse_key ("36.0", &key) && key == 36);
  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++)
    g_assert_false (tierce_parse_key (refused[i], &key));
}

static void
test_names (void)
{
  static const struct
  {
    const char *name;
    const char *bare;
    const char *size;
    double feet;
    TierceFamily family;
  } cases[] = {
    { "Open Diapason 8", "Open Diapason", "8′", 8.0, TIERCE_FAMILY_PRINCIPAL },
    { "Stopped Diapason 8'", "Stopped Diapason", "8′", 8.0, TIERCE_FAMILY_FLUTE },
    { "Nasard 2 2/3", "Nasard", "2⅔′", 2.667, TIERCE_FAMILY_FLUTE },
    { "Rohrflöte 4", "Rohrflöte", "4′", 4.0, TIERCE_FAMILY_FLUTE },
    { "Gemshorn2", "Gemshorn", "2′", 2.0, TIERCE_FAMILY_FLUTE },
    { "Soubasse 16", "Soubasse", "16′", 16.0, TIERCE_FAMILY_FLUTE },
    { "Voix Céleste 8", "Voix Céleste", "8′", 8.0, TIERCE_FAMILY_STRING },
    { "Dulciana 8", "Dulciana", "8′", 8.0, TIERCE_FAMILY_STRING },
    { "Dulzian 16", "Dulzian", "16′", 16.0, TIERCE_FAMILY_REED },
    { "Krummhorn 8", "Krummhorn", "8′", 8.0, TIERCE_FAMILY_REED },
    { "Cornopean", "Cornopean", "", 0.0, TIERCE_FAMILY_REED },
    { "Plein Jeu III", "Plein Jeu", "III", 0.0, TIERCE_FAMILY_MIXTURE },
    { "Mixtur IV-VI 1 1/3'", "Mixtur", "IV-VI", 0.0, TIERCE_FAMILY_MIXTURE },
    { "Mixtur 2' 4fach", "Mixtur", "4fach", 0.0, TIERCE_FAMILY_MIXTURE },
    { "Harmonics V", "Harmonics", "V", 0.0, TIERCE_FAMILY_MIXTURE },
    { "16", "16", "", 0.0, TIERCE_FAMILY_PRINCIPAL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *size = NULL;
      double feet = 0.0;
      g_autofree char *bare = tierce_split_stop_name (cases[i].name, &size, &feet);

      g_assert_cmpstr (bare, ==, cases[i].bare);
      g_assert_cmpstr (size, ==, cases[i].size);
      g_assert_cmpfloat_with_epsilon (feet, cases[i].feet, 0.001);
      g_assert_cmpint (tierce_guess_family (cases[i].name, feet), ==, cases[i].family);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/stop-names/feet", test_feet);
  g_test_add_func ("/stop-names/keys", test_keys);
  g_test_add_func ("/stop-names/names", test_names);
  return g_test_run ();
}
