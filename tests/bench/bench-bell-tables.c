/* Prints Tables 2 and 3 of Marolt and Lefeber, for ten synthesised clocks or for the folders that
 * are given. Each of those holds audio.flac and its true notes.csv. */
#include "core/audio/decode.h"
#include "core/base/init.h"
#include "core/bells/notes-file.h"
#include "core/bells/paper.h"
#include "core/examples/clockwork.h"
#include "tests/support/bell-marking.h"

#define N_CLOCKS 10
#define N_BEATS 48
#define N_VARIANTS (TIERCE_BELL_PAPER_SPARSE_NMF + 1)
#define GRACE_CHANCE 0.1
#define CHORD_CHANCE 0.03
#define QUAVER_CHANCE 0.3

typedef struct
{
  Accuracy bells[N_VARIANTS];
  Accuracy notes[N_VARIANTS];
  guint n_cases;
} Sums;

typedef struct
{
  TierceBellPaperVariant variant;
  const char *label;
  Accuracy published;
} Line;

static const Line table_2[] = {
  { TIERCE_BELL_PAPER_PROPOSED, "proposed algorithm", { 0.94, 0.98 } },
  { TIERCE_BELL_PAPER_SPARSE_NMF, "sparse NMF", { 0.87, 0.87 } },
  { 0 },
};

static const Line table_3[] = {
  { TIERCE_BELL_PAPER_PROPOSED, "A: proposed algorithm", { 0.95, 0.89 } },
  { TIERCE_BELL_PAPER_NO_PROXIMITY, "B: no proximity", { 0.94, 0.87 } },
  { TIERCE_BELL_PAPER_NO_SUBTRACTION, "C: no subtraction", { 0.91, 0.88 } },
  { TIERCE_BELL_PAPER_TRUE_ONSETS, "D: true onsets", { 0.94, 0.94 } },
  { TIERCE_BELL_PAPER_TRUE_BELLS, "E: true bells", { 0.95, 0.89 } },
  { 0 },
};

/* A walk in small steps over nine bells of a scale, with quavers, grace notes and a few thirds. */
static char *
make_tune (GRand *generator)
{
  static const char *const scale[] = { "C5", "D5", "E5", "F5", "G5", "A5", "B5", "C6",
                                       "D6", "E6", "F6", "G6", "A6", "B6", "C7" };
  const int n_bells = 9;
  const char *const *bells =
      scale + g_rand_int_range (generator, 0, (int) G_N_ELEMENTS (scale) - n_bells + 1);
  GString *tune = g_string_new (NULL);
  int degree = n_bells / 2;

  for (int beat = 0; beat < N_BEATS; beat++)
    for (int left = 4; left > 0;) /* In semiquavers. */
      {
        int length = g_rand_double (generator) < QUAVER_CHANCE ? 2 : left;

        left -= length;
        degree += g_rand_int_range (generator, -3, 4);
        degree = n_bells - 1 - ABS (n_bells - 1 - ABS (degree));
        if (degree + 1 < n_bells && g_rand_double (generator) < GRACE_CHANCE)
          {
            g_string_append_printf (tune, "%s:1 ", bells[degree + 1]);
            length--;
          }
        else if (degree >= 2 && g_rand_double (generator) < CHORD_CHANCE)
          g_string_append_printf (tune, "%s:0 ", bells[degree - 2]);
        g_string_append_printf (tune, "%s:%d ", bells[degree], length);
      }
  return g_strchomp (g_string_free (tune, FALSE));
}

static void
add_accuracy (Accuracy *sum, Accuracy accuracy)
{
  sum->precision += accuracy.precision;
  sum->recall += accuracy.recall;
}

static gboolean
add_case (Sums *sums, const TierceRecording *recording, const TierceScore *truth, GError **error)
{
  for (int variant = 0; variant < N_VARIANTS; variant++)
    {
      g_autoptr (TierceScore) found =
          tierce_bell_paper_run (recording, variant, truth, NULL, error);

      if (found == NULL)
        return FALSE;
      add_accuracy (&sums->bells[variant], mark_bells (truth, found));
      add_accuracy (&sums->notes[variant], mark_notes (truth, found));
    }
  sums->n_cases++;
  return TRUE;
}

static gboolean
add_clock (Sums *sums, guint32 seed, GError **error)
{
  g_autoptr (GRand) generator = g_rand_new_with_seed (seed);
  g_autofree char *tune = make_tune (generator);
  const double semiquaver_seconds = g_rand_double_range (generator, 0.08, 0.12);
  g_autoptr (TierceScore) truth = tierce_clockwork_compose (tune, semiquaver_seconds, seed);
  g_autoptr (TierceRecording) recording = tierce_clockwork_play (truth, seed, error);

  return recording != NULL && add_case (sums, recording, truth, error);
}

static gboolean
add_folder (Sums *sums, const char *folder, GError **error)
{
  g_autofree char *audio_path = g_build_filename (folder, "audio.flac", NULL);
  g_autofree char *notes_path = g_build_filename (folder, "notes.csv", NULL);
  g_autoptr (TierceRecording) recording = tierce_decode (audio_path, NULL, NULL, error);
  g_autoptr (TierceScore) truth =
      recording != NULL
          ? tierce_notes_load (notes_path, tierce_recording_get_rate (recording), NULL, error)
          : NULL;

  return truth != NULL && add_case (sums, recording, truth, error);
}

static void
print_table (const char *title, const Line *lines, const Accuracy *sums, guint n_cases)
{
  g_print ("\n%-24s precision  recall    published\n", title);
  for (const Line *line = lines; line->label != NULL; line++)
    g_print ("%-24s %9.2f %7.2f   %.2f  %.2f\n", line->label,
             sums[line->variant].precision / n_cases, sums[line->variant].recall / n_cases,
             line->published.precision, line->published.recall);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  Sums sums = { 0 };

  tierce_init ();
  for (int i = 1; i <= (argc > 1 ? argc - 1 : N_CLOCKS); i++)
    if (!(argc > 1 ? add_folder (&sums, argv[i], &error) : add_clock (&sums, (guint32) i, &error)))
      {
        g_printerr ("%s\n", error->message);
        return 1;
      }
  g_print ("Means over %u recordings\n", sums.n_cases);
  print_table ("Table 2: bells", table_2, sums.bells, sums.n_cases);
  print_table ("Table 3: notes", table_3, sums.notes, sums.n_cases);
  return 0;
}
