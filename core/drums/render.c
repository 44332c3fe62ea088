/* The stems and parts as sound. The last of each set is what the others leave, so they sum. */
#include <float.h>

#include "core/drums/drums-private.h"
#include "core/drums/kit.h"

/* At either end of the balance, the odds of the drums change by this factor. */
#define BALANCE_ODDS 4.0
/* The higher harmonics of a bass note would otherwise take the chords that fit them. */
#define BASS_FADES_HZ 250.0

typedef struct
{
  const TierceDrums *drums;
  const TierceStft *stft;
  float odds;
  TierceSplitReader *reader;
} Extraction;

/* Shares out the bins among groups of a model's components, as in equations 17 and 18. */
typedef struct
{
  const TierceTensor *tensor;
  const TierceSpan *groups;
  gsize n_groups; /* The last gets no output. */
  gboolean is_squared;
  double first_fades_hz; /* Above this, the first group counts for ever less; or 0. */
} Sharing;

static void
share_frame (gsize frame, guint channel, const float complex *input, float complex *outputs,
             gpointer user_data)
{
  const Sharing *self = user_data;
  const gsize n_bands = self->tensor->spectra->n_columns;
  const gsize n_bins = tierce_stft_get_n_bins (self->tensor->stft);
  g_autofree float *shares = g_new0 (float, (self->n_groups + 1) * n_bands + n_bins);
  float *totals = shares + self->n_groups * n_bands;
  float *gains = totals + n_bands;

  for (gsize group = 0; group < self->n_groups; group++)
    {
      float *share = shares + group * n_bands;

      tierce_tensor_predict (self->tensor, frame, channel, self->groups[group], share);
      for (gsize band = 0; group == 0 && self->first_fades_hz > 0.0 && band < n_bands; band++)
        share[band] /= (float) MAX (
            tierce_bands_get_centre_hz (self->tensor->bands, band) / self->first_fades_hz, 1.0);
      for (gsize band = 0; band < n_bands; band++)
        {
          share[band] *= self->is_squared ? share[band] : 1.0f;
          totals[band] += share[band];
        }
    }
  for (gsize group = 0; group + 1 < self->n_groups; group++)
    {
      float *share = shares + group * n_bands;

      for (gsize band = 0; band < n_bands; band++)
        share[band] /= totals[band] + FLT_MIN;
      tierce_bands_spread (self->tensor->bands, share, gains);
      for (gsize bin = 0; bin < n_bins; bin++)
        outputs[group * n_bins + bin] = gains[bin] * input[bin];
    }
}

static void
extract_by_model (const TierceDrums *self, gsize frame, guint channel, const float complex *mix,
                  float complex *drums)
{
  const TierceTensor *model = self->model;
  const TierceSpan groups[] = { tierce_tensor_get_unpitched (model),
                                tierce_tensor_get_notes (model) };

  if (model->settings.wiener)
    {
      share_frame (frame, channel, mix, drums, &(Sharing){ model, groups, G_N_ELEMENTS (groups) });
      return;
    }

  const gsize n_bins = tierce_stft_get_n_bins (model->stft);
  const float rms = (float) tierce_recording_get_rms (self->recording);
  g_autofree float *magnitudes = g_new (float, n_bins);

  tierce_tensor_predict (model, frame, channel, groups[0], magnitudes);
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      const float magnitude = tierce_magnitude (mix[bin]);

      drums[bin] = magnitude > 0.0f ? rms * magnitudes[bin] * (mix[bin] / magnitude) : 0.0f;
    }
}

/* Multiplies the ratio of the drums to the rest by @odds, by moving sound out of the stem that is
 * to be clean. Bins that are clearly one stem's hardly change. */
static void
lean (const float complex *mix, float complex *drums, gsize n_bins, float odds)
{
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      const float complex rest = mix[bin] - drums[bin];
      const float own = tierce_magnitude (drums[bin]);
      const float other = tierce_magnitude (rest);
      const float scale = (own + other) / (odds * own + other + FLT_MIN);

      drums[bin] = odds < 1.0f ? odds * scale * drums[bin] : mix[bin] - scale * rest;
    }
}

static void
extract_frame (gsize frame, guint channel, const float complex *mix, float complex *drums,
               gpointer user_data)
{
  const Extraction *self = user_data;

  if (self->reader != NULL)
    tierce_split_reader_extract (self->reader, frame, channel, mix, drums);
  else
    extract_by_model (self->drums, frame, channel, mix, drums);
  if (self->odds != 1.0f)
    lean (mix, drums, tierce_stft_get_n_bins (self->stft), self->odds);
}

TierceMatrix *
tierce_drums_render_drums (const TierceDrums *self, TierceSpan span, double balance)
{
  g_autoptr (TierceSplitReader) reader =
      self->split != NULL ? tierce_split_reader_new (self->split) : NULL;
  const TierceStft *stft = self->split != NULL ? self->split->stft : self->model->stft;
  Extraction extraction = { self, stft, (float) pow (BALANCE_ODDS, CLAMP (balance, -1.0, 1.0)),
                            reader };
  g_autofree float *mix =
      tierce_recording_dup (self->recording, tierce_filter_get_context (stft, span));

  return tierce_filter (stft, mix, self->model->n_channels, span, 1, extract_frame, &extraction);
}

/* Fills a row of @parts for each group, from @first_row on. @stem starts at the frame @start. */
static void
share_stem (Sharing sharing, const float *stem, gint64 start, TierceSpan span, TierceMatrix *parts,
            gsize first_row)
{
  const TierceTensor *tensor = sharing.tensor;
  const gint64 n_channels = tensor->n_channels;
  const TierceSpan context = tierce_filter_get_context (tensor->stft, span);
  g_autoptr (TierceMatrix) filtered =
      tierce_filter (tensor->stft, stem + (context.start - start) * n_channels, tensor->n_channels,
                     span, sharing.n_groups - 1, share_frame, &sharing);
  float *last = tierce_matrix_row (parts, first_row + filtered->n_rows);

  tierce_matrix_paste (parts, first_row, 0, filtered);
  memcpy (last, stem + (span.start - start) * n_channels, parts->n_columns * sizeof (float));
  for (gsize row = 0; row < filtered->n_rows; row++)
    for (gsize i = 0; i < parts->n_columns; i++)
      last[i] -= tierce_matrix_row (filtered, row)[i];
}

typedef struct
{
  const TierceDrums *drums;
  double balance;
} Leaning;

static TierceMatrix *
render_leaning (gconstpointer user_data, TierceSpan span)
{
  const Leaning *self = user_data;

  return tierce_drums_render_drums (self->drums, span, self->balance);
}

/* The drums and the pitched sound over @span, which may reach beyond the recording. */
static TierceMatrix *
render_stems (const TierceDrums *self, TierceSpan span, double balance)
{
  const Leaning leaning = { self, balance };
  g_autofree float *drums =
      tierce_sound_dup (&(TierceSound){ self->recording, render_leaning, &leaning }, span);
  TierceMatrix *stems =
      tierce_matrix_new (2, (gsize) tierce_span_length (span) * self->model->n_channels);
  float *pitched = tierce_matrix_row (stems, 1);

  memcpy (stems->values, drums, stems->n_columns * sizeof (float));
  tierce_recording_read (self->recording, span, pitched);
  for (gsize i = 0; i < stems->n_columns; i++)
    pitched[i] -= drums[i];
  return stems;
}

TierceMatrix *
tierce_drums_render (const TierceDrums *self, TierceSpan span, double balance, gboolean in_parts)
{
  g_return_val_if_fail (span.start >= 0 && span.start < span.end
                            && span.end <= tierce_recording_get_n_frames (self->recording),
                        NULL);

  if (!in_parts)
    return render_stems (self, span, balance);

  static const TierceSpan drums[TIERCE_N_DRUMS] = { { TIERCE_KIT_KICK, TIERCE_KIT_SNARE },
                                                    { TIERCE_KIT_SNARE, TIERCE_KIT_CYMBALS },
                                                    { TIERCE_KIT_CYMBALS, TIERCE_KIT_COMPONENTS } };
  const gint64 n_bass_notes = self->model->settings.n_notes;
  const TierceSpan pitched[] = { { 0, n_bass_notes },
                                 { n_bass_notes, (gint64) self->model->n_notes } };
  const TierceSpan of_model = tierce_filter_get_context (self->model->stft, span);
  const TierceSpan of_kit = tierce_filter_get_context (self->kit->stft, span);
  const TierceSpan context = { MIN (of_model.start, of_kit.start), MAX (of_model.end, of_kit.end) };
  g_autoptr (TierceMatrix) stems = render_stems (self, context, balance);
  TierceMatrix *parts = tierce_matrix_new (TIERCE_N_PARTS, (gsize) tierce_span_length (span)
                                                               * self->model->n_channels);

  share_stem ((Sharing){ self->kit, drums, G_N_ELEMENTS (drums), TRUE }, stems->values,
              context.start, span, parts, TIERCE_PART_KICK);
  share_stem ((Sharing){ self->model, pitched, G_N_ELEMENTS (pitched), TRUE, BASS_FADES_HZ },
              tierce_matrix_row (stems, 1), context.start, span, parts, TIERCE_PART_BASS);
  return parts;
}
