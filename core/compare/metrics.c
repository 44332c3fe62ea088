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

#define TAPS 512
#define FFT_SIZE 4096
#define N_BINS (FFT_SIZE / 2 + 1)
#define STRIDE (FFT_SIZE - TAPS)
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

/* The Gram matrices are ill-conditioned, hence FFTW in double precision, with a planner of its own.
 */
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

/* Returns: at [source x TAPS + delay], the product of @sound with that source so delayed. */
static double *
correlate (const TierceJudge *self, const float *sound)
{
  double *products = g_new (double, self->n_sources *TAPS);
  g_autofree fftw_complex *sums = g_new0 (fftw_complex, self->n_sources * N_BINS);
  double *samples = fftw_alloc_real (FFT_SIZE);
  fftw_complex *of_sound = fftw_alloc_complex (N_BINS);
  fftw_complex *of_source = fftw_alloc_complex (N_BINS);

  for (gsize start = 0; start < self->sources->n_columns; start += STRIDE)
    {
      transform (self, sound, start, FFT_SIZE, samples, of_sound);
      for (gsize source = 0; source < self->n_sources; source++)
        {
          transform (self, tierce_matrix_row (self->sources, source), start, STRIDE, samples,
                     of_source);
          for (gsize bin = 0; bin < N_BINS; bin++)
            sums[source * N_BINS + bin] += of_sound[bin] * conj (of_source[bin]);
        }
    }
  for (gsize source = 0; source < self->n_sources; source++)
    {
      memcpy (of_source, sums + source * N_BINS, N_BINS * sizeof (fftw_complex));
      fftw_execute_dft_c2r (self->inverse, of_source, samples);
      for (gsize delay = 0; delay < TAPS; delay++)
        products[source * TAPS + delay] = samples[delay] / FFT_SIZE;
    }
  fftw_free (samples);
  fftw_free (of_sound);
  fftw_free (of_source);
  return products;
}

/* Enters every product in which a copy of @source is delayed no more than the other copy. */
static void
fill_gram (TierceJudge *self, gsize source)
{
  const gsize side = self->n_sources * TAPS;
  g_autofree double *products = correlate (self, tierce_matrix_row (self->sources, source));

  products[source * TAPS] *= 1.0 + RIDGE;
  for (gsize other = 0; other < self->n_sources; other++)
    for (gsize delay = 0; delay < TAPS; delay++)
      for (gsize later = delay; later < TAPS; later++)
        {
          const gsize a = source * TAPS + delay;
          const gsize b = other * TAPS + later;

          self->whole[MIN (a, b) * side + MAX (a, b)] = products[other * TAPS + later - delay];
        }
}

/* One source's rows of the Cholesky factorisation, so that it can be cancelled between them. */
static gboolean
factorise_rows (TierceJudge *self, gsize source)
{
  const int side = (int) self->n_sources * TAPS;
  const int done = (int) source * TAPS;
  double *rows = self->whole + done;
  double *corner = rows + (gsize) done * side;
  double *own = self->own + source * TAPS * TAPS;

  LAPACKE_dlacpy_work (LAPACK_COL_MAJOR, 'L', TAPS, TAPS, corner, side, own, TAPS);
  cblas_dtrsm (CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, TAPS, done, 1.0,
               self->whole, side, rows, side);
  cblas_dsyrk (CblasColMajor, CblasLower, CblasNoTrans, TAPS, done, -1.0, rows, side, 1.0, corner,
               side);
  return LAPACKE_dpotrf (LAPACK_COL_MAJOR, 'L', TAPS, own, TAPS) == 0
         && LAPACKE_dpotrf (LAPACK_COL_MAJOR, 'L', TAPS, corner, side) == 0;
}

TierceJudge *
tierce_judge_new (const TierceMatrix *sources, guint n_sources, const TierceProgress *progress,
                  GError **error)
{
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

  for (guint step = 0; step < 2 * n_sources; step++)
    {
      if (!tierce_progress_step (progress, 0.5 * step / n_sources, error))
        return NULL;
      if (step < n_sources)
        fill_gram (self, step);
      else if (!factorise_rows (self, step - n_sources))
        {
          tierce_fail (error, TIERCE_ERROR_INVALID,
                       _ ("The sources are too much alike to be told apart."));
          return NULL;
        }
    }
  return g_steal_pointer (&self);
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

void
tierce_judge_score (const TierceJudge *self, guint source, const float *stem,
                    double scores_db[TIERCE_N_METRICS])
{
  const float *truth = tierce_matrix_row (self->sources, source);
  g_autofree double *products = correlate (self, stem);
  const double product = products[(gsize) source * TAPS];
  const double own = get_projected_energy (self->own + (gsize) source * TAPS * TAPS, TAPS,
                                           products + (gsize) source * TAPS);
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
