#include "core/drums/block.h"
#include "core/audio/mono.h"
#include "core/dsp/median.h"

#define RUN 64

void
tierce_rows_select (const float *const *rows, gsize n_rows, gsize n_columns, double fraction,
                    float *result)
{
  const gsize rank = MIN ((gsize) (fraction * (double) n_rows), n_rows - 1);
  g_autofree float *lowest = g_new (float, (rank + 1) * n_columns);

  for (gsize row = 0; row < n_rows; row++)
    {
      memcpy (result, rows[row], n_columns * sizeof (float));
      for (gsize place = 0; place < MIN (row, rank + 1); place++)
        {
          float *restrict kept = lowest + place * n_columns;
          float *restrict carried = result;

          for (gsize i = 0; i < n_columns; i++)
            {
              const float a = kept[i];
              const float b = carried[i];

              kept[i] = a < b ? a : b;
              carried[i] = a > b ? a : b;
            }
        }
      if (row <= rank)
        memcpy (lowest + row * n_columns, result, n_columns * sizeof (float));
    }
  memcpy (result, lowest + rank * n_columns, n_columns * sizeof (float));
}

TierceMatrix *
tierce_rows_quantile (const TierceMatrix *m, gssize from, gssize to, gssize step, double fraction)
{
  TierceMatrix *result = tierce_matrix_new (m->n_rows, m->n_columns);
  g_autofree const float **rows = g_new (const float *, (gsize) ((to - from) / step + 1));

  for (gssize row = 0; row < (gssize) m->n_rows; row++)
    {
      gsize count = 0;
      float *out = tierce_matrix_row (result, (gsize) row);

      if (row % step != 0)
        {
          memcpy (out, out - m->n_columns, m->n_columns * sizeof (float));
          continue;
        }
      for (gssize i = row + from; i <= row + to; i += step)
        if (i >= 0 && i < (gssize) m->n_rows)
          rows[count++] = tierce_matrix_row (m, (gsize) i);
      if (count == 0)
        rows[count++] = tierce_matrix_row (m, (gsize) row);
      tierce_rows_select (rows, count, m->n_columns, fraction, out);
    }
  return result;
}

void
tierce_wave_cut (const TierceMatrix *wave, gssize start, gsize n, float *out)
{
  const TierceSpan inside = tierce_span_intersect ((TierceSpan){ start, start + (gssize) n },
                                                   (TierceSpan){ 0, (gint64) wave->n_columns });

  memset (out, 0, n * sizeof (float));
  if (tierce_span_length (inside) > 0)
    memcpy (out + (inside.start - start), wave->values + inside.start,
            (gsize) tierce_span_length (inside) * sizeof (float));
}

TierceMatrix *
tierce_wave_analyse (const TierceStft *stft, const TierceMatrix *wave)
{
  const TierceSpan frames =
      tierce_stft_get_frames (stft, (TierceSpan){ 0, (gint64) wave->n_columns });
  const TierceSpan context = tierce_stft_get_samples (stft, frames);
  g_autofree float *padded = g_new (float, (gsize) tierce_span_length (context));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  TierceMatrix *spectra = tierce_matrix_new ((gsize) frames.end, 2 * tierce_stft_get_n_bins (stft));

  tierce_wave_cut (wave, context.start, (gsize) tierce_span_length (context), padded);
  for (gsize t = 0; t < spectra->n_rows; t++)
    memcpy (tierce_matrix_row (spectra, t),
            tierce_spectrum_analyse (buffers, padded + t * tierce_stft_get_hop (stft), 1),
            spectra->n_columns * sizeof (float));
  return spectra;
}

TierceMatrix *
tierce_wave_synthesise (const TierceStft *stft, const TierceMatrix *spectra, gsize n)
{
  const TierceSpan context =
      tierce_stft_get_samples (stft, (TierceSpan){ 0, (gint64) spectra->n_rows });
  g_autoptr (TierceMatrix) padded = tierce_matrix_new (1, (gsize) tierce_span_length (context));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);

  for (gsize t = 0; t < spectra->n_rows; t++)
    tierce_stft_frame_synthesise_from (buffers, tierce_matrix_row (spectra, t),
                                       padded->values + t * tierce_stft_get_hop (stft));
  return tierce_matrix_cut (padded, 0, (gsize) -context.start, 1, n);
}

TierceMatrix *
tierce_spectra_get_magnitudes (const TierceMatrix *spectra)
{
  TierceMatrix *m = tierce_matrix_new (spectra->n_rows, spectra->n_columns / 2);

  for (gsize i = 0; i < tierce_matrix_get_size (m); i++)
    m->values[i] = tierce_magnitude (((const float complex *) spectra->values)[i]);
  return m;
}

static void
pool_rms (const TierceBands *bands, const float *powers, float *out)
{
  tierce_bands_pool (bands, powers, out);
  for (gsize b = 0; b < tierce_bands_get_count (bands); b++)
    out[b] = sqrtf (
        out[b] * (float) (tierce_bands_get_bin_hz (bands) / tierce_bands_get_width_hz (bands, b)));
}

static void
measure_run (TierceBlock *self, const TierceRecording *recording, gsize first, gsize count)
{
  const TierceSplit *split = self->split;
  const gsize n_bins = tierce_stft_get_n_bins (split->stft), nc = split->n_channels;
  const float scale =
      (float) (1.0 / MAX (tierce_recording_get_rms (recording), TIERCE_QUIETEST_RMS));
  g_autofree float *samples = tierce_recording_dup (
      recording,
      tierce_stft_get_samples (split->stft, (TierceSpan){ self->first_frame + first,
                                                          self->first_frame + first + count }));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (split->stft);
  g_autoptr (TierceStftFrame) low_buffers = tierce_stft_frame_new (split->low_stft);
  g_autoptr (TierceMatrix) mags = tierce_matrix_new (count, n_bins);
  g_autofree float complex *mid = g_new (float complex, n_bins);
  g_autofree float *tmp = g_new (float, n_bins);

  for (gsize i = 0; i < count; i++)
    {
      float *a = tierce_matrix_row (mags, i);
      memset (mid, 0, n_bins * sizeof (float complex));
      for (gsize c = 0; c < nc; c++)
        {
          const float complex *x = tierce_spectrum_analyse (
              buffers, samples + i * tierce_stft_get_hop (split->stft) * nc + c, nc);
          float complex low[TIERCE_LOW_BINS];
          for (gsize b = 0; b < n_bins; b++)
            {
              a[b] += tierce_power (scale * x[b]) / (float) nc;
              mid[b] += scale * self->direction[c] / (float) nc * x[b];
            }
          for (int b = 0; b < TIERCE_LOW_BINS; b++)
            low[b] = scale * x[b] * CLAMP ((30 - b) / 6.0f, 0.0f, 1.0f);
          tierce_stft_frame_synthesise_from (low_buffers, (float *) low,
                                             tierce_matrix_row (self->low, c)
                                                 + (first + i) * TIERCE_LOW_HOP);
        }
      pool_rms (split->bands, a, tierce_matrix_row (self->levels, first + i));
      for (gsize b = 0; b < n_bins; b++)
        {
          a[b] = sqrtf (a[b]);
          tmp[b] = tierce_power (mid[b]);
        }
      pool_rms (split->bands, tmp, tierce_matrix_row (self->centred, first + i));
    }
  g_autoptr (TierceMatrix) p = tierce_running_median (mags, 17);
  for (gsize i = 0; i < count; i++)
    {
      float *row = tierce_matrix_row (p, i);
      for (gsize o = 0; o < 6; o++)
        {
          float sum = 0;
          for (gsize b = 8u << o; b < MIN (16u << o, n_bins); b++)
            sum += row[b];
          tierce_matrix_row (self->octaves, first + i)[o] = sum / (float) (8u << o);
        }
      for (gsize b = 0; b < n_bins; b++)
        row[b] *= row[b];
      pool_rms (split->bands, row, tierce_matrix_row (self->noise, first + i));
    }
}

/* Share of the unpitched sources at fine frames given by first + step * row */
static TierceMatrix *
model_shares (TierceBlock *self, gsize n_rows, gssize first, gssize step, const double *hz, gsize n)
{
  const TierceTensor *m = self->model;
  TierceMatrix *r = tierce_matrix_new (n_rows, n);
  gsize nb = m->spectra->n_columns;
  g_autofree float *d = g_new (float, 2 * nb);
  gint64 last = -1;
  for (gsize t = 0; t < n_rows; t++)
    {
      gint64 pos = ((gint64) self->first_frame + first + step * (gssize) t - 1)
                   * (gint64) tierce_stft_get_hop (self->split->stft);
      gint64 f = MIN (tierce_stft_get_frame_at (m->stft, MAX (pos, 0)), (gint64) m->n_frames - 1);
      if (f != last)
        {
          tierce_tensor_predict (m, f, 0, (TierceSpan){ m->n_notes, m->n_components }, d);
          tierce_tensor_predict (m, f, 0, (TierceSpan){ 0, m->n_notes }, d + nb);
        }
      last = f;
      for (gsize i = 0; i < n; i++)
        {
          gsize b = tierce_bands_find (m->bands, hz[i]);
          tierce_matrix_row (r, t)[i] = d[b] / (d[b] + d[nb + b] + 1e-20f);
        }
    }
  return r;
}

TierceBlock *
tierce_block_new (const TierceSplit *split, const TierceRecording *recording,
                  const TierceTensor *model, TierceSpan frames)
{
  TierceBlock *self = g_new0 (TierceBlock, 1);
  const gsize n = (gsize) tierce_span_length (frames), nb = tierce_bands_get_count (split->bands);
  float sum = 0;

  self->split = split;
  self->model = model;
  self->first_frame = (gsize) frames.start;
  self->n_frames = n;
  tierce_recording_get_mono_gains (recording, self->direction);
  for (gsize c = 0; c < split->n_channels; c++)
    {
      self->direction[c] = copysignf (
          powf (tierce_matrix_row (model->gains, model->n_notes)[c], 1.0), self->direction[c]);
      sum += self->direction[c] * self->direction[c] / (float) split->n_channels;
    }
  for (gsize c = 0; c < split->n_channels; c++)
    self->direction[c] /= sqrtf (sum) + 1e-20f;
  self->low = tierce_matrix_new (split->n_channels, tierce_split_count_low_samples (n));
  self->mid = tierce_matrix_new (1, self->low->n_columns);
  self->levels = tierce_matrix_new (n, nb);
  self->noise = tierce_matrix_new (n, nb);
  self->centred = tierce_matrix_new (n, nb);
  self->octaves = tierce_matrix_new (n, 6);
  self->attacks = g_new0 (float, n);
  self->gate = g_new0 (float, n);
  for (gsize first = 0; first < n; first += RUN)
    measure_run (self, recording, first, MIN (RUN, n - first));
  for (gsize c = 0; c < split->n_channels; c++)
    for (gsize i = 0; i < self->mid->n_columns; i++)
      self->mid->values[i] +=
          self->direction[c] / (float) split->n_channels * tierce_matrix_row (self->low, c)[i];
  double hz[300];
  for (gsize b = 0; b < nb; b++)
    hz[b] = tierce_bands_get_centre_hz (split->bands, b);
  self->modelled = model_shares (self, n, 0, 1, hz, nb);
  for (gsize b = 0; b < 129; b++)
    hz[b] = tierce_bands_get_bin_hz (split->bands) * b / 4;
  self->modelled_low = model_shares (self, n / 4 + 8, -6, 4, hz, 129);
  return self;
}

void
tierce_block_free (TierceBlock *self)
{
  tierce_matrix_unref (self->low);
  tierce_matrix_unref (self->mid);
  tierce_matrix_unref (self->levels);
  tierce_matrix_unref (self->noise);
  tierce_matrix_unref (self->centred);
  tierce_matrix_unref (self->octaves);
  tierce_matrix_unref (self->modelled);
  tierce_matrix_unref (self->modelled_low);
  g_free (self->attacks);
  g_free (self->gate);
  g_free (self);
}

void
tierce_block_find_attacks (TierceBlock *self)
{
  g_autoptr (TierceMatrix) before =
      tierce_rows_quantile (self->octaves, -TIERCE_FRAMES (0.07), -1, 1, 0.5);
  g_autoptr (TierceMatrix) around = tierce_rows_quantile (self->octaves, -60, 60, 4, 0.5);

  for (gsize t = 0; t < self->n_frames; t++)
    {
      float sum = 0;
      for (gsize o = 0; o < 6; o++)
        sum += log1pf (MAX (self->octaves->values[t * 6 + o] - before->values[t * 6 + o], 0)
                       / (around->values[t * 6 + o] + 1e-4))
               / 6;
      self->attacks[t] = sum;
    }
  g_autofree float *copy = g_memdup2 (self->attacks, self->n_frames * sizeof (float));
  const float top = MAX (tierce_quantile (copy, self->n_frames, 0.98), 0.01);
  const float decay = expf (-TIERCE_FRAME_SECONDS / 0.08);
  float held = 0;
  for (gsize t = 0; t < self->n_frames; t++)
    {
      self->attacks[t] /= top;
      held = MAX (held * decay, MIN (self->attacks[t], 1));
      self->gate[t] = powf (held + 0.1, 0.5);
    }
}
