/* Paint, bands and hints as data, and the brushes. */
#include <math.h>

#include "core/separate/brushes.h"
#include "core/separate/marks-file.h"
#include "core/separate/paint.h"
#include "tests/support/fixtures.h"

#define RATE 8000
#define GRID 24
#define TWO_SOURCES "0 2 a\n1 3 b\n"

static TierceMarks *
load (const char *marks_text, const char *paint_text, GPtrArray *warnings, GError **error)
{
  g_autoptr (TierceRecording) recording = fixture_noise (RATE, 1, (gsize) 3 * RATE);
  g_autofree char *marks_path = fixture_write ("marks.txt", marks_text, -1);
  g_autoptr (TierceMarks) marks = tierce_marks_load_labels (marks_path, recording, warnings, NULL);

  if (paint_text == NULL)
    return g_steal_pointer (&marks);

  g_autofree char *paint_path = fixture_write ("paint.txt", paint_text, -1);

  return tierce_marks_load_paint (paint_path, marks, recording, warnings, error);
}

/* Takes over @bytes. */
static char *
to_text (GBytes *bytes)
{
  char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  g_bytes_unref (bytes);
  return text;
}

static TiercePatch
pick_patch (GRand *generator)
{
  int edges[4];

  for (gsize i = 0; i < G_N_ELEMENTS (edges); i++)
    edges[i] = g_rand_int_range (generator, 0, GRID + 1);
  return tierce_patch_between (tierce_span_between (edges[0], edges[1]), edges[2], edges[3]);
}

static void
test_later_paint_wins_as_on_a_grid (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMarks) marks = load (TWO_SOURCES, NULL, NULL, NULL);
  int owners[GRID][GRID];

  memset (owners, -1, sizeof owners);
  for (int stroke = 0; stroke < 200; stroke++)
    {
      const int index = g_rand_int_range (generator, TIERCE_ERASER, 2);
      const TiercePatch patches[] = { pick_patch (generator), pick_patch (generator) };
      g_autoptr (TierceMarks) by_cells = load (TWO_SOURCES, NULL, NULL, NULL);

      g_assert_true (tierce_marks_paint (marks, index, patches, G_N_ELEMENTS (patches), NULL));
      for (int x = 0; x < GRID; x++)
        for (int y = 0; y < GRID; y++)
          {
            const TiercePatch cell = tierce_patch_between ((TierceSpan){ x, x + 1 }, y, y + 1);

            for (gsize i = 0; i < G_N_ELEMENTS (patches); i++)
              if (!tierce_patch_is_empty (tierce_patch_intersect (cell, patches[i])))
                owners[x][y] = index;
            g_assert_cmpint (tierce_marks_find_paint (marks, x, y + 0.5), ==, owners[x][y]);
            if (stroke % 20 == 0)
              tierce_marks_paint (by_cells, owners[x][y], &cell, 1, NULL);
          }
      g_assert_true (stroke % 20 != 0 || tierce_marks_equivalent (marks, by_cells));
    }
}

static void
test_too_much_paint_changes_nothing (void)
{
  g_autoptr (TierceMarks) marks = load (TWO_SOURCES, NULL, NULL, NULL);
  TiercePatch across[300];
  TiercePatch upright[G_N_ELEMENTS (across)];
  GError *error = NULL;

  for (gint64 i = 0; i < (gint64) G_N_ELEMENTS (across); i++)
    {
      across[i] = (TiercePatch){ { 0, RATE }, (float) (2 * i), (float) (2 * i + 1) };
      upright[i] = tierce_patch_over ((TierceSpan){ 2 * i, 2 * i + 1 });
    }
  g_assert_true (tierce_marks_paint (marks, 1, across, G_N_ELEMENTS (across), NULL));
  g_assert_false (tierce_marks_paint (marks, 0, upright, G_N_ELEMENTS (upright), &error));
  assert_error_says (&error, "too intricate");
  g_assert_cmpuint (tierce_marks_count_paint (marks), ==, G_N_ELEMENTS (across));
}

static void
test_labels_keep_paint_and_bands (void)
{
  g_autoptr (TierceMarks) marks =
      load ("0\t2\ta\n\\\t-1\t500\n0.5\t1\ta\n1\t3\tb\n\\\t300\t-1\n2\t3\tb\n\\\t50\t100\n",
            "0\t2\tb\n\\\t900\t100.25\n1\t3\ta\n\\\t400\t-1\n2.5\t3\tb\n", NULL, NULL);
  g_autofree char *marks_text = to_text (tierce_marks_encode_labels (marks, RATE));
  g_autofree char *paint_text = to_text (tierce_marks_encode_paint (marks, RATE));
  g_autoptr (TierceMarks) again = load (marks_text, paint_text, NULL, NULL);

  g_assert_cmpint (tierce_marks_find_paint (marks, RATE, 399.0), ==, 1);
  g_assert_cmpint (tierce_marks_find_paint (marks, RATE, 401.0), ==, 0);
  g_assert_cmpint (tierce_marks_find_paint (marks, 3 * RATE - 1, 1.0), ==, 1);
  g_assert_nonnull (strstr (marks_text, "0.500000\t1.000000\ta\n1.000000"));
  g_assert_nonnull (strstr (marks_text, "3.000000\tb\n\\\t300.000000\t-1.000000\n"));
  g_assert_true (tierce_marks_equivalent (marks, again));
}

static void
test_bad_boxes (void)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (TierceMarks) marks =
      load (TWO_SOURCES, "0\t1\ta\n\\\t5000\t6000\n1\t2\ta\n\\\t70\t70\n1\t2\tb\n", warnings, NULL);
  GError *error = NULL;

  g_assert_cmpuint (tierce_marks_count_paint (marks), ==, 1);
  g_assert_cmpuint (warnings->len, ==, 2);
  g_assert_null (load (TWO_SOURCES, "0 1 a\n1 2 c\n", NULL, &error));
  assert_error_says (&error, "line 2: There is no source called “c”. The sources are: a, b.");
}

static void
test_a_band_follows_its_mark (void)
{
  g_autoptr (TierceMarks) marks = load ("0\t1\ta\n\\\t100\t200\n", NULL, NULL, NULL);
  TierceSource *source = tierce_marks_edit (marks, 0);
  const TierceSpan places[] = {
    { 0, RATE }, { 500, RATE + 500 }, { 100, RATE + 500 }, { 100, 900 }
  };

  for (gsize i = 1; i < G_N_ELEMENTS (places); i++)
    {
      tierce_source_replace_span (source, &places[i - 1], places[i]);
      tierce_source_replace_span (source, &(TierceSpan){ 700, 700 }, (TierceSpan){ 0 });
      g_assert_cmpuint (tierce_region_get_count (source->bands), ==, 1);
      g_assert_true (tierce_patch_equal (*tierce_region_get_patches (source->bands),
                                         (TiercePatch){ places[i], 100.0f, 200.0f }));
    }
  tierce_source_replace_span (source, &places[3], (TierceSpan){ 0 });
  g_assert_false (tierce_marks_have_guidance (marks));
}

static void
test_a_new_rate_keeps_the_times (void)
{
  g_autoptr (TierceMarks) marks = load ("0\t2\ta\n\\\t10\t90\n", "1\t3\ta\n\\\t5\t7\n", NULL, NULL);
  g_autoptr (TierceMarks) expected =
      load ("0\t1\ta\n\\\t10\t90\n", "0.5\t1.25\ta\n\\\t5\t7\n", NULL, NULL);

  tierce_marks_rescale (marks, 0.5, (TierceSpan){ 0, RATE * 5 / 4 });
  g_assert_true (tierce_marks_equivalent (marks, expected));
}

static void
test_a_project_keeps_everything (void)
{
  static const TierceFormat format = { "test", 1, "" };
  g_autoptr (TierceMarks) marks =
      load ("0\t2\ta\n\\\t10.1\t-1\n1\t3\tb\n", "1\t3\tb\n\\\t5.3\t7\n", NULL, NULL);
  g_autoptr (TierceContainer) container = tierce_container_new (&format);
  JsonObject *manifest = tierce_container_get_manifest (container);
  TierceHints *hints = &tierce_marks_edit (marks, 1)->hints;

  hints->kind = TIERCE_SOURCE_PITCHED;
  g_assert_true (tierce_hints_parse_range (hints, "E2 .. 440 Hz", NULL));
  g_assert_true (tierce_hints_equal (*hints, (TierceHints){ TIERCE_SOURCE_PITCHED, 40, 69 }));
  tierce_marks_write (marks, tierce_json_add_array (manifest, "sources"));

  g_autoptr (TierceMarks) again = tierce_marks_read (container, manifest);

  g_assert_true (tierce_container_check (container, NULL));
  g_assert_true (tierce_marks_equivalent (marks, again));
  hints->highest_key++;
  g_assert_false (tierce_marks_equivalent (marks, again));
}

static TierceMarks *
paint_with (GArray *patches)
{
  TierceMarks *marks = load (TWO_SOURCES, NULL, NULL, NULL);

  g_assert_true (tierce_marks_paint (marks, 0, (TiercePatch *) patches->data, patches->len, NULL));
  g_array_unref (patches);
  return marks;
}

static void
test_a_stroke_is_round_and_unbroken (void)
{
  const TierceDab dabs[] = { { { 1000, 1400 }, 200.0f, 240.0f },
                             { { 9000, 9400 }, 800.0f, 960.0f } };
  g_autoptr (TierceMarks) marks =
      paint_with (tierce_brush_sweep (dabs, 2, (TierceSpan){ 0, 9300 }));

  for (gint64 at = 1200; at < 9200; at += 50)
    {
      const double hz = 219.0 * exp2 ((double) (at - 1200) / 4000.0);

      g_assert_cmpint (tierce_marks_find_paint (marks, at, hz), ==, 0);
      g_assert_cmpint (tierce_marks_find_paint (marks, at, 1.2 * hz), ==, -1);
    }
  g_assert_cmpint (tierce_marks_find_paint (marks, 1040, 219.0), ==, 0);
  g_assert_cmpint (tierce_marks_find_paint (marks, 1040, 202.0), ==, -1);
  g_assert_cmpint (tierce_marks_find_paint (marks, 9300, 880.0), ==, -1);
}

static double
get_sung_hz (gint64 position)
{
  return 300.0 * (1.0 + 0.02 * sin (2.0 * G_PI * 3.0 * (double) position / RATE))
         * (position < RATE ? 1.0 : 1.1);
}

static void
test_the_harmonic_brush_follows_a_phrase (void)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (1);
  g_autoptr (TierceMatrix) sound =
      tierce_matrix_new_random ((gsize) 3 * RATE, 1, -0.05f, 0.05f, generator);
  const TierceDab dabs[] = { { { 0, 200 }, 280.0f, 300.0f }, { { 20000, 20200 }, 330.0f, 355.0f } };
  const TierceDab in_noise[] = { { { 18000, 23000 }, 280.0f, 400.0f } };
  double phase = 0.0;
  GError *error = NULL;

  /* Odd partials only, over a louder drone. */
  for (gint64 at = 0; at < (gint64) 2 * RATE; at++)
    {
      phase += 2.0 * G_PI * get_sung_hz (at) / RATE;
      sound->values[at] += (float) (0.3 * sin (2.0 * G_PI * 233.0 * (double) at / RATE));
      for (int partial = 1; partial <= 5; partial += 2)
        sound->values[at] += (float) (0.2 * sin (partial * phase) / partial);
    }

  g_autoptr (TierceRecording) recording = fixture_recording (sound, RATE);
  g_autoptr (TierceMarks) marks =
      paint_with (tierce_brush_follow_note (dabs, 2, recording, NULL, NULL));

  for (gint64 at = 700; at < 15500; at += 1700)
    {
      for (int partial = 1; partial <= 8; partial++)
        g_assert_cmpint (tierce_marks_find_paint (marks, at, partial * get_sung_hz (at)), ==,
                         partial % 2 == 1 && partial <= 5 ? 0 : -1);
      g_assert_cmpint (tierce_marks_find_paint (marks, at, 233.0), ==, -1);
    }
  g_assert_cmpint (tierce_marks_get_painted (marks, (TierceSpan){ 17000, 24000 }), ==, 0);
  g_assert_null (tierce_brush_follow_note (in_noise, 1, recording, NULL, &error));
  assert_error_says (&error, "no clear note");
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (later_paint_wins_as_on_a_grid);
  ADD_TEST (too_much_paint_changes_nothing);
  ADD_TEST (labels_keep_paint_and_bands);
  ADD_TEST (bad_boxes);
  ADD_TEST (a_band_follows_its_mark);
  ADD_TEST (a_new_rate_keeps_the_times);
  ADD_TEST (a_project_keeps_everything);
  ADD_TEST (a_stroke_is_round_and_unbroken);
  ADD_TEST (the_harmonic_brush_follows_a_phrase);
  return g_test_run ();
}
