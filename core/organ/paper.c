#include "core/organ/paper.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/factor/nmf.h"
#include "core/organ/dictionary.h"

#define BLOCK_FRAMES ((gsize) 10 * TIERCE_PANEL)
#define FRAMES_PER_STEP 8
#define NMF_ITERATIONS 50
#define HOP_SECONDS ((double) TIERCE_DICTIONARY_HOP / TIERCE_DICTIONARY_RATE)

const TierceChoice tierce_activations[] = {
  { "lasso", N_ ("LASSO") },
  { "nmf", N_ ("NMF Alone") },
  { 0 },
};

typedef struct
{
  guint stop;
  int key;
  float norm; /* Of the note in full voice. */
} Pipe;

/* The dictionaries of all stops, end to end. */
typedef struct
{
  const TierceOrganPaperSettings *settings;
  GArray *atoms; /* Of length 1. */
  GArray *pipes; /* One for each. */
  TierceMatrix *magnitudes;
  TierceMatrix *weights; /* Frames x atoms. */
  gsize first_frame;
} Solver;

TierceOrganPaperSettings
tierce_organ_paper_settings_default (void)
{
  return (TierceOrganPaperSettings){ TIERCE_ACTIVATIONS_LASSO, 0.03, 0.2 };
}

static void
add_stop (Solver *self, guint stop, const TierceDictionary *dictionary)
{
  for (int key = 0; key < TIERCE_N_KEYS; key++)
    {
      TierceAtom atom = dictionary->notes[key];
      const Pipe pipe = { stop, key, tierce_atom_get_norm (&atom) };

      if (!isnormal (pipe.norm))
        continue;
      for (gsize i = 0; i < TIERCE_ATOM_SIZE; i++)
        atom.values[i] /= pipe.norm;
      g_array_append_val (self->atoms, atom);
      g_array_append_val (self->pipes, pipe);
    }
}

static void
solve_frame (gsize index, gpointer user_data)
{
  const Solver *self = user_data;
  const gsize frame = self->first_frame + index;

  tierce_lasso_solve ((const TierceAtom *) self->atoms->data, self->atoms->len,
                      self->settings->lambda, tierce_matrix_row (self->magnitudes, frame),
                      tierce_matrix_row (self->weights, frame));
}

static TierceMatrix *
activate_by_lasso (Solver *self, const TierceProgress *progress, GError **error)
{
  const gsize n_frames = self->magnitudes->n_rows;
  const gsize step = (gsize) FRAMES_PER_STEP * tierce_parallel_get_n_threads ();
  g_autoptr (TierceMatrix) weights = tierce_matrix_new (n_frames, self->atoms->len);

  self->weights = weights;
  for (self->first_frame = 0; self->first_frame < n_frames; self->first_frame += step)
    {
      if (!tierce_progress_step (progress, (double) self->first_frame / (double) n_frames, error))
        return NULL;
      tierce_parallel_for (MIN (step, n_frames - self->first_frame), solve_frame, self);
    }
  return g_steal_pointer (&weights);
}

static TierceMatrix *
activate_by_nmf (const Solver *self, const TierceProgress *progress, GError **error)
{
  const TierceNmfOptions options = { .beta = TIERCE_BETA_EUCLIDEAN, .fixed_bases = TRUE };
  const double mean = tierce_matrix_get_mean (self->magnitudes);
  g_autoptr (TierceMatrix) bases = tierce_matrix_new (self->atoms->len, TIERCE_DICTIONARY_BINS);
  g_autoptr (TierceMatrix) start = tierce_matrix_new (self->magnitudes->n_rows, self->atoms->len);

  if (!isnormal ((float) mean))
    return g_steal_pointer (&start);
  tierce_matrix_scale (self->magnitudes, 1.0 / mean);
  for (guint i = 0; i < self->atoms->len; i++)
    tierce_atom_add (&g_array_index (self->atoms, TierceAtom, i), 1.0f,
                     tierce_matrix_row (bases, i));
  for (gsize i = 0; i < tierce_matrix_get_size (start); i++)
    start->values[i] = 1.0f;

  g_autoptr (TierceNmf) nmf = tierce_nmf_new (self->magnitudes, start, bases, &options);

  if (!tierce_nmf_run (nmf, NMF_ITERATIONS, 0.0, progress, error))
    return NULL;

  TierceMatrix *weights = tierce_nmf_dup_activations (nmf);

  tierce_matrix_scale (weights, mean);
  return weights;
}

/* A stop sounds if the largest of its activations passes the threshold. */
static void
judge (const Solver *self, const float *weights, TierceMatrix *activations, TierceVerdict *verdict)
{
  for (guint i = 0; i < self->pipes->len; i++)
    {
      const Pipe *pipe = &g_array_index (self->pipes, Pipe, i);
      const float amplitude = MAX (weights[i], 0.0f) / pipe->norm;

      tierce_matrix_row (activations, pipe->stop)[pipe->key] = amplitude;
      verdict->sounding[pipe->stop] |= amplitude > self->settings->threshold;
    }
  verdict->activations = activations;
}

gboolean
tierce_organ_paper_identify (const TierceOrgan *organ, const TierceRecording *recording,
                             const TierceOrganPaperSettings *settings, TierceVerdictFunc tell,
                             gpointer user_data, const TierceProgress *progress, GError **error)
{
  const double seconds = tierce_recording_get_seconds (recording);
  const gsize n_frames = (gsize) ceil (seconds / HOP_SECONDS);
  const guint n_stops = tierce_organ_get_n_stops (organ);
  g_autoptr (GArray) atoms = g_array_new (FALSE, FALSE, sizeof (TierceAtom));
  g_autoptr (GArray) pipes = g_array_new (FALSE, FALSE, sizeof (Pipe));
  g_autoptr (TierceMatrix) activations = tierce_matrix_new (n_stops, TIERCE_N_KEYS);
  Solver solver = { settings, atoms, pipes };

  for (guint i = 0; i < n_stops; i++)
    if (tierce_organ_get_stop (organ, i)->pipes != NULL)
      add_stop (&solver, i, tierce_pipes_get_dictionary (tierce_organ_get_stop (organ, i)->pipes));
  if (atoms->len == 0)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("No stop of this organ has been taught."));

  for (gsize first = 0; first < n_frames; first += BLOCK_FRAMES)
    {
      const gsize count = MIN (BLOCK_FRAMES, n_frames - first);
      const gint64 start =
          llround ((double) first * HOP_SECONDS * tierce_recording_get_rate (recording));
      const TierceProgress block =
          tierce_progress_slice (progress, (double) first / (double) n_frames,
                                 (double) (first + count) / (double) n_frames);
      g_autoptr (TierceMatrix) magnitudes =
          tierce_dictionary_analyse (recording, start, count, &block, error);

      if (magnitudes == NULL)
        return FALSE;
      solver.magnitudes = magnitudes;

      g_autoptr (TierceMatrix) weights = settings->activations == TIERCE_ACTIVATIONS_LASSO
                                             ? activate_by_lasso (&solver, &block, error)
                                             : activate_by_nmf (&solver, &block, error);

      if (weights == NULL)
        return FALSE;
      for (gsize frame = first; frame < first + count; frame++)
        {
          TierceVerdict verdict = { (double) frame * HOP_SECONDS,
                                    MIN ((double) (frame + 1) * HOP_SECONDS, seconds) };

          judge (&solver, tierce_matrix_row (weights, frame - first), activations, &verdict);
          tell (&verdict, user_data);
        }
    }
  return TRUE;
}
