/* The default method. The pitched stage (pitched.h) decides whose each sound is, and in learning
 * cues.h corrects it. Free components are then fitted to each source's share, which captures what
 * combs cannot, and to the mix. */
#include <float.h>
#include <math.h>

#include "core/factor/nmf.h"
#include "core/separate/cues.h"
#include "core/separate/guide.h"
#include "core/separate/model-private.h"
#include "core/separate/pitched.h"

#define COMPRESSION 0.35f
/* Few on purpose. A short fit keeps what is common in a share and leaves out the pitched stage's
 * slips; a long fit to the mix lets components drift to whatever lowers the cost. */
#define SHARE_ITERATIONS 10
#define MIX_ITERATIONS 15
/* After claim_bands(), which only learning does. */
#define SETTLING_ITERATIONS 8
#define PITCHED_PART 0.5
/* Of the time of learning. */
#define CUES_PART 0.1

typedef struct
{
  const TierceExcerpt *excerpt;
  const TierceMatrix *mix;
  const TierceMatrix *shares; /* As from tierce_fit_get_shares(). */
  gsize rank;
  GRand *generator; /* NULL if the bases are given. */
} Refinement;

/* The share of the mix that is @source's. */
static TierceMatrix *
make_part (const Refinement *self, guint source)
{
  TierceMatrix *part = tierce_matrix_copy (self->mix);

  for (gsize frame = 0; frame < part->n_rows; frame++)
    {
      const float *share =
          tierce_matrix_row (self->shares, frame * self->excerpt->n_sources + source);
      float *row = tierce_matrix_row (part, frame);

      for (gsize band = 0; band < part->n_columns; band++)
        row[band] *= share[band];
    }
  return part;
}

/* What components are fitted to. Those that are learnt see the frames on either side as well, by
 * which they tell a struck sound from a held one. */
static TierceMatrix *
make_data (const Refinement *self, const TierceMatrix *values)
{
  return self->generator != NULL ? tierce_excerpt_add_context (self->excerpt, values)
                                 : tierce_matrix_ref (values);
}

/* Weakens each source in the bands where it is the less active, as its components have most likely
 * picked up the others' sound there. */
static void
claim_bands (const Refinement *self, TierceFit *fit)
{
  const gsize n_bands = fit->bases->n_columns;
  g_autoptr (TierceMatrix) usage = tierce_matrix_new (fit->n_sources, fit->bases->n_rows);

  for (guint source = 0; source < fit->n_sources; source++)
    {
      float *sums = tierce_matrix_row (usage, source);
      gsize n_marked = 0;

      for (gsize frame = 0; frame < self->excerpt->n_frames; frame++)
        {
          n_marked += tierce_source_set_has (self->excerpt->structure[frame], source);
          for (gsize k = source * self->rank; k < (source + 1) * self->rank; k++)
            sums[k] += tierce_matrix_row (fit->activations, frame)[k];
        }
      for (gsize k = 0; k < usage->n_columns; k++)
        sums[k] /= (float) MAX (n_marked, 1);
    }

  g_autoptr (TierceMatrix) spectra = tierce_matrix_multiply (usage, fit->bases);

  for (gsize band = 0; band < n_bands; band++)
    {
      float total = FLT_MIN;

      for (guint source = 0; source < fit->n_sources; source++)
        total += tierce_matrix_row (spectra, source)[band];
      for (guint source = 0; source < fit->n_sources; source++)
        {
          const float claim = sqrtf (tierce_matrix_row (spectra, source)[band] / total);

          for (gsize k = source * self->rank; k < (source + 1) * self->rank; k++)
            tierce_matrix_row (fit->bases, k)[band] *= claim;
        }
    }
}

/* Replaces the factors of @fit by fitted ones. */
static gboolean
improve (const Refinement *self, const TierceMatrix *data, TierceFit *fit, guint n_iterations,
         const TierceProgress *progress, GError **error)
{
  const TierceNmfOptions options = { .beta = TIERCE_BETA_KULLBACK_LEIBLER,
                                     .fixed_bases = self->generator == NULL };
  g_autoptr (TierceNmf) nmf = tierce_nmf_new (data, fit->activations, fit->bases, &options);
  /* A fit to one source's share has nothing to decide. */
  const TierceGuide *guide = fit->n_sources > 1 ? self->excerpt->guide : NULL;

  if (!tierce_guide_run (guide, nmf, n_iterations, progress, error))
    return FALSE;
  tierce_fit_clear (fit);
  fit->activations = tierce_nmf_dup_activations (nmf);
  fit->bases = tierce_nmf_dup_bases (nmf);
  return TRUE;
}

/* The start for one source, whose components are the rows of @bases from @first. */
static TierceFit
start_source (const Refinement *self, guint source, gsize n_columns, const TierceMatrix *bases,
              gsize first)
{
  TierceFit fit = { tierce_matrix_new (self->mix->n_rows, self->rank), NULL, 1, 1 };

  fit.bases = self->generator != NULL
                  ? tierce_matrix_new_random (self->rank, n_columns, 0.1f, 1.0f, self->generator)
                  : tierce_matrix_cut (bases, first, 0, self->rank, n_columns);
  for (gsize i = 0; i < tierce_matrix_get_size (fit.activations); i++)
    fit.activations->values[i] =
        self->generator != NULL ? (float) g_rand_double_range (self->generator, 0.1, 1.0) : 1.0f;
  tierce_structure_impose (self->excerpt->meant, source, 1, fit.activations);
  return fit;
}

/* Fills in one layer of @result. */
static gboolean
refine_layer (const Refinement *self, gsize layer, TierceFit *result,
              const TierceFitWatcher *watcher, const TierceProgress *progress, GError **error)
{
  const guint n_sources = self->excerpt->n_sources;
  const gsize width = n_sources * self->rank;
  const TierceProgress mix_progress = tierce_progress_slice (progress, 0.3, 0.75);
  const TierceProgress settling_progress = tierce_progress_slice (progress, 0.75, 1.0);
  g_autoptr (TierceMatrix) mix = make_data (self, self->mix);
  g_auto (TierceFit) all = { tierce_matrix_new (self->mix->n_rows, width),
                             tierce_matrix_new (width, mix->n_columns), 1, n_sources,
                             0.5f / COMPRESSION };

  for (guint source = 0; source < n_sources; source++)
    {
      const TierceProgress source_progress = tierce_progress_slice (
          progress, 0.3 * source / n_sources, 0.3 * (source + 1) / n_sources);
      g_autoptr (TierceMatrix) narrow = make_part (self, source);
      g_autoptr (TierceMatrix) part = make_data (self, narrow);
      g_auto (TierceFit) one = start_source (self, source, part->n_columns, result->bases,
                                             layer * width + source * self->rank);

      if (!improve (self, part, &one, SHARE_ITERATIONS, &source_progress, error))
        return FALSE;
      tierce_matrix_paste (all.activations, 0, source * self->rank, one.activations);
      tierce_matrix_paste (all.bases, source * self->rank, 0, one.bases);
    }
  if (!improve (self, mix, &all, MIX_ITERATIONS, &mix_progress, error))
    return FALSE;
  if (self->generator != NULL)
    {
      claim_bands (self, &all);
      if (!improve (self, mix, &all, SETTLING_ITERATIONS, &settling_progress, error))
        return FALSE;

      g_autoptr (TierceMatrix) wide = all.bases;

      all.bases = tierce_matrix_cut (wide, 0, 0, width, result->bases->n_columns);
      tierce_matrix_paste (result->bases, layer * width, 0, all.bases);
    }
  tierce_structure_impose (self->excerpt->structure, 0, n_sources, all.activations);
  tierce_matrix_paste (result->activations, 0, layer * width, all.activations);
  if (watcher != NULL && layer == 0)
    watcher->show (&all, watcher->user_data);
  return TRUE;
}

/* With a @generator, this learns the bases of @model; without, it only reads them. */
static TierceMatrix *
refine (const TierceModel *model, const TierceExcerpt *excerpt, const TierceMatrix *shares,
        GRand *generator, const TierceFitWatcher *watcher, const TierceProgress *progress,
        GError **error)
{
  const guint n_layers = tierce_model_get_n_layers (model);
  g_autoptr (TierceMatrix) mix = tierce_excerpt_compress (excerpt, COMPRESSION);
  const Refinement self = { excerpt, mix, shares, model->settings.rank, generator };
  g_auto (TierceFit) result = { tierce_matrix_new (excerpt->n_frames, model->bases->n_rows),
                                tierce_matrix_ref (model->bases), n_layers, excerpt->n_sources };

  for (guint layer = 0; layer < n_layers; layer++)
    {
      const TierceProgress layer_progress =
          tierce_progress_slice (progress, (double) layer / n_layers, (layer + 1.0) / n_layers);

      if (!refine_layer (&self, layer, &result, watcher, &layer_progress, error))
        return NULL;
    }
  return g_steal_pointer (&result.activations);
}

static TierceMatrix *
learn (TierceModel *model, const TierceExcerpt *excerpt, const TierceFitWatcher *watcher,
       const TierceProgress *progress, GError **error)
{
  const TierceProgress pitched_progress = tierce_progress_slice (progress, 0.0, PITCHED_PART);
  const TierceProgress cues_progress =
      tierce_progress_slice (progress, PITCHED_PART, PITCHED_PART + CUES_PART);
  const TierceProgress free_progress =
      tierce_progress_slice (progress, PITCHED_PART + CUES_PART, 1.0);
  g_autoptr (GRand) generator = g_rand_new_with_seed (model->settings.seed);
  g_auto (TierceFit) pitched = { 0 };

  if (!tierce_pitched_learn (excerpt, &pitched, &model->claims, watcher, &pitched_progress, error))
    return NULL;

  g_autoptr (TierceMatrix) shares = tierce_fit_get_shares (&pitched, 0, excerpt->n_frames, NULL);

  if (!tierce_cues_improve_shares (excerpt, shares, &cues_progress, error))
    return NULL;
  /* The user has the last word. */
  tierce_guide_teach_shares (excerpt->guide, shares);
  model->combs = tierce_matrix_ref (pitched.bases);
  model->bases = tierce_matrix_new ((gsize) model->settings.n_starts * excerpt->n_sources
                                        * model->settings.rank,
                                    excerpt->power->n_columns);
  return refine (model, excerpt, shares, generator, watcher, &free_progress, error);
}

static TierceMatrix *
apply (const TierceModel *model, const TierceExcerpt *excerpt, const TierceProgress *progress,
       GError **error)
{
  const TierceProgress pitched_progress = tierce_progress_slice (progress, 0.0, PITCHED_PART);
  const TierceProgress free_progress = tierce_progress_slice (progress, PITCHED_PART, 1.0);
  g_auto (TierceFit) pitched = { 0 };

  if (!tierce_pitched_apply (excerpt, model->combs, model->claims, &pitched, &pitched_progress,
                             error))
    return NULL;

  g_autoptr (TierceMatrix) shares = tierce_fit_get_shares (&pitched, 0, excerpt->n_frames, NULL);

  tierce_guide_teach_shares (excerpt->guide, shares);
  return refine (model, excerpt, shares, NULL, NULL, &free_progress, error);
}

const TierceMethodClass tierce_two_stage_method = {
  .shape = { .window_seconds = 4096.0 / 22050.0, .overlap = 4, .resolution = 96 },
  .has_layers = TRUE,
  .exponent = 0.5f / COMPRESSION,
  .learn = learn,
  .apply = apply,
};
