/* Updating the bases is updating the activations of the transposed data. So there is one update,
 * applied to each of two sides in turn, and no sum ever crosses from one thread to another. */
#include "core/factor/nmf.h"

#include <cblas.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/factor/panels.h"

#define CHECK_INTERVAL 10
/* Keeps one update from overflowing where the model is at its floor. */
#define MAX_STEP 1e12f

/* The accelerated solver. Entries may shrink only slowly by momentum, since one that has become
 * tiny takes many updates to come back. */
#define MAX_MOMENTUM 0.95f
#define MIN_TREND 0.8f
#define MAX_TREND 2.0f
#define RELAXATION_MARGIN 0.96f

typedef struct
{
  float momentum;  /* The part of its last change by which a factor moves on before its update. */
  float overshoot; /* The part by which the update is then lengthened. */
} Haste;

typedef struct
{
  TiercePanels *factor;
  TiercePanels *previous; /* The factor before its last update; for the accelerated solver. */
  float *tiles;           /* The data as this side reads it; made on first use. */
} Side;

struct _TierceNmf
{
  TierceMatrix *data;
  TierceNmfOptions options;
  Side activations;
  Side bases;
  guint *all_components; /* 0, 1, 2 and so on. */
  guint n_iterations;
  GCancellable *cancellable; /* During tierce_nmf_run(), where one pass can take seconds. */
};

/* What the panels of one side share during one pass over the data. */
typedef struct
{
  const TierceKernels *kernels;
  GCancellable *cancellable;
  float beta;
  float sparsity;
  Haste haste;
  gboolean moves_on; /* Whether collect_panel() first applies the momentum. */
  guint length;
  Side *own;
  const TiercePanels *other;
  const guint *all_components;
  float *other_totals;      /* The whole denominator, for the Kullback-Leibler cost. */
  TierceMatrix *other_gram; /* The denominator is this times the own factor, for the Euclidean. */
  TiercePanels *numerator;  /* Where collect_panel() leaves the gradient. */
  TiercePanels *denominator;
  double *costs;
} Pass;

static void
pass_clear (Pass *pass)
{
  g_free (pass->other_totals);
  g_free (pass->costs);
  g_clear_pointer (&pass->other_gram, tierce_matrix_unref);
  g_clear_pointer (&pass->numerator, tierce_panels_free);
  g_clear_pointer (&pass->denominator, tierce_panels_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pass, pass_clear)

static Pass
begin_pass (TierceNmf *self, Side *own)
{
  const gboolean is_activations = own == &self->activations;

  if (own->tiles == NULL)
    own->tiles = tierce_data_tiles_new (self->data, is_activations);
  return (Pass){
    .kernels = tierce_kernels_get (),
    .cancellable = self->cancellable,
    .beta = self->options.beta,
    .sparsity = is_activations ? self->options.sparsity : 0.0f,
    .own = own,
    .all_components = self->all_components,
    .other = is_activations ? self->bases.factor : self->activations.factor,
  };
}

static Pass
begin_gradient_pass (TierceNmf *self, Side *own)
{
  Pass pass = begin_pass (self, own);

  if (pass.beta == TIERCE_BETA_KULLBACK_LEIBLER)
    {
      pass.other_totals = g_new (float, pass.other->n_components);
      tierce_panels_get_totals (pass.other, pass.other_totals);
    }
  else if (pass.beta == TIERCE_BETA_EUCLIDEAN)
    pass.other_gram = tierce_panels_get_gram (pass.other, pass.cancellable);
  return pass;
}

/* @components is room for the list of those that sound in the tile. */
static TierceTile
get_tile (const Pass *pass, gsize panel, gsize other_panel, guint *components)
{
  const gsize rank = pass->other->n_components;
  const float *own_sums = pass->own->factor->sums + panel * rank;
  const float *other_sums = pass->other->sums + other_panel * rank;
  const gboolean is_full = pass->own->factor->is_full[panel] && pass->other->is_full[other_panel];
  gsize count = 0;

  for (guint k = 0; k < rank && !is_full; k++)
    {
      components[count] = k;
      count += (own_sums[k] > 0.0f) & (other_sums[k] > 0.0f);
    }
  return (TierceTile){
    .data = pass->own->tiles + (panel * pass->other->n_panels + other_panel) * TIERCE_TILE_SIZE,
    .own = tierce_panels_get (pass->own->factor, panel),
    .other = tierce_panels_get (pass->other, other_panel),
    .components = is_full ? pass->all_components : components,
    .n_components = is_full ? rank : count,
    .length = tierce_panels_get_width (pass->other, other_panel),
  };
}

/* @numerator and @denominator come in as zeros. */
static void
compute_gradient (const Pass *pass, gsize panel, float *numerator, float *denominator)
{
  const gsize rank = pass->other->n_components;
  g_autofree guint *components = g_new (guint, rank);

  if (g_cancellable_is_cancelled (pass->cancellable))
    return;
  for (gsize other_panel = 0; other_panel < pass->other->n_panels; other_panel++)
    {
      const TierceTile tile = get_tile (pass, panel, other_panel, components);

      if (tile.n_components > 0)
        pass->kernels->add_gradient (&tile, pass->beta, numerator, denominator);
    }

  if (pass->other_gram != NULL)
    cblas_sgemm (CblasRowMajor, CblasNoTrans, CblasNoTrans, (int) rank, TIERCE_PANEL, (int) rank,
                 1.0f, pass->other_gram->values, (int) rank,
                 tierce_panels_get (pass->own->factor, panel), TIERCE_PANEL, 0.0f, denominator,
                 TIERCE_PANEL);
  for (gsize k = 0; k < rank; k++)
    {
      const float constant =
          pass->sparsity + (pass->other_totals != NULL ? pass->other_totals[k] : 0.0f);

      for (gsize i = 0; i < TIERCE_PANEL; i++)
        denominator[k * TIERCE_PANEL + i] += constant;
    }
}

/* With this exponent an update never raises the cost: Févotte and Idier, "Algorithms for
 * nonnegative matrix factorization with the beta-divergence". */
static float
get_step_exponent (float beta)
{
  return beta < 1.0f ? 1.0f / (2.0f - beta) : beta > 2.0f ? 1.0f / (beta - 1.0f) : 1.0f;
}

/* Momentum on the factor's logarithm, so entries stay positive and zeros stay zeros. */
static void
extrapolate_panel (const Pass *pass, gsize panel, float *scratch)
{
  const gsize n_bytes = tierce_panels_get_panel_size (pass->other) * sizeof (float);
  float *values = tierce_panels_get (pass->own->factor, panel);
  float *previous = tierce_panels_get (pass->own->previous, panel);

  memcpy (scratch, previous, n_bytes);
  memcpy (previous, values, n_bytes);
  pass->kernels->multiply (values, previous, scratch, pass->other->n_components,
                           pass->haste.momentum, MIN_TREND, MAX_TREND);
  memset (scratch, 0, n_bytes);
}

static void
step_panel (const Pass *pass, gsize panel, const float *numerator, const float *denominator)
{
  TiercePanels *factor = pass->own->factor;
  const float exponent = get_step_exponent (pass->beta);
  float *values = tierce_panels_get (factor, panel);

  pass->kernels->multiply (values, numerator, denominator, factor->n_components, exponent,
                           1.0f / MAX_STEP, MAX_STEP);
  if (pass->haste.overshoot > 0.0f)
    pass->kernels->multiply (values, numerator, denominator, factor->n_components,
                             exponent * pass->haste.overshoot, 1.0f / MAX_TREND, MAX_TREND);
  tierce_panels_refresh (factor, panel);
}

static void
update_panel (gsize panel, gpointer user_data)
{
  const Pass *pass = user_data;
  const gsize size = tierce_panels_get_panel_size (pass->other);
  float *halves = tierce_floats_new (2 * size);

  if (pass->own->previous != NULL)
    extrapolate_panel (pass, panel, halves);
  compute_gradient (pass, panel, halves, halves + size);
  step_panel (pass, panel, halves, halves + size);
  g_aligned_free (halves);
}

static void
update_side (TierceNmf *self, Side *side, Haste haste)
{
  g_auto (Pass) pass = begin_gradient_pass (self, side);

  pass.haste = haste;
  tierce_parallel_for (side->factor->n_panels, update_panel, &pass);
}

static void
collect_panel (gsize panel, gpointer user_data)
{
  const Pass *pass = user_data;

  if (pass->moves_on)
    extrapolate_panel (pass, panel, tierce_panels_get (pass->numerator, panel));
  compute_gradient (pass, panel, tierce_panels_get (pass->numerator, panel),
                    tierce_panels_get (pass->denominator, panel));
}

/* A pass that holds the whole gradient of the bases. */
static Pass
collect_basis_gradient (TierceNmf *self)
{
  const TiercePanels *bases = self->bases.factor;
  Pass pass = begin_gradient_pass (self, &self->bases);

  pass.numerator = tierce_panels_new (bases->n_components, bases->length);
  pass.denominator = tierce_panels_new (bases->n_components, bases->length);
  tierce_parallel_for (bases->n_panels, collect_panel, &pass);
  return pass;
}

static void
tie_pattern (gsize pattern, gpointer user_data)
{
  const Pass *pass = user_data;

  tierce_panels_tie_delays (pass->numerator, pattern * pass->length, pass->length);
  tierce_panels_tie_delays (pass->denominator, pattern * pass->length, pass->length);
}

static void
step_collected_panel (gsize panel, gpointer user_data)
{
  const Pass *pass = user_data;

  step_panel (pass, panel, tierce_panels_get (pass->numerator, panel),
              tierce_panels_get (pass->denominator, panel));
}

/* An activation's gradient is the sum of those of its delayed copies, so all take the same step.
 * Unlike an average of their own steps, that never raises the cost. */
static void
update_delayed_activations (TierceNmf *self, Haste haste)
{
  const TiercePanels *factor = self->activations.factor;
  g_auto (Pass) pass = begin_gradient_pass (self, &self->activations);

  pass.haste = haste;
  pass.moves_on = self->options.accelerate;
  pass.length = self->options.length;
  pass.numerator = tierce_panels_new (factor->n_components, factor->length);
  pass.denominator = tierce_panels_new (factor->n_components, factor->length);
  tierce_parallel_for (factor->n_panels, collect_panel, &pass);
  tierce_parallel_for (factor->n_components / pass.length, tie_pattern, &pass);
  tierce_parallel_for (factor->n_panels, step_collected_panel, &pass);
}

static void
update_activations (TierceNmf *self, Haste haste)
{
  if (self->options.length > 1)
    update_delayed_activations (self, haste);
  else
    update_side (self, &self->activations, haste);
}

static void
normalise (TiercePanels *bases)
{
  g_autofree float *squares = g_new (float, bases->n_components);

  tierce_panels_dot (bases, bases, squares);
  for (gsize panel = 0; panel < bases->n_panels; panel++)
    {
      for (gsize k = 0; k < bases->n_components; k++)
        if (squares[k] > 0.0f)
          cblas_sscal (TIERCE_PANEL, 1.0f / sqrtf (squares[k]),
                       tierce_panels_get (bases, panel) + k * TIERCE_PANEL, 1);
      tierce_panels_refresh (bases, panel);
    }
}

/* Eggert and Körner, "Sparse coding and NMF". Differentiating through the normalisation adds to
 * each half of the gradient the other half's projection on the basis. */
static void
update_unit_bases (TierceNmf *self)
{
  TiercePanels *bases = self->bases.factor;
  g_auto (Pass) pass = collect_basis_gradient (self);
  g_autofree float *along_numerator = g_new (float, bases->n_components);
  g_autofree float *along_denominator = g_new (float, bases->n_components);

  tierce_panels_dot (bases, pass.numerator, along_numerator);
  tierce_panels_dot (bases, pass.denominator, along_denominator);
  for (gsize panel = 0; panel < bases->n_panels; panel++)
    {
      const float *values = tierce_panels_get (bases, panel);
      float *numerator = tierce_panels_get (pass.numerator, panel);
      float *denominator = tierce_panels_get (pass.denominator, panel);

      for (gsize k = 0; k < bases->n_components; k++)
        for (gsize i = k * TIERCE_PANEL; i < (k + 1) * TIERCE_PANEL; i++)
          {
            numerator[i] += values[i] * along_denominator[k];
            denominator[i] += values[i] * along_numerator[k];
          }
      step_panel (&pass, panel, numerator, denominator);
    }
  normalise (bases);
}

TierceNmf *
tierce_nmf_new (const TierceMatrix *data, const TierceMatrix *activations,
                const TierceMatrix *bases, const TierceNmfOptions *options)
{
  g_return_val_if_fail (activations->n_rows == data->n_rows, NULL);
  g_return_val_if_fail (activations->n_columns == bases->n_rows, NULL);
  g_return_val_if_fail (bases->n_columns == data->n_columns, NULL);
  g_return_val_if_fail (tierce_matrix_get_size (data) > 0 && bases->n_rows > 0, NULL);
  g_return_val_if_fail (options->beta >= 0.0f && options->beta <= TIERCE_MAX_BETA, NULL);
  g_return_val_if_fail (bases->n_rows % MAX (options->length, 1) == 0, NULL);

  TierceNmf *self = g_new0 (TierceNmf, 1);

  self->data = tierce_matrix_ref (data);
  self->options = *options;
  self->all_components = g_new (guint, bases->n_rows);
  for (guint k = 0; k < bases->n_rows; k++)
    self->all_components[k] = k;
  self->activations.factor = tierce_panels_new (bases->n_rows, data->n_rows);
  self->bases.factor = tierce_panels_new (bases->n_rows, data->n_columns);
  tierce_nmf_set_activations (self, activations);
  tierce_nmf_set_bases (self, bases);
  if (options->accelerate)
    {
      self->activations.previous = tierce_panels_new (bases->n_rows, data->n_rows);
      self->bases.previous = tierce_panels_new (bases->n_rows, data->n_columns);
    }
  return self;
}

static void
side_clear (Side *side)
{
  tierce_panels_free (side->factor);
  g_clear_pointer (&side->previous, tierce_panels_free);
  g_aligned_free (side->tiles);
}

void
tierce_nmf_free (TierceNmf *self)
{
  side_clear (&self->activations);
  side_clear (&self->bases);
  tierce_matrix_unref (self->data);
  g_free (self->all_components);
  g_free (self);
}

static void
iterate (TierceNmf *self, Haste haste)
{
  update_activations (self, haste);
  if (!self->options.fixed_bases)
    {
      if (self->options.unit_bases)
        update_unit_bases (self);
      else
        update_side (self, &self->bases, haste);
    }
  self->n_iterations++;
}

/* Momentum m builds up as in Nesterov's method. On a quadratic cost, steps may then be up to
 * (2 + 2m) / (1 + 2m) times as long before they oscillate. @daring, from 0 to 1, scales both. */
static Haste
get_haste (guint iteration, float daring)
{
  /* The first update only sets the scale, which is no trend to follow. */
  if (iteration == 0)
    return (Haste){ 0 };

  const float momentum = MIN ((float) (iteration - 1) / (float) (iteration + 3), MAX_MOMENTUM);
  const float relaxation = RELAXATION_MARGIN * (2.0f + 2.0f * momentum) / (1.0f + 2.0f * momentum);

  return (Haste){ daring * momentum, daring * (relaxation - 1.0f) };
}

gboolean
tierce_nmf_run (TierceNmf *self, guint max_iterations, double tolerance,
                const TierceProgress *progress, GError **error)
{
  const gboolean watch_cost = tolerance > 0.0 || self->options.accelerate;
  GCancellable *cancellable = progress != NULL ? progress->cancellable : NULL;
  float daring = self->options.accelerate ? 1.0f : 0.0f;
  double last_cost = INFINITY;

  for (guint i = 0; i < max_iterations; i++)
    {
      if (!tierce_progress_step (progress, (double) i / max_iterations, error))
        return FALSE;

      self->cancellable = cancellable;
      iterate (self, get_haste (i, daring));

      const gboolean is_check = watch_cost && (i + 1) % CHECK_INTERVAL == 0;
      const double cost =
          is_check || self->options.costs != NULL ? tierce_nmf_get_cost (self) : 0.0;

      self->cancellable = NULL;
      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      if (self->options.costs != NULL)
        g_array_append_val (self->options.costs, cost);
      if (!is_check)
        continue;
      if (cost > last_cost && daring > 0.0f)
        daring = MAX (daring - 0.25f, 0.0f);
      else if (tolerance > 0.0 && last_cost - cost <= tolerance * cost)
        break;
      last_cost = cost;
    }
  return TRUE;
}

guint
tierce_nmf_get_n_iterations (const TierceNmf *self)
{
  return self->n_iterations;
}

static void
cost_panel (gsize panel, gpointer user_data)
{
  const Pass *pass = user_data;
  const gsize rank = pass->other->n_components;
  g_autofree guint *components = g_new (guint, rank);
  double cost = 0.0;

  if (g_cancellable_is_cancelled (pass->cancellable))
    return;
  for (gsize other_panel = 0; other_panel < pass->other->n_panels; other_panel++)
    {
      const TierceTile tile = get_tile (pass, panel, other_panel, components);

      cost += pass->kernels->get_cost (&tile, pass->beta);
    }
  for (gsize k = 0; k < rank; k++)
    cost += (double) pass->sparsity * pass->own->factor->sums[panel * rank + k];
  pass->costs[panel] = cost;
}

double
tierce_nmf_get_cost (TierceNmf *self)
{
  const gsize n_panels = self->activations.factor->n_panels;
  g_auto (Pass) pass = begin_pass (self, &self->activations);
  double cost = 0.0;

  pass.costs = g_new0 (double, n_panels);
  tierce_parallel_for (n_panels, cost_panel, &pass);
  for (gsize panel = 0; panel < n_panels; panel++)
    cost += pass.costs[panel];
  return cost;
}

TierceMatrix *
tierce_nmf_dup_activations (const TierceNmf *self)
{
  return tierce_panels_to_matrix (self->activations.factor, TIERCE_COMPONENT_PER_COLUMN);
}

TierceMatrix *
tierce_nmf_dup_bases (const TierceNmf *self)
{
  return tierce_panels_to_matrix (self->bases.factor, TIERCE_COMPONENT_PER_ROW);
}

void
tierce_nmf_update_activations (TierceNmf *self)
{
  update_activations (self, (Haste){ 0 });
}

void
tierce_nmf_set_activations (TierceNmf *self, const TierceMatrix *activations)
{
  tierce_panels_load (self->activations.factor, activations, TIERCE_COMPONENT_PER_COLUMN);
}

void
tierce_nmf_set_bases (TierceNmf *self, const TierceMatrix *bases)
{
  tierce_panels_load (self->bases.factor, bases, TIERCE_COMPONENT_PER_ROW);
  if (self->options.unit_bases)
    normalise (self->bases.factor);
}

TierceMatrix *
tierce_nmf_dup_basis_evidence (TierceNmf *self)
{
  g_auto (Pass) pass = collect_basis_gradient (self);

  return tierce_panels_to_matrix (pass.numerator, TIERCE_COMPONENT_PER_ROW);
}

void
tierce_nmf_sum_activations (const TierceNmf *self, float *totals)
{
  tierce_panels_get_totals (self->activations.factor, totals);
}

typedef struct
{
  TiercePanels *activations;
  TierceNmfShapeFunc func;
  gpointer user_data;
} Shaping;

static void
shape_panel (gsize panel, gpointer user_data)
{
  const Shaping *shaping = user_data;

  shaping->func (tierce_panels_get (shaping->activations, panel), shaping->user_data);
  tierce_panels_refresh (shaping->activations, panel);
}

void
tierce_nmf_shape_activations (TierceNmf *self, TierceNmfShapeFunc func, gpointer user_data)
{
  Shaping shaping = { self->activations.factor, func, user_data };

  tierce_parallel_for (self->activations.factor->n_panels, shape_panel, &shaping);
}
