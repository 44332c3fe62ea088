#include "core/bells/catalogue-add.h"
#include "tests/support/fixtures.h"
#include "tests/support/tunes.h"

static void
cancel_after_two (const TierceAddTally *tally, const GError *failure, gpointer cancellable)
{
  if (tally->n_added == 2)
    g_cancellable_cancel (cancellable);
}

static void
test_resuming (void)
{
  g_autofree char *path = fixture_path ("catalogue");
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (path, TRUE, NULL);
  g_autoptr (TierceCatalogue) onlooker = tierce_catalogue_open (path, FALSE, NULL);
  const TierceProgress progress = tierce_progress_make (cancellable, NULL, NULL);
  const TierceAddOptions options = { .report = cancel_after_two, .user_data = cancellable };
  const char *const paths[] = { folder, NULL };
  TierceAddTally tally;

  for (char name[] = "a.csv"; name[0] < 'f'; name[0]++)
    g_free (fixture_write (name, "onset_s,bell,pitch_hz\n1,1,440\n", -1));
  g_assert_false (
      tierce_catalogue_add (catalogue, paths, &options, &tally, NULL, &progress, &error));
  g_assert_true (tierce_error_is_cancelled (error));

  g_autoptr (GArray) entries = tierce_catalogue_list (onlooker, NULL);

  g_assert_cmpuint (entries->len, ==, 2);
  g_assert_true (tierce_catalogue_add (onlooker, paths, &options, &tally, NULL, NULL, NULL));
  g_assert_cmpuint (tally.n_files, ==, 5);
  g_assert_cmpuint (tally.n_skipped, ==, 2);
  g_assert_cmpuint (tally.n_added, ==, 3);
}

/* As when the user stores corrections while a folder run is transcribing that very file. */
static void
test_corrections_stay (void)
{
  static const double keys[] = { 60, 62, 64, 65, 67 };
  static const struct
  {
    TierceOrigin origin;
    guint n_expected;
  } steps[] = {
    { TIERCE_ORIGIN_TRANSCRIBED, 1 }, { TIERCE_ORIGIN_TRANSCRIBED, 2 },
    { TIERCE_ORIGIN_CORRECTED, 3 },   { TIERCE_ORIGIN_TRANSCRIBED, 3 },
    { TIERCE_ORIGIN_CORRECTED, 5 },
  };
  g_autofree char *path = fixture_path ("catalogue");
  g_autofree char *recording = fixture_path ("Utrecht's \xe9 %;.wav");
  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (path, TRUE, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      g_autoptr (TierceScore) score = tune_from_keys (keys, i + 1, 0.5);

      g_assert_true (
          tierce_catalogue_store (catalogue, recording, score, steps[i].origin, NULL, NULL));

      g_autoptr (GArray) entries = tierce_catalogue_list (catalogue, NULL);
      const TierceEntry *entry = &g_array_index (entries, TierceEntry, 0);

      g_assert_cmpuint (entries->len, ==, 1);
      g_assert_cmpuint (entry->n_notes, ==, steps[i].n_expected);
      g_assert_true (g_str_has_suffix (entry->path, strrchr (recording, '/')));
    }
}

int
main (int argc, char **argv)
{
  fixtures_init (&argc, &argv);
  ADD_TEST (resuming);
  ADD_TEST (corrections_stay);
  return g_test_run ();
}
