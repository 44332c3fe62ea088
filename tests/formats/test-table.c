/* Marks, notes and stop lists, each saved in every way that the one reader should take. */
#include <locale.h>

#include "core/bells/notes-file.h"
#include "core/formats/labels.h"
#include "core/organ/organ-file.h"
#include "core/organ/stop-list.h"
#include "tests/support/fixtures.h"

typedef struct
{
  /* Returns: what the file holds, in the form that Tierce writes. */
  GBytes *(*read) (const char *path, GError **error);
  const char *clean;     /* With "|" between the cells. */
  const char *respelt;   /* The same values, as people type them. */
  const char *ambiguous; /* On line 3. */
} Kind;

typedef struct
{
  const char *start;
  const char *separator;
  const char *line_end;
  const char *encoding;
  gboolean has_decimal_commas;
} Layout;

static const Layout layouts[] = {
  { "", "\t", "\n", "UTF-8" },
  { "", ",", "\r\n", "UTF-8" },
  { "", " , ", "\r", "UTF-8" },
  { "\xef\xbb\xbf", ";", "\r\n", "UTF-8", TRUE },
  { "\xef\xbb\xbf", "\t", "\r\n", "UTF-16LE", TRUE },
  { "", ",", "\n", "UTF-16BE" },
  { "sep=;\n", ";", ";;\r\n;;;\r\n", "WINDOWS-1252", TRUE },
  { "\nSt Anne, 3 May; second try\n\n", ",", "\n\n", "UTF-8" },
  { "```\n", "\t", "\n---\t---\n", "UTF-8" },
};

static GBytes *
read_marks (const char *path, GError **error)
{
  g_autoptr (GArray) labels = tierce_labels_load (path, NULL, error);

  return labels != NULL ? tierce_labels_encode (labels) : NULL;
}

static GBytes *
read_notes (const char *path, GError **error)
{
  g_autoptr (TierceScore) score = tierce_notes_load (path, 8000, NULL, error);
  g_autoptr (GByteArray) files = g_byte_array_new ();

  if (score == NULL)
    return NULL;
  for (TierceNotesFormat format = 0; tierce_notes_formats[format].name != NULL; format++)
    {
      g_autoptr (GBytes) file = tierce_notes_encode (score, format, "Tune");

      g_byte_array_append (files, g_bytes_get_data (file, NULL), (guint) g_bytes_get_size (file));
    }
  return g_byte_array_free_to_bytes (g_steal_pointer (&files));
}

static GBytes *
read_stops (const char *path, GError **error)
{
  g_autoptr (TierceStopList) list = tierce_stop_list_load (path, NULL, error);

  return list != NULL ? tierce_organ_encode (list->organ) : NULL;
}

static const Kind kinds[] = {
  { read_marks, "start|end|source\n0.5|83.5|Flûte\n7|90|=1+1\n",
    "NAME|Start (s)|END\nFlûte|0:00.5|1:23.5\n\"=1+1\"|7 s|0:01:30\n",
    "start,end,source\n1,2,a\n0,5,1,5,b\n" },
  { read_notes, "onset_s|key|name\n0.5|60|Zoë\n83.5|78|=1+1\n",
    "Name|TIME|Note\nZoë|0:00.5|C4\n'=1+1|1:23.5|f#5\n", "onset_s,pitch_hz\n1,440\n1,5,440\n" },
  { read_stops, "stop|feet|first_note|last_note\nFlûte|8|36|91\n=1+1|1.5|37|96\n",
    "STOP|Feet|Last Note|FIRST NOTE\nFlûte|8'|G6|C2\n'=1+1|1 1/2|C7|c#2\n",
    "stop,feet\na,8\nb,2,67\n" },
};

static GBytes *
save_and_read (const Kind *kind, const char *table, const Layout *layout)
{
  g_autoptr (GString) text = g_string_new (table);
  g_autoptr (GError) error = NULL;
  gsize length = 0;

  if (layout->has_decimal_commas)
    g_string_replace (text, ".", ",", 0);
  g_string_replace (text, "|", layout->separator, 0);
  g_string_replace (text, "\n", layout->line_end, 0);
  g_string_prepend (text, layout->start);

  g_autofree char *bytes =
      g_convert (text->str, -1, layout->encoding, "UTF-8", NULL, &length, NULL);
  g_autofree char *path = fixture_write ("table.csv", bytes, (gssize) length);
  GBytes *result = kind->read (path, &error);

  g_assert_no_error (error);
  return result;
}

static void
assert_layouts_give (const Kind *kind, GBytes *expected)
{
  for (gsize i = 0; i < G_N_ELEMENTS (layouts); i++)
    {
      g_autoptr (GBytes) clean = save_and_read (kind, kind->clean, &layouts[i]);
      g_autoptr (GBytes) respelt = save_and_read (kind, kind->respelt, &layouts[i]);

      g_test_message ("Layout %zu of %.8s", i, kind->clean);
      g_assert_true (g_bytes_equal (clean, expected));
      g_assert_true (g_bytes_equal (respelt, expected));
    }
}

/* Makes the numbers of the German locale, and nothing else of it, which is much quicker. */
static void
use_decimal_commas (void)
{
  g_autofree char *source =
      fixture_write ("source", "LC_NUMERIC\ncopy \"de_DE\"\nEND LC_NUMERIC\n", -1);
  g_autofree char *folder = g_path_get_dirname (source);
  const char *command[] = { "localedef", "-c", "-f", "ISO-8859-1", "-i", source, "./commas", NULL };

  g_assert_true (g_spawn_sync (folder, (char **) command, NULL,
                               G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL,
                               NULL, NULL, NULL));
  g_setenv ("LOCPATH", folder, TRUE);
  g_assert_nonnull (setlocale (LC_NUMERIC, "commas"));
  g_assert_cmpstr (localeconv ()->decimal_point, ==, ",");
}

static void
test_every_layout_and_locale_gives_the_same (void)
{
  g_autoptr (GPtrArray) expected = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_ptr_array_add (expected, save_and_read (&kinds[i], kinds[i].clean, &layouts[0]));
      assert_layouts_give (&kinds[i], expected->pdata[i]);
    }
  use_decimal_commas ();
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    assert_layouts_give (&kinds[i], expected->pdata[i]);
  (void) setlocale (LC_NUMERIC, "C");
}

static void
test_what_is_ambiguous_names_its_line (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      g_autofree char *path = fixture_write ("table.csv", kinds[i].ambiguous, -1);
      GError *error = NULL;

      g_assert_null (kinds[i].read (path, &error));
      assert_error_says (&error, "table.csv, line 3: There are");
    }
}

static void
test_a_workbook_is_told_from_a_table (void)
{
  g_autofree char *path = fixture_write ("table.xlsx", "PK\3\4\24\0\6\0", 8);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      GError *error = NULL;

      g_assert_null (kinds[i].read (path, &error));
      assert_error_says (&error, "save it as CSV");
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (every_layout_and_locale_gives_the_same);
  ADD_TEST (what_is_ambiguous_names_its_line);
  ADD_TEST (a_workbook_is_told_from_a_table);
  return g_test_run ();
}
