/* How often, and how fast, a passage finds its tune among 1,500. */
#include "core/base/init.h"
#include "tests/support/fixtures.h"
#include "tests/support/tunes.h"

#define N_TUNES 1500
#define N_QUERIES 1000
#define SEED 1

int
main (int argc, char **argv)
{
  static const TuneTrial trials[] = {
    { "8 notes, one up to a tone out", 8, SLIP_NEAR, TRUE },
    { "8 notes, one up to a fifth out", 8, SLIP_FAR, TRUE },
    { "the first 8, one up to a tone out", 8, SLIP_NEAR, TRUE, TRUE },
    { "8 without octaves, one a tone out", 8, SLIP_NEAR, FALSE },
    { "8 notes, all right", 8, SLIP_NONE, TRUE },
    { "8 notes, one left out", 8, SLIP_MISSING, TRUE },
    { "8 notes, one of them extra", 8, SLIP_EXTRA, TRUE },
    { "10 notes, one up to a tone out", 10, SLIP_NEAR, TRUE },
  };

  tierce_init ();

  g_autofree char *folder = g_dir_make_tmp ("tierce-XXXXXX", NULL);
  g_autofree char *path = g_build_filename (folder, "tunes", NULL);
  g_autoptr (Tunes) tunes = tunes_new (path, N_TUNES, SEED);

  g_print ("%d tunes of %.0f notes; %d queries a row\n", N_TUNES, tunes_get_mean_notes (tunes),
           N_QUERIES);
  g_print ("%-34s   first  first five  mean ms  worst ms\n", "query");
  for (gsize i = 0; i < G_N_ELEMENTS (trials); i++)
    {
      const TuneResult result = tunes_try (tunes, &trials[i], N_QUERIES);

      g_print ("%-34s %5.1f %% %9.1f %% %8.1f %9.1f\n", trials[i].name, 100.0 * result.first,
               100.0 * result.first_five, 1000.0 * result.mean_seconds,
               1000.0 * result.worst_seconds);
    }
  remove_folder (folder);
  return 0;
}
