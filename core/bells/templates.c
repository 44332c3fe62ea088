#include "core/bells/templates.h"

#include <cblas.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/bells/profiles.h"
#include "core/dsp/median.h"

#define BINS TIERCE_PASSAGE_BINS
#define BLOCK_FRAMES 128
#define MAX_SWEEPS 30
#define SETTLED 1e-3f
#define KNOWN_STRIKES 4.0f  /* What a bell's kept spectrum is worth against new strikes... */
#define HINTED_STRIKES 3.0f /* ...and a confirmed note. */
#define LEAST_HINT_LIKENESS 0.5f
#define MAX_HINTS 32

typedef struct
{
  TierceMatrix *shapes;
  TierceMatrix *gram;
  const TierceMatrix *rise;
  TierceMatrix *activations;
} Solver;

gboolean
tierce_template_is_empty (const TierceTemplate *self)
{
  return tierce_spectrum_dot (&self->shape, &self->shape) == 0.0f;
}

GArray *
tierce_templates_load (const TierceScore *score, const TiercePassage *passage)
{
  GArray *templates = g_array_new (FALSE, TRUE, sizeof (TierceTemplate));

  g_array_set_size (templates, score->bells->len);
  for (guint i = 0; i < templates->len; i++)
    {
      const TierceBell *bell = tierce_score_bell (score, i);
      TierceTemplate *self = tierce_template (templates, i);

      self->id = bell->id;
      self->pitch_hz = bell->pitch_hz;
      self->is_deleted = bell->is_deleted;
      if (bell->spectrum == NULL || tierce_matrix_get_size (bell->spectrum) != BINS)
        continue;
      /* A spectrum may come from a file. */
      for (int bin = 0; bin < tierce_passage_get_top_hz (passage) / TIERCE_PASSAGE_BIN_HZ; bin++)
        self->shape.bins[bin] = fminf (fmaxf (bell->spectrum->values[bin], 0.0f), 1.0f)
                                / sqrtf (passage->colour.bins[bin]);
      self->n_known = tierce_spectrum_normalise (&self->shape) > 0.0f ? KNOWN_STRIKES : 0.0f;
      self->known = self->shape;
    }
  return templates;
}

TierceTemplate *
tierce_templates_find (const GArray *templates, double pitch_hz)
{
  TierceTemplate *found = NULL;

  for (guint k = 0; k < templates->len; k++)
    if (tierce_pitches_agree (tierce_template (templates, k)->pitch_hz, pitch_hz)
        && (found == NULL || found->is_deleted))
      found = tierce_template (templates, k);
  return found;
}

TierceMatrix *
tierce_template_dup_spectrum (const TierceTemplate *self, const TiercePassage *passage)
{
  TierceMatrix *spectrum = tierce_matrix_new (1, BINS);

  for (int bin = 0; bin < BINS; bin++)
    spectrum->values[bin] = self->shape.bins[bin] * sqrtf (passage->colour.bins[bin]);
  tierce_spectrum_normalise ((TierceSpectrum *) spectrum->values);
  return spectrum;
}

/* What the confirmed strikes have in common, which leaves out the other bells of a chord. */
static gboolean
find_hinted_shape (const TiercePassage *passage, const GArray *hints, guint bell_id,
                   TierceSpectrum *shape)
{
  int frames[MAX_HINTS];
  float values[MAX_HINTS];
  guint count = 0;

  for (guint i = 0; i < hints->len && count < MAX_HINTS; i++)
    {
      const TierceHint *hint = &g_array_index (hints, TierceHint, i);

      if (hint->is_struck && hint->bell_id == bell_id && passage->loudness[hint->frame] > 0.0f)
        frames[count++] = hint->frame;
    }
  for (int bin = 0; bin < BINS; bin++)
    {
      for (guint i = 0; i < count; i++)
        values[i] =
            tierce_passage_rise (passage, frames[i])->bins[bin] / passage->loudness[frames[i]];
      shape->bins[bin] = tierce_quantile (values, count, 0.49);
    }
  return tierce_spectrum_normalise (shape) > 0.0f;
}

void
tierce_templates_follow_hints (GArray *templates, const TiercePassage *passage, const GArray *hints)
{
  for (guint i = 0; i < templates->len; i++)
    {
      TierceTemplate *self = tierce_template (templates, i);
      TierceSpectrum shape;

      if (tierce_template_is_empty (self) && find_hinted_shape (passage, hints, self->id, &shape))
        self->shape = shape;
    }
}

static void
solver_clear (Solver *self)
{
  tierce_matrix_unref (self->shapes);
  tierce_matrix_unref (self->gram);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Solver, solver_clear)

/* @products is @n_rows x templates. */
static void
project (const Solver *self, const float *spectra, gsize n_rows, float *products)
{
  const int count = (int) self->shapes->n_rows;

  if (count > 0)
    cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasTrans, (int) n_rows, count, BINS, 1.0f, spectra,
                 BINS, self->shapes->values, BINS, 0.0f, products, count);
}

static Solver
solver_make (const GArray *templates)
{
  const Solver self = { tierce_matrix_new (templates->len, BINS),
                        tierce_matrix_new (templates->len, templates->len) };

  for (guint i = 0; i < templates->len; i++)
    memcpy (tierce_matrix_row (self.shapes, i), &tierce_template (templates, i)->shape,
            sizeof (TierceSpectrum));
  project (&self, self.shapes->values, templates->len, self.gram->values);
  return self;
}

/* Non-negative least squares by coordinate descent. @slopes starts as the products of the
 * spectrum with the shapes, and @amounts as zeros. */
static void
solve (const Solver *self, float *restrict slopes, float *restrict amounts)
{
  const gsize count = self->gram->n_rows;

  for (int sweep = 0; sweep < MAX_SWEEPS; sweep++)
    {
      float moved = 0.0f;
      float total = 0.0f;

      for (gsize k = 0; k < count; k++)
        {
          const float *gram = tierce_matrix_row (self->gram, k);
          const float step = MAX (slopes[k], -amounts[k]);

          amounts[k] += step;
          moved += fabsf (step);
          total += amounts[k];
          if (step != 0.0f)
            for (gsize other = 0; other < count; other++)
              slopes[other] -= step * gram[other];
        }
      if (moved <= SETTLED * total)
        return;
    }
}

static void
activate_block (gsize block, gpointer user_data)
{
  const Solver *self = user_data;
  const gsize first = block * BLOCK_FRAMES;
  const gsize n_frames = MIN (BLOCK_FRAMES, self->rise->n_rows - first);
  g_autoptr (TierceMatrix) slopes = tierce_matrix_new (n_frames, self->gram->n_rows);

  project (self, tierce_matrix_row (self->rise, first), n_frames, slopes->values);
  for (gsize t = 0; t < n_frames; t++)
    solve (self, tierce_matrix_row (slopes, t), tierce_matrix_row (self->activations, first + t));
}

TierceMatrix *
tierce_templates_activate (const GArray *templates, const TiercePassage *passage)
{
  g_auto (Solver) solver = solver_make (templates);

  solver.rise = passage->rise;
  solver.activations = tierce_matrix_new (passage->n_frames, templates->len);
  if (templates->len > 0)
    tierce_parallel_for (tierce_divide_up (passage->n_frames, BLOCK_FRAMES), activate_block,
                         &solver);
  return solver.activations;
}

void
tierce_templates_subtract (const GArray *templates, const TiercePassage *passage,
                           const TierceMatrix *activations, int frame, TierceSpectrum *rest)
{
  *rest = *tierce_passage_rise (passage, frame);
  for (guint k = 0; k < activations->n_columns; k++)
    tierce_spectrum_add (rest, -tierce_matrix_row (activations, frame)[k],
                         &tierce_template (templates, k)->shape);
}

float
tierce_templates_explain (const GArray *templates, const TierceSpectrum *shape)
{
  g_auto (Solver) solver = solver_make (templates);
  g_autofree float *slopes = g_new0 (float, templates->len + 1);
  g_autofree float *amounts = g_new0 (float, templates->len + 1);
  float share = 0.0f;

  project (&solver, shape->bins, 1, slopes);
  solve (&solver, slopes, amounts);
  for (guint k = 0; k < templates->len; k++)
    share += amounts[k] * tierce_spectrum_dot (shape, &tierce_template (templates, k)->shape);
  return share;
}

/* A confirmed note that sounds nothing like its bell is a slip: it stands, but teaches nothing. */
static float
weigh_blow (const GArray *templates, const TierceBlow *blow, const TierceSpectrum *own)
{
  const float likeness = tierce_spectrum_dot (own, &tierce_template (templates, blow->bell)->shape);

  if (!blow->is_hinted)
    return blow->confidence * blow->confidence;
  return likeness >= LEAST_HINT_LIKENESS ? HINTED_STRIKES * likeness * likeness : 0.0f;
}

void
tierce_templates_refine (GArray *templates, const TiercePassage *passage,
                         const TierceMatrix *activations, const GArray *blows)
{
  g_autofree TierceSpectrum *sums = g_new0 (TierceSpectrum, templates->len);

  for (guint i = 0; i < blows->len; i++)
    {
      const TierceBlow *blow = tierce_blow (blows, i);
      TierceSpectrum own;

      tierce_templates_subtract (templates, passage, activations, blow->frame, &own);
      tierce_spectrum_add (&own, tierce_matrix_row (activations, blow->frame)[blow->bell],
                           &tierce_template (templates, blow->bell)->shape);
      for (int bin = 0; bin < BINS; bin++)
        own.bins[bin] = MAX (own.bins[bin], 0.0f);
      tierce_spectrum_normalise (&own);
      tierce_spectrum_add (&sums[blow->bell], weigh_blow (templates, blow, &own), &own);
    }
  for (guint k = 0; k < templates->len; k++)
    {
      TierceTemplate *self = tierce_template (templates, k);

      tierce_spectrum_add (&sums[k], self->n_known, &self->known);
      if (tierce_spectrum_normalise (&sums[k]) > 0.0f
          && !(self->is_deleted && self->n_known > 0.0f))
        self->shape = sums[k];
    }
}
