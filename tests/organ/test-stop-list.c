#include "core/base/input.h"
#include "core/organ/stop-list.h"
#include "tests/support/fixtures.h"

static TierceStopList *
load (const char *text, GPtrArray *warnings, GError **error)
{
  g_autofree char *path = fixture_write ("St Anne.csv", text, -1);

  return tierce_stop_list_load (path, warnings, error);
}

static void
assert_stop (const TierceStopList *list, guint index, TierceStop expected)
{
  const TierceStop *stop = tierce_organ_get_stop (list->organ, index);

  g_assert_cmpstr (stop->name, ==, expected.name);
  g_assert_cmpstr (stop->division, ==, expected.division);
  g_assert_cmpfloat_with_epsilon (stop->feet, expected.feet, 0.001);
  g_assert_cmpint (stop->family, ==, expected.family);
  g_assert_cmpint (stop->first_key, ==, expected.first_key);
  g_assert_cmpint (stop->last_key, ==, expected.last_key);
}

static void
test_list_as_an_organist_types_it (void)
{
  g_autofree char *scale = fixture_write ("Flöte.WAV", "", 0);
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (TierceStopList) list =
      load ("Stops of St Anne's\n"
            "File name;Stop no.;Manual;Stop type;STOP;Pitch;Lowest key;Top note\n"
            ".\\flöte.wav;1;Swell;;Flöte;8';C2;g6\n"
            ";2;;Reeds;Nazard;2 2/3;53;\n",
            warnings, NULL);

  g_assert_cmpstr (tierce_organ_get_name (list->organ), ==, "St Anne");
  assert_stop (list, 0, (TierceStop){ "Flöte", "Swell", 8.0, TIERCE_FAMILY_FLUTE, 36, 91 });
  assert_stop (list, 1, (TierceStop){ "Nazard", "Swell", 2.667, TIERCE_FAMILY_REED, 53, 96 });
  g_assert_true (tierce_paths_are_same_file (list->scales->pdata[0], scale));
  g_assert_null (list->scales->pdata[1]);
  g_assert_cmpuint (list->lines[1], ==, 4);
  g_assert_cmpuint (warnings->len, ==, 2);
  g_assert_nonnull (strstr (warnings->pdata[1], "“Stop no.” was not used"));
}

static void
test_defaults (void)
{
  g_autoptr (TierceStopList) bare = load ("stop,file\nOctave 4,a.wav\n", NULL, NULL);
  g_autoptr (TierceStopList) list =
      load ("name,division,compass\nPosaune 16,Pedal,\nCornet V,Great,C4–G6\n", NULL, NULL);

  assert_stop (bare, 0, (TierceStop){ "Octave 4", "Great", 4.0, TIERCE_FAMILY_PRINCIPAL, 36, 96 });
  assert_stop (list, 0, (TierceStop){ "Posaune 16", "Pedal", 16.0, TIERCE_FAMILY_REED, 36, 67 });
  assert_stop (list, 1, (TierceStop){ "Cornet V", "Great", 0.0, TIERCE_FAMILY_MIXTURE, 60, 91 });
}

static void
test_errors_name_line_and_cause (void)
{
  static const char *const cases[][2] = {
    { "Flute,Great,8\n", "not a list of stops" },
    { "stop,feet\n", "not a list of stops" },
    { "stop,feet\nFlute,eight\n", "line 2: “eight” is not a length" },
    { "stop,feet\nNazard,2,667\n", "line 2: There are 3 cells under 2 headings" },
    { "stop,feet\n,8\n", "line 2: A stop needs a name" },
    { "stop,feet\nFlute,8\n\nflute,4\n", "line 4: The division “Great” already has" },
    { "stop,division,feet\nFlute,,8\n", "line 2: “Flute” needs a division" },
    { "stop,family\nFlute,wood\n", "line 2: “wood” is not a family" },
    { "stop,first\nFlute,H2\n", "line 2: “H2” is not a key" },
    { "stop,compass\nFlute,56\n", "line 2: “56” is not a compass" },
    { "stop,first,last\nFlute,60,50\n", "line 2: The compass of “Flute” must run upwards" },
  };
  GError *error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_assert_null (load (cases[i][0], NULL, &error));
      assert_error_says (&error, cases[i][1]);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (list_as_an_organist_types_it);
  ADD_TEST (defaults);
  ADD_TEST (errors_name_line_and_cause);
  return g_test_run ();
}
