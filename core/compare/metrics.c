/* BSS Eval projects a stem on the delayed copies of its own source, and on those of all sources.
 * Only the energies of the two projections matter. With L L' the Gram matrix of the copies and d
 * their products with the stem, that energy is |L^-1 d|^2, so no sound is ever filtered. */
#include "core/compare/metrics.h"

#include <cblas.h>
#include <complex.h>
#include <fftw3.h>
#include <glib/gi18n.h>
#include <lapacke.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"

#define TAPS 512
#define FFT_SIZE 4096
#define N_BINS (FFT_SIZE / 2 + 1)
#define STRIDE (FFT_SIZE - TAPS)
/* Each lane has sums of its own, so they are taken in one order on any number of threads. */
#define N_LANES 4
#define LANE_SAMPLES ((gsize) 16 * STRIDE)
#define CHOLESKY_ROWS 128
/* The delayed copies of a steady or dull sound are nearly dependent. */
#define RIDGE 1e-11

const TierceChoice tierce_metrics[] = {
  { "snr", N_ ("SNR") }, { "si_sdr", N_ ("SI-SDR") }, { "sdr", N_ ("SDR") },
  { "sir", N_ ("SIR") }, { "sar", N_ ("SAR") },       { 0 },
};

struct _TierceJudge
{
  TierceMatrix *sources;
  gsize n_sources;
  fftw_plan forward;
  fftw_plan inverse;
  double *whole; /* The Cholesky factor for all sources, column after column... */
  double *own;   /* ...and one for each alone. */
};

/* The Gram matrices are ill-conditioned, hence FFTW in doubles, which has its own planner. */
G_LOCK_DEFINE_STATIC (planner);

const char *
tierce_metric_describe (TierceMetric metric)
{
  static const char *const descriptions[] = {
    N_ ("Signal to noise: every difference from the true source counts"),
    N_ ("Scale-invariant signal to distortion: a wrong level is forgiven"),
    N_ ("Signal to distortion: a wrong level or tone colour is forgiven"),
    N_ ("Signal to interference: only the other sources count"),
    N_ ("Signal to artefacts: only sound that is in no source counts"),
  };

  return _ (descriptions[metric]);
}

static void
transform (const TierceJudge *self, const float *sound, gsize start, gsize count, double *samples,
           fftw_complex *spectrum)
{
  const gsize n_there = MIN (count, self->sources->n_columns - start);

  for (gsize i = 0; i < n_there; i++)
    samples[i] = sound[start + i];
  memset (samples + n_there, 0, (FFT_SIZE - n_there) * sizeof (double));
  fftw_execute_dft_r2c (self->forward, samples, spectrum);
}

typedef struct
{
  const TierceJudge *judge;
  const TierceMatrix *sounds;
  gsize start;
  fftw_complex *sums; /* [lane][sound][source][bin] */
} Correlation;

static void
correlate_lane (gsize lane, gpointer user_data)
{
  const Correlation *correlation = user_data;
  const TierceJudge *self = correlation->judge;
  const gsize count = self->n_sources;
  const gsize first = correlation->start + lane * LANE_SAMPLES;
  fftw_complex *sums = correlation->sums + lane * count * count * N_BINS;
  g_autofree fftw_complex *of_sources = g_new (fftw_complex, count * N_BINS);
  double *samples = fftw_alloc_real (FFT_SIZE);
  fftw_complex *spectrum = fftw_alloc_complex (N_BINS);

  for (gsize start = first; start < MIN (first + LANE_SAMPLES, self->sources->n_columns);
       start += STRIDE)
    {
      for (gsize source = 0; source < count; source++)
        {
          transform (self, tierce_matrix_row (self->sources, source), start, STRIDE, samples,
                     spectrum);
          memcpy (of_sources + source * N_BINS, spectrum, N_BINS * sizeof (fftw_complex));
        }
      for (gsize sound = 0; sound < count; sound++)
        {
          transform (self, tierce_matrix_row (correlation->sounds, sound), start, FFT_SIZE, samples,
                     spectrum);
          for (gsize source = 0; source < count; source++)
            for (gsize bin = 0; bin < N_BINS; bin++)
              sums[(sound * count + source) * N_BINS + bin] +=
                  spectrum[bin] * conj (of_sources[source * N_BINS + bin]);
        }
    }
  fftw_free (samples);
  fftw_free (spectrum);
}

/* Returns: at [sound][source][delay], that row of @sounds times the delayed source. */
static double *
correlate (const TierceJudge *self, const TierceMatrix *sounds, const TierceProgress *progress,
           GError **error)
{
  const gsize n_pairs = self->n_sources * self->n_sources;
  g_autofree fftw_complex *sums = g_new0 (fftw_complex, N_LANES * n_pairs * N_BINS);
  Correlation correlation = { self, sounds, 0, sums };

  for (; correlation.start < sounds->n_columns; correlation.start += N_LANES * LANE_SAMPLES)
    {
      if (!tierce_progress_step (progress, (double) correlation.start / (double) sounds->n_columns,
                                 error))
        return NULL;
      tierce_parallel_for (N_LANES, correlate_lane, &correlation);
    }

  double *products = g_new (double, n_pairs *TAPS);
  double *samples = fftw_alloc_real (FFT_SIZE);
  fftw_complex *spectrum = fftw_alloc_complex (N_BINS);

  for (gsize pair = 0; pair < n_pairs; pair++)
    {
      memset (spectrum, 0, N_BINS * sizeof (fftw_complex));
      for (gsize lane = 0; lane < N_LANES; lane++)
        for (gsize bin = 0; bin < N_BINS; bin++)
          spectrum[bin] += sums[(lane * n_pairs + pair) * N_BINS + bin] / FFT_SIZE;
      fftw_execute_dft_c2r (self->inverse, spectrum, samples);
      memcpy (products + pair * TAPS, samples, TAPS * sizeof (double));
    }
  fftw_free (samples);
  fftw_free (spectrum);
  return products;
}

/* The columns of @source, from the sources' @products with each other. */
static void
fill_grams (TierceJudge *self, gsize source, const double *products)
{
  const gsize side = self->n_sources * TAPS;

  for (gsize a = source * TAPS; a < (source + 1) * TAPS; a++)
    {
      for (gsize b = a; b < side; b++)
        {
          const gsize earlier = a % TAPS <= b % TAPS ? a : b;
          const gsize later = a + b - earlier;

          self->whole[a * side + b] = products[earlier / TAPS * side + later - earlier % TAPS];
        }
      self->whole[a * side + a] *= 1.0 + RIDGE;
      memcpy (self->own + a * TAPS, self->whole + a * side + source * TAPS, TAPS * sizeof (double));
    }
}

/* Cholesky's factorisation in place, a few rows at a time so that it can be cancelled. */
static gboolean
factorise (double *gram, int side, const TierceProgress *progress, GError **error)
{
  for (int done = 0; done < side; done += CHOLESKY_ROWS)
    {
      double *rows = gram + done;
      double *corner = rows + (gsize) done * side;

      if (!tierce_progress_step (progress, (double) done / side, error))
        return FALSE;
      cblas_dtrsm (CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, CHOLESKY_ROWS,
                   done, 1.0, gram, side, rows, side);
      cblas_dsyrk (CblasColMajor, CblasLower, CblasNoTrans, CHOLESKY_ROWS, done, -1.0, rows, side,
                   1.0, corner, side);
      if (LAPACKE_dpotrf (LAPACK_COL_MAJOR, 'L', CHOLESKY_ROWS, corner, side) != 0)
        return tierce_fail (error, TIERCE_ERROR_INVALID,
                            _ ("The sources are too much alike to be told apart."));
    }
  return TRUE;
}

TierceJudge *
tierce_judge_new (const TierceMatrix *sources, guint n_sources, const TierceProgress *progress,
                  GError **error)
{
  const TierceProgress correlating = tierce_progress_slice (progress, 0.0, 0.5);
  const TierceProgress standstill = tierce_progress_slice (progress, 0.5, 0.5);
  const TierceProgress factorising = tierce_progress_slice (progress, 0.5, 1.0);
  const gsize side = (gsize) n_sources * TAPS;
  g_autoptr (TierceJudge) self = g_new (TierceJudge, 1);
  double *samples = fftw_alloc_real (FFT_SIZE);
  fftw_complex *spectrum = fftw_alloc_complex (N_BINS);

  G_LOCK (planner);
  *self = (TierceJudge){ tierce_matrix_ref (sources),
                         n_sources,
                         fftw_plan_dft_r2c_1d (FFT_SIZE, samples, spectrum, FFTW_ESTIMATE),
                         fftw_plan_dft_c2r_1d (FFT_SIZE, spectrum, samples, FFTW_ESTIMATE),
                         g_new0 (double, side *side),
                         g_new0 (double, side *TAPS) };
  G_UNLOCK (planner);
  fftw_free (samples);
  fftw_free (spectrum);

  g_autofree double *products = correlate (self, sources, &correlating, error);

  if (products == NULL)
    return NULL;
  for (gsize source = 0; source < n_sources; source++)
    {
      fill_grams (self, source, products);
      if (!factorise (self->own + source * TAPS * TAPS, TAPS, &standstill, error))
        return NULL;
    }
  return factorise (self->whole, (int) side, &factorising, error) ? g_steal_pointer (&self) : NULL;
}

void
tierce_judge_free (TierceJudge *self)
{
  G_LOCK (planner);
  fftw_destroy_plan (self->forward);
  fftw_destroy_plan (self->inverse);
  G_UNLOCK (planner);
  tierce_matrix_unref (self->sources);
  g_free (self->whole);
  g_free (self->own);
  g_free (self);
}

static double
get_projected_energy (const double *cholesky, gsize side, const double *products)
{
  g_autofree double *solved = g_memdup2 (products, side * sizeof (double));

  cblas_dtrsv (CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, (int) side, cholesky,
               (int) side, solved, 1);
  return cblas_ddot ((int) side, solved, 1, solved, 1);
}

static double
to_db (double wanted, double unwanted)
{
  const double db = 10.0 * log10 (wanted / MAX (unwanted, G_MINDOUBLE));

  return CLAMP (db, -TIERCE_MAX_METRIC_DB, TIERCE_MAX_METRIC_DB);
}

/* @products are those of @stem with all the delayed sources. */
static void
score_stem (const TierceJudge *self, gsize source, const float *stem, const double *products,
            double scores_db[TIERCE_N_METRICS])
{
  const float *truth = tierce_matrix_row (self->sources, source);
  const double product = products[source * TAPS];
  const double own =
      get_projected_energy (self->own + source * TAPS * TAPS, TAPS, products + source * TAPS);
  const double all = get_projected_energy (self->whole, self->n_sources * TAPS, products);
  double true_energy = 0.0;
  double energy = 0.0;

  for (gsize i = 0; i < self->sources->n_columns; i++)
    {
      true_energy += (double) truth[i] * truth[i];
      energy += (double) stem[i] * stem[i];
    }

  const double scaled = product * product / true_energy;

  scores_db[TIERCE_METRIC_SNR] = to_db (true_energy, true_energy - 2.0 * product + energy);
  scores_db[TIERCE_METRIC_SI_SDR] = to_db (scaled, energy - scaled);
  scores_db[TIERCE_METRIC_SDR] = to_db (own, energy - own);
  scores_db[TIERCE_METRIC_SIR] = to_db (own, all - own);
  scores_db[TIERCE_METRIC_SAR] = to_db (all, energy - all);
  for (guint metric = TIERCE_METRIC_SI_SDR; energy == 0.0 && metric < TIERCE_N_METRICS; metric++)
    scores_db[metric] = NAN;
}

gboolean
tierce_judge_score (const TierceJudge *self, const TierceMatrix *stems,
                    double scores_db[][TIERCE_N_METRICS], const TierceProgress *progress,
                    GError **error)
{
  g_return_val_if_fail (stems->n_rows >= self->n_sources, FALSE);
  g_return_val_if_fail (stems->n_columns == self->sources->n_columns, FALSE);

  g_autofree double *products = correlate (self, stems, progress, error);

  for (gsize source = 0; products != NULL && source < self->n_sources; source++)
    score_stem (self, source, tierce_matrix_row (stems, source),
                products + source * self->n_sources * TAPS, scores_db[source]);
  return products != NULL;
}
