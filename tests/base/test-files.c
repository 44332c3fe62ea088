#include <glib/gstdio.h>
#include <unistd.h>

#include "core/base/input.h"
#include "core/base/output.h"
#include "tests/support/fixtures.h"

static void
assert_holds (const char *path, const char *text)
{
  g_autofree char *contents = NULL;

  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, text);
}

static void
test_uncommitted_output_leaves_nothing (void)
{
  g_autofree char *old = fixture_write ("old", "old", -1);
  g_autofree char *nested = fixture_path ("a/b/new");
  g_autoptr (GBytes) bytes = g_bytes_new_static ("new", 3);
  TierceOutput *output = tierce_output_new (TRUE);

  g_assert_true (tierce_output_add_bytes (output, old, bytes, NULL));
  g_assert_true (tierce_output_add_bytes (output, nested, bytes, NULL));
  tierce_output_free (output);

  g_autofree char *path = fixture_path ("");
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  g_assert_cmpstr (g_dir_read_name (folder), ==, "old");
  g_assert_null (g_dir_read_name (folder));
  assert_holds (old, "old");
}

static void
test_replacing_keeps_links_and_permissions (void)
{
  g_autofree char *target = fixture_write ("target", "old", -1);
  g_autofree char *link = fixture_path ("link");
  g_autoptr (GBytes) bytes = g_bytes_new_static ("new", 3);
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);
  GStatBuf status;

  g_assert_cmpint (g_chmod (target, 0600), ==, 0);
  g_assert_cmpint (symlink ("target", link), ==, 0);
  g_assert_true (tierce_output_add_bytes (output, link, bytes, NULL));
  g_assert_true (tierce_output_commit (output, NULL));
  assert_holds (target, "new");
  g_assert_true (g_file_test (link, G_FILE_TEST_IS_SYMLINK));
  g_assert_cmpint (g_stat (target, &status), ==, 0);
  g_assert_cmpuint (status.st_mode & 0777, ==, 0600);
}

static void
test_refusals (void)
{
  g_autofree char *path = fixture_write ("input", "old", -1);
  g_autoptr (TierceOutput) careful = tierce_output_new (FALSE);
  g_autoptr (TierceOutput) forceful = tierce_output_new (TRUE);
  GError *error = NULL;

  g_assert_null (tierce_output_add (careful, path, &error));
  assert_error_says (&error, "exists already");
  tierce_output_protect (forceful, path);
  g_assert_null (tierce_output_add (forceful, path, &error));
  assert_error_says (&error, "one of the inputs");
  g_assert_null (tierce_output_add (forceful, g_get_user_cache_dir (), &error));
  assert_error_says (&error, "a folder");
}

static void
test_relative_paths (void)
{
  static const char *const cases[][3] = {
    { "/a/b/x", "/a/b", "x" },
    { "/a/bc/x", "/a/b", "../bc/x" },
    { "/x", "/a/b", "../../x" },
    { "/a/x", "/", "a/x" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *relative = tierce_path_make_relative (cases[i][0], cases[i][1]);

      g_assert_cmpstr (relative, ==, cases[i][2]);
    }
}

static void
test_names_stay_names (void)
{
  static const char *const cases[][2] = {
    { "../x", "___x.wav" },     { "a/b\\c", "a_b_c.wav" }, { "Flute", "Flute.wav" },
    { "flute", "flute 2.wav" }, { "", "_.wav" },           { "two\nlines", "two lines.wav" },
  };
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) endless = g_string_new ("x");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *name = tierce_make_file_name (cases[i][0], "wav", taken);

      g_assert_cmpstr (name, ==, cases[i][1]);
    }
  while (endless->len < 1000)
    g_string_append (endless, "é");

  g_autofree char *shortened = tierce_make_file_name (endless->str, "wav", taken);

  g_assert_cmpuint (strlen (shortened), <, 255);
  g_assert_true (g_utf8_validate (shortened, -1, NULL));
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (uncommitted_output_leaves_nothing);
  ADD_TEST (replacing_keeps_links_and_permissions);
  ADD_TEST (refusals);
  ADD_TEST (relative_paths);
  ADD_TEST (names_stay_names);
  return g_test_run ();
}
