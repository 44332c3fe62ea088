/* The engine sees the channels side by side, so a component's basis is its spectrum times each of
 * its gains. It updates the activations. Its evidence says how much of the data each entry of a
 * basis explains, and each factor of the bases is then set to match its sum of those amounts: the
 * paper's equations 8 to 10, 14 and 15, with one pass over the data for all five. */
#include "core/drums/tensor-fit.h"

#include "core/drums/dictionary.h"
#include "core/factor/nmf.h"

/* Keeps factors above zero, where they would stay, and the chain finite. */
#define FLOOR 1e-9f
/* The priors' beta where a spectrum is at its peak, for each unit of the data's sum. */
#define PRIOR_STRENGTH 0.002
/* In a sparse model, each round multiplies a note by its part of the strongest to this power. */
#define THINNING 0.02f
#define BASS_THINNING 0.1f
/* The sum of the harmonic weights at the start, which gives a note the mass of a drum. */
#define FIRST_WEIGHTS 0.5f
/* The chain is slow to forget its random start, so that is nearly even. */
#define START_SPREAD 0.1f

struct _TierceTensorFit
{
  TierceTensor *tensor;
  TierceNmf *nmf;
  TierceMatrix *activations;
  /* The rest is there only while learning. Each matrix has a row for each source. */
  GArray *teeth;
  TierceMatrix *gains;   /* G and M. */
  TierceMatrix *filters; /* F and B. */
  TierceMatrix *weights; /* W. */
  TierceMatrix *betas;
};

static gsize
get_source (const TierceTensor *tensor, gsize component)
{
  return component < tensor->n_notes
             ? component / (gsize) tensor->settings.n_notes
             : (gsize) tensor->settings.n_pitched + component - tensor->n_notes;
}

static float
sum_row (const TierceMatrix *matrix, gsize row)
{
  double sum = 0.0;

  for (gsize i = 0; i < matrix->n_columns; i++)
    sum += tierce_matrix_row (matrix, row)[i];
  return (float) sum;
}

/* Returns: the sum that the row had. */
static float
normalise_row (TierceMatrix *matrix, gsize row, float wanted_sum)
{
  const float sum = sum_row (matrix, row);

  for (gsize i = 0; i < matrix->n_columns; i++)
    tierce_matrix_row (matrix, row)[i] *= wanted_sum / sum;
  return sum;
}

/* Multiplies the factors out into the tensor's spectra and gains. */
static void
compose (const TierceTensorFit *self)
{
  TierceTensor *tensor = self->tensor;

  memset (tensor->spectra->values, 0, tierce_matrix_get_size (tensor->spectra) * sizeof (float));
  for (guint i = 0; i < self->teeth->len; i++)
    {
      const TierceCombTooth *tooth = &g_array_index (self->teeth, TierceCombTooth, i);
      const gsize source = get_source (tensor, tooth->component);

      tierce_matrix_row (tensor->spectra, tooth->component)[tooth->band] +=
          tooth->value * tierce_matrix_row (self->weights, source)[tooth->harmonic]
          * tierce_matrix_row (self->filters, source)[tooth->band];
    }
  for (gsize k = 0; k < tensor->n_components; k++)
    memcpy (tierce_matrix_row (tensor->gains, k),
            tierce_matrix_row (self->gains, get_source (tensor, k)),
            tensor->n_channels * sizeof (float));
}

static TierceMatrix *
make_bases (const TierceTensor *tensor)
{
  const gsize n_bands = tensor->spectra->n_columns;
  TierceMatrix *bases = tierce_matrix_new (tensor->n_components, tensor->n_channels * n_bands);

  for (gsize k = 0; k < tensor->n_components; k++)
    for (gsize channel = 0; channel < tensor->n_channels; channel++)
      {
        const float gain = tierce_matrix_row (tensor->gains, k)[channel];
        const float *spectrum = tierce_matrix_row (tensor->spectra, k);
        float *basis = tierce_matrix_row (bases, k) + channel * n_bands;

        for (gsize band = 0; band < n_bands; band++)
          basis[band] = gain * spectrum[band];
      }
  return bases;
}

/* A prior is also where its spectrum starts. */
static void
start_drum (TierceTensorFit *self, gsize drum, double data_sum, GRand *generator)
{
  const TierceTensor *tensor = self->tensor;
  const gsize source = get_source (tensor, tensor->n_notes + drum);
  float *filter = tierce_matrix_row (self->filters, source);
  const gboolean has_prior = tierce_dictionary_get_prior (tensor, drum, filter);

  for (gsize band = 0; band < self->filters->n_columns; band++)
    {
      if (has_prior)
        tierce_matrix_row (self->betas, source)[band] =
            (float) (PRIOR_STRENGTH * data_sum / filter[band]);
      else
        filter[band] = (float) g_rand_double_range (generator, 0.5, 1.5);
      filter[band] *= (float) tierce_bands_get_width_hz (tensor->bands, band);
    }
  normalise_row (self->filters, source, 1.0f);
}

static void
start_learning (TierceTensorFit *self, const TierceMatrix *data, GRand *generator)
{
  TierceTensor *tensor = self->tensor;
  const gsize n_sources = get_source (tensor, tensor->n_components);
  const gsize n_bands = tierce_bands_get_count (tensor->bands);
  const double data_sum = tierce_matrix_get_mean (data) * (double) tierce_matrix_get_size (data);

  self->teeth = tierce_dictionary_make_combs (tensor);
  self->gains = tierce_matrix_new_random (n_sources, tensor->n_channels, 1.0f, 1.0f, generator);
  self->filters = tierce_matrix_new_random (n_sources, n_bands, 1.0f, 1.0f, generator);
  self->weights = tierce_matrix_new (n_sources, (gsize) tensor->settings.n_harmonics);
  self->betas = tierce_matrix_new (n_sources, n_bands);
  for (gsize source = 0; source < n_sources; source++)
    {
      for (gsize harmonic = 0; harmonic < self->weights->n_columns; harmonic++)
        tierce_matrix_row (self->weights, source)[harmonic] = 1.0f / (float) (harmonic + 1);
      if (source < (gsize) tensor->settings.n_pitched)
        normalise_row (self->weights, source, FIRST_WEIGHTS);
    }
  for (gsize drum = 0; drum < (gsize) tensor->settings.n_unpitched; drum++)
    start_drum (self, drum, data_sum, generator);
  tensor->spectra = tierce_matrix_new (tensor->n_components, n_bands);
  tensor->gains = tierce_matrix_new (tensor->n_components, tensor->n_channels);
  compose (self);
}

TierceTensorFit *
tierce_tensor_fit_new (TierceTensor *tensor, const TierceMatrix *data)
{
  static const TierceNmfOptions options = { .beta = TIERCE_BETA_KULLBACK_LEIBLER };
  g_autoptr (GRand) generator = g_rand_new_with_seed (tensor->settings.seed);
  TierceTensorFit *self = g_new0 (TierceTensorFit, 1);
  const float share = MAX ((float) tierce_matrix_get_mean (data), FLOOR)
                      * (float) tierce_bands_get_count (tensor->bands)
                      / (float) tensor->n_components;

  self->tensor = tensor;
  if (tensor->spectra == NULL)
    start_learning (self, data, generator);
  self->activations =
      tierce_matrix_new_random (data->n_rows, tensor->n_components, (1.0f - START_SPREAD) * share,
                                (1.0f + START_SPREAD) * share, generator);

  g_autoptr (TierceMatrix) bases = make_bases (tensor);

  self->nmf = tierce_nmf_new (data, self->activations, bases, &options);
  return self;
}

void
tierce_tensor_fit_free (TierceTensorFit *self)
{
  if (self->teeth != NULL)
    {
      g_array_unref (self->teeth);
      tierce_matrix_unref (self->gains);
      tierce_matrix_unref (self->filters);
      tierce_matrix_unref (self->weights);
      tierce_matrix_unref (self->betas);
    }
  tierce_nmf_free (self->nmf);
  tierce_matrix_unref (self->activations);
  g_free (self);
}

/* Lets the strongest notes of one frame gain on the others. The bass mostly plays one at a time,
 * and its note takes what the others lose. */
static void
thin_notes (const TierceTensor *tensor, const float *totals, float *activations)
{
  const gsize n_bass_notes = (gsize) tensor->settings.n_notes;
  float strongest_bass = FLOOR;
  float strongest = FLOOR;
  float bass_before = FLOOR;
  float bass_after = FLOOR;

  for (gsize k = 0; k < tensor->n_notes; k++)
    {
      strongest = MAX (strongest, activations[k] * totals[k]);
      strongest_bass = k < n_bass_notes ? strongest : strongest_bass;
    }
  for (gsize k = 0; k < n_bass_notes; k++)
    {
      bass_before += activations[k] * totals[k];
      activations[k] *= powf (activations[k] * totals[k] / strongest_bass, BASS_THINNING);
      bass_after += activations[k] * totals[k];
    }
  for (gsize k = 0; k < tensor->n_notes; k++)
    activations[k] *= k < n_bass_notes ? bass_before / bass_after
                                       : powf (activations[k] * totals[k] / strongest, THINNING);
}

/* Equations 11 to 13 and 16. The engine's update is the same without the chain's terms. */
static void
update_activations (TierceTensorFit *self)
{
  const TierceTensor *tensor = self->tensor;
  const float coupling = (float) tensor->settings.chain;
  g_autoptr (TierceMatrix) old = self->activations;
  g_autofree float *totals = g_new0 (float, tensor->n_components);

  for (gsize k = 0; k < tensor->n_components; k++)
    totals[k] = (float) tensor->n_channels * sum_row (tensor->spectra, k);
  tierce_nmf_update_activations (self->nmf);
  self->activations = tierce_nmf_dup_activations (self->nmf);
  for (gsize frame = 0; frame < old->n_rows; frame++)
    {
      const float *before = tierce_matrix_row (old, frame - (frame > 0));
      const float *here = tierce_matrix_row (old, frame);
      const float *after = tierce_matrix_row (old, frame + (frame + 1 < old->n_rows));
      float *fresh = tierce_matrix_row (self->activations, frame);

      for (gsize k = 0; coupling > 0.0f && k < tensor->n_notes; k++)
        {
          const float links = 2.0f / (before[k] + here[k]) + 2.0f / (here[k] + after[k]);

          fresh[k] = (2.0f * coupling + fresh[k] * totals[k]) / (coupling * links + totals[k]);
        }
      if (tensor->is_sparse)
        thin_notes (tensor, totals, fresh);
      for (gsize k = 0; k < tensor->n_components; k++)
        fresh[k] = MAX (fresh[k], FLOOR);
    }
  tierce_nmf_set_activations (self->nmf, self->activations);
}

/* Sums the evidence over the channels, and updates the gains. Returns: components x bands. */
static TierceMatrix *
fold_channels (const TierceTensorFit *self)
{
  const TierceTensor *tensor = self->tensor;
  const gsize n_bands = tensor->spectra->n_columns;
  g_autoptr (TierceMatrix) evidence = tierce_nmf_dup_basis_evidence (self->nmf);
  g_autoptr (TierceMatrix) amounts = tierce_matrix_new (self->gains->n_rows, tensor->n_channels);
  TierceMatrix *folded = tierce_matrix_new (tensor->n_components, n_bands);

  for (gsize k = 0; k < tensor->n_components; k++)
    for (gsize channel = 0; channel < tensor->n_channels; channel++)
      {
        const float gain = tierce_matrix_row (tensor->gains, k)[channel];
        const float *row = tierce_matrix_row (evidence, k) + channel * n_bands;
        float amount = FLOOR;

        for (gsize band = 0; band < n_bands; band++)
          {
            tierce_matrix_row (folded, k)[band] += gain * row[band];
            amount += gain * row[band] * tierce_matrix_row (tensor->spectra, k)[band];
          }
        tierce_matrix_row (amounts, get_source (tensor, k))[channel] += amount;
      }
  for (gsize source = 0; source < amounts->n_rows; source++)
    normalise_row (amounts, source, (float) tensor->n_channels);
  if (tensor->settings.channel_gains)
    tierce_matrix_paste (self->gains, 0, 0, amounts);
  return folded;
}

/* Sums @values, components x bands, times the model's derivative by each entry of @factor, which
 * is the filters or the weights. With a single column, @values holds for every band. */
static TierceMatrix *
project (const TierceTensorFit *self, const TierceMatrix *factor, const TierceMatrix *values)
{
  const gboolean is_filters = factor == self->filters;
  TierceMatrix *sums = tierce_matrix_new (factor->n_rows, factor->n_columns);

  for (guint i = 0; i < self->teeth->len; i++)
    {
      const TierceCombTooth *tooth = &g_array_index (self->teeth, TierceCombTooth, i);
      const gsize source = get_source (self->tensor, tooth->component);
      const float other = is_filters ? tierce_matrix_row (self->weights, source)[tooth->harmonic]
                                     : tierce_matrix_row (self->filters, source)[tooth->band];

      tierce_matrix_row (sums, source)[is_filters ? tooth->band : tooth->harmonic] +=
          tooth->value * other
          * tierce_matrix_row (values, tooth->component)[values->n_columns > 1 ? tooth->band : 0];
    }
  return sums;
}

/* Updates the rows @sources of @factor. */
static void
update_factor (const TierceTensorFit *self, TierceMatrix *factor, TierceSpan sources,
               const TierceMatrix *numerators, const TierceMatrix *totals)
{
  g_autoptr (TierceMatrix) denominators = project (self, factor, totals);

  for (gsize i = (gsize) sources.start * factor->n_columns;
       i < (gsize) sources.end * factor->n_columns; i++)
    if (denominators->values[i] > 0.0f)
      {
        const float beta = factor == self->filters ? self->betas->values[i] : 0.0f;

        factor->values[i] = MAX (
            factor->values[i] * numerators->values[i] / (denominators->values[i] + beta), FLOOR);
      }
}

/* A prior with alpha = 1 would otherwise only shrink its spectrum. */
static void
normalise_drums (TierceTensorFit *self)
{
  const TierceTensor *tensor = self->tensor;

  for (gsize k = tensor->n_notes; k < tensor->n_components; k++)
    {
      const float sum = normalise_row (self->filters, get_source (tensor, k), 1.0f);

      for (gsize frame = 0; frame < self->activations->n_rows; frame++)
        tierce_matrix_row (self->activations, frame)[k] *= sum;
    }
  tierce_nmf_set_activations (self->nmf, self->activations);
}

static void
update_bases (TierceTensorFit *self)
{
  const TierceDrumSettings *settings = &self->tensor->settings;
  g_autoptr (TierceMatrix) evidence = fold_channels (self);
  g_autoptr (TierceMatrix) for_filters = project (self, self->filters, evidence);
  g_autoptr (TierceMatrix) for_weights = project (self, self->weights, evidence);
  g_autoptr (TierceMatrix) totals = tierce_matrix_new (evidence->n_rows, 1);

  tierce_nmf_sum_activations (self->nmf, totals->values);
  tierce_matrix_scale (totals, self->tensor->n_channels);
  if (settings->harmonic_weights)
    update_factor (self, self->weights, (TierceSpan){ 0, settings->n_pitched }, for_weights,
                   totals);
  update_factor (self, self->filters,
                 (TierceSpan){ settings->formant_filter ? 0 : settings->n_pitched,
                               (gint64) self->filters->n_rows },
                 for_filters, totals);
  normalise_drums (self);
  compose (self);

  g_autoptr (TierceMatrix) bases = make_bases (self->tensor);

  tierce_nmf_set_bases (self->nmf, bases);
}

void
tierce_tensor_fit_step (TierceTensorFit *self)
{
  update_activations (self);
  if (self->teeth != NULL)
    update_bases (self);
}

double
tierce_tensor_fit_get_cost (TierceTensorFit *self)
{
  double cost = tierce_nmf_get_cost (self->nmf);

  /* The chain's term, with the auxiliary variables at their best. */
  for (gsize frame = 1; frame < self->activations->n_rows; frame++)
    for (gsize k = 0; k < self->tensor->n_notes; k++)
      {
        const double before = tierce_matrix_row (self->activations, frame - 1)[k];
        const double here = tierce_matrix_row (self->activations, frame)[k];

        cost += self->tensor->settings.chain
                * log ((before + here) * (before + here) / (4.0 * before * here));
      }
  for (gsize i = 0; self->teeth != NULL && i < tierce_matrix_get_size (self->betas); i++)
    cost += (double) self->betas->values[i] * self->filters->values[i];
  return cost;
}

const TierceMatrix *
tierce_tensor_fit_get_activations (const TierceTensorFit *self)
{
  return self->activations;
}
