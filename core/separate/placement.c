#include "core/separate/placement.h"

#include <float.h>
#include <math.h>

#include "core/base/parallel.h"
#include "core/separate/guide.h"

#define FRAMES_PER_ITEM 16
/* A source stays where it is, so a sample tells as much as the whole. */
#define MAX_SAMPLE_FRAMES 1024
#define SMOOTHING_BANDS 8
/* No source is taken for a perfect point, or the filter would amplify without bound. */
#define MAX_FOCUS 0.99f

gboolean
tierce_places_exist (const TierceSpectrogram *spectrogram)
{
  return spectrogram != NULL
         && tierce_recording_get_n_channels (tierce_spectrogram_get_recording (spectrogram)) == 2;
}

/* Writes three rows of @products: for each bin the sum of the channels' powers, their difference,
 * and twice the real part of their cross-spectrum. */
static void
multiply_channels (const float *left, const float *right, TierceMatrix *products)
{
  for (gsize bin = 0; bin < products->n_columns; bin++, left += 2, right += 2)
    {
      const float left_power = left[0] * left[0] + left[1] * left[1];
      const float right_power = right[0] * right[0] + right[1] * right[1];

      tierce_matrix_row (products, 0)[bin] = left_power + right_power;
      tierce_matrix_row (products, 1)[bin] = left_power - right_power;
      tierce_matrix_row (products, 2)[bin] = 2.0f * (left[0] * right[0] + left[1] * right[1]);
    }
}

typedef struct
{
  const TierceSpectrogram *spectrogram;
  const gsize *frames;
  TierceMatrix *places;
} Measuring;

static void
measure_frames (gsize item, gpointer user_data)
{
  const Measuring *measuring = user_data;
  const TierceStft *stft = tierce_spectrogram_get_stft (measuring->spectrogram);
  const TierceBands *bands = tierce_spectrogram_get_bands (measuring->spectrogram);
  const gsize n_bands = tierce_bands_get_count (bands);
  g_autoptr (TierceStftFrame) left = tierce_stft_frame_new (stft);
  g_autoptr (TierceStftFrame) right = tierce_stft_frame_new (stft);
  g_autoptr (TierceMatrix) products = tierce_matrix_new (3, tierce_stft_get_n_bins (stft));
  g_autofree float *power = g_new (float, n_bands);

  for (gsize row = item * FRAMES_PER_ITEM;
       row < MIN ((item + 1) * FRAMES_PER_ITEM, measuring->places->n_rows); row++)
    {
      const gint64 frame = (gint64) measuring->frames[row];
      g_autofree float *samples =
          tierce_recording_dup (tierce_spectrogram_get_recording (measuring->spectrogram),
                                tierce_stft_get_samples (stft, (TierceSpan){ frame, frame + 1 }));

      tierce_stft_frame_analyse (left, samples, 2);
      tierce_stft_frame_analyse (right, samples + 1, 2);
      multiply_channels (tierce_stft_frame_get_spectrum (left),
                         tierce_stft_frame_get_spectrum (right), products);
      tierce_bands_pool (bands, products->values, power);
      for (gsize axis = 0; axis < 2; axis++)
        {
          float *places = tierce_matrix_row (measuring->places, row) + axis * n_bands;

          tierce_bands_pool (bands, tierce_matrix_row (products, 1 + axis), places);
          for (gsize band = 0; band < n_bands; band++)
            places[band] /= power[band] + FLT_MIN;
        }
    }
}

TierceMatrix *
tierce_places_measure (const TierceSpectrogram *spectrogram, const gsize *frames, gsize n_frames)
{
  const gsize n_bands = tierce_bands_get_count (tierce_spectrogram_get_bands (spectrogram));
  Measuring measuring = { spectrogram, frames, tierce_matrix_new (n_frames, 2 * n_bands) };

  tierce_parallel_for (tierce_divide_up (n_frames, FRAMES_PER_ITEM), measure_frames, &measuring);
  return measuring.places;
}

static TierceMatrix *
get_sample_shares (const TierceExcerpt *sample, const TierceFit *fit)
{
  const gsize n_components = fit->activations->n_columns;
  g_autoptr (TierceMatrix) activations = tierce_matrix_new (sample->n_frames, n_components);
  TierceFit sampled = *fit;

  sampled.activations = activations;
  for (gsize row = 0; row < sample->n_frames; row++)
    memcpy (tierce_matrix_row (activations, row),
            tierce_matrix_row (fit->activations, sample->frames[row]),
            n_components * sizeof (float));
  return tierce_fit_get_shares (&sampled, 0, sample->n_frames, NULL);
}

/* Writes the mean of the @places where @source is loud and nearly alone. */
static void
place_source (const TierceExcerpt *sample, const TierceMatrix *places, const TierceMatrix *shares,
              guint source, float *placement)
{
  const gsize n_bands = shares->n_columns;
  g_autofree double *weights = g_new0 (double, n_bands);
  g_autofree double *sums = g_new0 (double, 2 * n_bands);

  for (gsize row = 0; row < sample->n_frames; row++)
    {
      const float *share = tierce_matrix_row (shares, row * sample->n_sources + source);
      const float *place = tierce_matrix_row (places, row);
      const double trust = tierce_excerpt_get_trust (sample, row);

      for (gsize band = 0; band < n_bands; band++)
        {
          const double squared = (double) share[band] * share[band];
          const double weight =
              trust * squared * squared * tierce_matrix_row (sample->power, row)[band];

          weights[band] += weight;
          sums[band] += weight * place[band];
          sums[n_bands + band] += weight * place[n_bands + band];
        }
    }
  for (gsize band = 0; band < n_bands; band++)
    {
      const gsize reach = (gsize) 4 * SMOOTHING_BANDS;
      double total = DBL_MIN;
      double balance = 0.0;
      double correlation = 0.0;

      for (gsize other = band - MIN (band, reach); other < MIN (band + reach + 1, n_bands); other++)
        {
          const double distance = ((double) other - (double) band) / SMOOTHING_BANDS;
          const double nearness = exp (-0.5 * distance * distance);

          total += nearness * weights[other];
          balance += nearness * sums[other];
          correlation += nearness * sums[n_bands + other];
        }
      total = MAX (total, hypot (balance, correlation));
      placement[band] = MAX_FOCUS * (float) (balance / total);
      placement[n_bands + band] = MAX_FOCUS * (float) (correlation / total);
    }
}

TierceMatrix *
tierce_placement_find (const TierceClip *clip, const TierceFit *fit)
{
  if (!tierce_places_exist (clip->spectrogram))
    return NULL;

  g_autoptr (TierceExcerpt) sample = tierce_excerpt_new_sample (clip, 1, MAX_SAMPLE_FRAMES);
  g_autoptr (TierceMatrix) places =
      tierce_places_measure (clip->spectrogram, sample->frames, sample->n_frames);
  g_autoptr (TierceMatrix) shares = get_sample_shares (sample, fit);
  TierceMatrix *placement = tierce_matrix_new (fit->n_sources, places->n_columns);

  tierce_guide_correct_shares (sample->guide, 0, shares);
  for (guint source = 0; source < fit->n_sources; source++)
    place_source (sample, places, shares, source, tierce_matrix_row (placement, source));
  return placement;
}

gboolean
tierce_placement_is_valid (const TierceMatrix *placement)
{
  const gsize n_bands = placement->n_columns / 2;

  for (gsize source = 0; source < placement->n_rows; source++)
    for (gsize band = 0; band < n_bands; band++)
      if (hypotf (tierce_matrix_row (placement, source)[band],
                  tierce_matrix_row (placement, source)[n_bands + band])
          > 0.5f * (MAX_FOCUS + 1.0f))
        return FALSE;
  return TRUE;
}

/* Each source's covariance times the inverse of the mix's, which is the mean of them all. */
void
tierce_placement_make_filter (const TierceMatrix *placement, const float *shares,
                              TierceMatrix *gains)
{
  const gsize n_bands = gains->n_columns;

  for (gsize band = 0; band < n_bands; band++)
    {
      float total = FLT_MIN;
      float mix_balance = 0.0f;
      float mix_correlation = 0.0f;

      for (gsize source = 0; source < placement->n_rows; source++)
        {
          const float share = shares[source * n_bands + band];

          total += share;
          mix_balance += share * tierce_matrix_row (placement, source)[band];
          mix_correlation += share * tierce_matrix_row (placement, source)[n_bands + band];
        }
      mix_balance /= total;
      mix_correlation /= total;

      const float determinant =
          1.0f - mix_balance * mix_balance - mix_correlation * mix_correlation;

      for (gsize source = 0; source < placement->n_rows; source++)
        {
          const float balance = tierce_matrix_row (placement, source)[band];
          const float correlation = tierce_matrix_row (placement, source)[n_bands + band];
          const float scale = shares[source * n_bands + band] / determinant;
          const float straight = 1.0f - balance * mix_balance - correlation * mix_correlation;
          const float skew = correlation * mix_balance - balance * mix_correlation;
          float *gain = tierce_matrix_row (gains, 4 * source) + band;

          gain[0] = scale * (straight + balance - mix_balance);
          gain[n_bands] = scale * (correlation - mix_correlation + skew);
          gain[2 * n_bands] = scale * (correlation - mix_correlation - skew);
          gain[3 * n_bands] = scale * (straight - balance + mix_balance);
        }
    }
}
