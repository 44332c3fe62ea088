#include "core/separate/advice.h"
#include "core/separate/excerpt.h"
#include "core/separate/marks-file.h"
#include "tests/support/fixtures.h"

#define RATE 1000
#define N_FRAMES 10000

static TierceMarks *
load (const char *text, GPtrArray *warnings, GError **error)
{
  g_autoptr (TierceRecording) recording = fixture_noise (RATE, 1, N_FRAMES);
  g_autofree char *path = fixture_write ("marks.txt", text, -1);

  return tierce_marks_load_labels (path, recording, warnings, error);
}

static void
assert_advice (const TierceMarks *marks, const char *expected)
{
  g_autoptr (GPtrArray) advice = tierce_marks_advise (marks, N_FRAMES, RATE);

  g_assert_cmpuint (advice->len, ==, expected != NULL);
  if (expected != NULL)
    g_assert_true (g_str_has_prefix (advice->pdata[0], expected));
}

static void
test_advice (void)
{
  static const char *const cases[][2] = {
    { "0 6 a\n4 10 b\n", NULL },
    { "0 6 a\n3 10 b\n0 3 c\n6 10 c\n", NULL },
    { "0 6 a\n0.1 3 b\n3 6 b\n5 10 c\n", "“a” and “b” have the same marks" },
    { "0 10 a\n4 10 b\n", "“a” never rests" },
    { "2 4 a\n1 8 b\n", "“b” never rests" },
    { "0 5 a\n", "“a” is the only source" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (TierceMarks) marks = load (cases[i][0], NULL, NULL);

      assert_advice (marks, cases[i][1]);
    }

  g_autoptr (TierceMarks) marks = load (cases[0][0], NULL, NULL);

  tierce_marks_ensure (marks, "idle", NULL);
  assert_advice (marks, "“idle” has no marks");
}

static void
test_the_end_of_the_recording (void)
{
  g_autoptr (GPtrArray) warnings = tierce_warnings_new ();
  g_autoptr (TierceMarks) marks = load ("0 9.995 a\n0 10.004 b\n0 12 c\n", warnings, NULL);
  GError *error = NULL;

  for (guint i = 0; i < 3; i++)
    g_assert_cmpint (tierce_spans_get (tierce_marks_get (marks, i)->spans, 0).end, ==, N_FRAMES);
  g_assert_cmpuint (warnings->len, ==, 1);
  g_assert_nonnull (strstr (warnings->pdata[0], "line 3: The mark runs past the end"));

  g_assert_null (load ("0 5 a\n10 1e300 b\n", NULL, &error));
  assert_error_says (&error, "line 2: The mark starts at 10.00 s, after the recording has ended");
}

static void
test_a_sample_keeps_a_short_solo (void)
{
  const TierceSpectrogramShape shape = { 0.032, 4, 0 };
  g_autoptr (TierceRecording) recording = fixture_noise (RATE, 1, N_FRAMES);
  g_autoptr (TierceSpectrogram) spectrogram = tierce_spectrogram_new (recording, &shape);
  g_autoptr (TierceMarks) marks = load ("0 9 a\n0.1 9 b\n", NULL, NULL);
  const TierceClip clip = { spectrogram, marks };
  g_autoptr (TierceExcerpt) all = tierce_excerpt_new_sample (&clip, 1, 100000);
  g_autoptr (TierceExcerpt) sample = tierce_excerpt_new_sample (&clip, 1, 60);

  g_assert_false (all->is_sample);
  g_assert_true (sample->is_sample);
  g_assert_cmpuint (sample->n_frames, ==, 60);
  for (gsize i = 0; all->structure[i] == 1; i++)
    g_assert_cmpuint (sample->frames[i], ==, all->frames[i]);
  g_assert_cmpuint (sample->frames[59], >, all->frames[all->n_frames - 1] * 9 / 10);
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (advice);
  ADD_TEST (the_end_of_the_recording);
  ADD_TEST (a_sample_keeps_a_short_solo);
  return g_test_run ();
}
