#include "core/formats/labels.h"
#include "tests/support/fixtures.h"

#define CLEAN "1.5\t83.25\tFlûte, 1st\n90\t100\tCello\n"

static void
assert_reads_as_clean (const char *contents, gssize length)
{
  g_autofree char *path = fixture_write ("marks.txt", contents, length);
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) labels = tierce_labels_load (path, NULL, &error);

  g_assert_no_error (error);

  g_autoptr (GBytes) bytes = tierce_labels_encode (labels);
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  g_assert_cmpstr (text, ==, "1.500000\t83.250000\tFlûte, 1st\n90.000000\t100.000000\tCello\n");
}

static void
test_layouts (void)
{
  static const char *const files[] = {
    CLEAN,
    ("\xef\xbb\xbf" CLEAN),
    "90\t100\tCello\r\n\r\n1,5\t83,25\t Flûte, 1st \t\r\n",
    "1.5\t83.25\tFlûte, 1st\r90\t100\tCello",
    ("My marks\n# a comment\nSTART\tEnd (s)\tName\n" CLEAN),
    "1.5,83.25,\"Flûte, 1st\"\n,,\n90,100,Cello\n",
    "1,5;83,25;Flûte, 1st\n90;100;Cello\n",
    "0:01.5  1:23.25 Flûte, 1st\n0:01:30 100s Cello\n",
    "label,time,value,duration\n\"Flûte, 1st\",1.5,0,81.75\nCello,90,0,10\n",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    assert_reads_as_clean (files[i], -1);
}

static void
test_frequency_lines_are_kept (void)
{
  g_autofree char *path = fixture_write ("marks.txt", "3\t4\tb\n1\t2\ta\n\\\t100,5\t-1\n", -1);
  g_autoptr (GArray) labels = tierce_labels_load (path, NULL, NULL);
  g_autoptr (GBytes) bytes = tierce_labels_encode (labels);
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  g_assert_cmpstr (text, ==,
                   "1.000000\t2.000000\ta\n\\\t100.500000\t-1.000000\n3.000000\t4.000000\tb\n");
}

/* So that the message can be about the names, and not about tabs. */
static void
test_a_table_with_no_names_still_has_its_times (void)
{
  static const char *const files[] = {
    "start,end,source\n1,2,\n3,4,\n5,6,\n7,8.5,\n",
    "1;2\n3;4\n5;6\n7;8,5\n",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    {
      g_autofree char *path = fixture_write ("marks.csv", files[i], -1);
      g_autoptr (GArray) labels = tierce_labels_load (path, NULL, NULL);

      g_assert_nonnull (labels);
      g_assert_cmpuint (labels->len, ==, 4);
      g_assert_cmpfloat (g_array_index (labels, TierceLabel, 3).end_seconds, ==, 8.5);
    }
}

static void
test_encodings (void)
{
  static const char *const encodings[] = { "UTF-16", "UTF-16LE", "UTF-16BE", "WINDOWS-1252" };

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++)
    {
      gsize length = 0;
      g_autofree char *encoded = g_convert (CLEAN, -1, encodings[i], "UTF-8", NULL, &length, NULL);

      assert_reads_as_clean (encoded, (gssize) length);
    }
}

static void
test_errors_name_the_line_and_the_cause (void)
{
  static const char *const cases[][2] = {
    { "0\t1\ta\n\nsoon\t2\tb\n", "marks.txt, line 3: “soon” is not a time" },
    { "x\t2\tb\n0\t1\ta\n", "line 1: “x” is not a time" },
    { "5\t2\ta\n", "line 1: The end, 2, comes before the start, 5" },
    { "#VALUE!\t2\tb\n0\t1\ta\n", "line 1: “#VALUE!” is not a time" },
    { "-1\t2\ta\n", "negative" },
    { "0\tnan\ta\n", "“nan” is not a time" },
    { "0\t1e999\ta\n", "is not a time" },
    { "0\t1:75\ta\n", "is not a time" },
    { "0\t1\ta\n7\n", "line 2: Expected a start" },
    { "0,5,1,5,Flute\n", "5 columns instead of 3" },
    { "\\\t1\t2\n", "must follow a label" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = fixture_write ("marks.txt", cases[i][0], -1);
      GError *error = NULL;

      g_assert_null (tierce_labels_load (path, NULL, &error));
      assert_error_says (&error, cases[i][1]);
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (layouts);
  ADD_TEST (frequency_lines_are_kept);
  ADD_TEST (a_table_with_no_names_still_has_its_times);
  ADD_TEST (encodings);
  ADD_TEST (errors_name_the_line_and_the_cause);
  return g_test_run ();
}
