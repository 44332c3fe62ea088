#include "core/organ/dictionary.h"

#include <math.h>

#include "core/audio/mono.h"
#include "core/dsp/median.h"
#include "core/dsp/stft.h"
#include "core/factor/factorise.h"
#include "core/factor/nmf.h"

#define N_ITERATIONS 12
#define START_DOUBT 0.01f /* The first activation of a note while its key is up. */

TierceMatrix *
tierce_dictionary_analyse (const TierceRecording *recording, gint64 start, gsize n_frames,
                           const TierceProgress *progress, GError **error)
{
  const gint64 lead = (gint64) tierce_recording_get_rate (recording) * TIERCE_DICTIONARY_HOP / 2
                      / TIERCE_DICTIONARY_RATE;
  g_autofree float *samples =
      tierce_recording_dup_mono (recording, start - lead, TIERCE_DICTIONARY_RATE,
                                 (n_frames + 1) * TIERCE_DICTIONARY_HOP, progress, error);

  if (samples == NULL)
    return NULL;

  g_autoptr (TierceStft) stft = tierce_stft_new (TIERCE_DICTIONARY_WINDOW, TIERCE_DICTIONARY_HOP);
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  TierceMatrix *magnitudes = tierce_matrix_new (n_frames, TIERCE_DICTIONARY_BINS);

  for (gsize frame = 0; frame < n_frames; frame++)
    tierce_stft_frame_measure (buffers, samples + frame * TIERCE_DICTIONARY_HOP, 1,
                               tierce_matrix_row (magnitudes, frame));
  for (gsize i = 0; i < tierce_matrix_get_size (magnitudes); i++)
    magnitudes->values[i] = sqrtf (magnitudes->values[i]);
  return magnitudes;
}

/* The frames, counted from the sample @start, whose centres lie in @span; at least one. */
static TierceSpan
find_frames (const TierceRecording *recording, gint64 start, TierceSpan span)
{
  const double hop = (double) TIERCE_DICTIONARY_HOP * tierce_recording_get_rate (recording)
                     / TIERCE_DICTIONARY_RATE;
  const gint64 first = llround ((double) (span.start - start) / hop);
  const gint64 end = llround ((double) (span.end - start) / hop);

  return (TierceSpan){ first, MAX (end, first + 1) };
}

/* @w is bins x notes. */
static TierceAtom
keep_largest (const TierceMatrix *w, gsize note, float level)
{
  float values[TIERCE_DICTIONARY_BINS];
  TierceAtom atom = { 0 };
  gsize count = 0;

  for (gsize bin = 0; bin < TIERCE_DICTIONARY_BINS; bin++)
    values[bin] = tierce_matrix_row (w, bin)[note];

  const float bar = tierce_quantile (values, TIERCE_DICTIONARY_BINS,
                                     1.0 - (TIERCE_ATOM_SIZE + 0.5) / TIERCE_DICTIONARY_BINS);

  for (gsize bin = 0; bin < TIERCE_DICTIONARY_BINS && count < TIERCE_ATOM_SIZE; bin++)
    if (tierce_matrix_row (w, bin)[note] > bar)
      {
        atom.bins[count] = (guint16) bin;
        atom.values[count++] = level * tierce_matrix_row (w, bin)[note];
      }
  return atom;
}

/* Each component starts on the frames of one key, so that it is known which key it stands for. */
gboolean
tierce_dictionary_learn (TierceDictionary *self, const TierceRecording *recording,
                         const TierceScaleNote *notes, guint n_notes,
                         const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 0.0, 0.0);
  TierceSpan frames[TIERCE_N_KEYS] = { 0 };
  int keys[TIERCE_N_KEYS];
  gsize n_keys = 0;
  gsize n_frames = 0;

  if (n_notes == 0)
    return TRUE;
  for (guint i = 0; i < n_notes; i++)
    {
      const int key = notes[i].key;

      if (frames[key].end == 0)
        keys[n_keys++] = key;
      frames[key] = find_frames (recording, notes[0].span.start, notes[i].span);
      n_frames = MAX (n_frames, (gsize) frames[key].end);
    }

  g_autoptr (TierceMatrix) magnitudes =
      tierce_dictionary_analyse (recording, notes[0].span.start, n_frames, &standstill, error);

  if (magnitudes == NULL)
    return FALSE;

  g_autoptr (TierceMatrix) v = tierce_matrix_transpose (magnitudes);
  g_autoptr (TierceMatrix) w = tierce_matrix_new (TIERCE_DICTIONARY_BINS, n_keys);
  g_autoptr (TierceMatrix) h = tierce_matrix_new (n_keys, n_frames);

  for (gsize note = 0; note < n_keys; note++)
    {
      const TierceSpan own = frames[keys[note]];

      for (gsize frame = 0; frame < n_frames; frame++)
        tierce_matrix_row (h, note)[frame] = START_DOUBT;
      for (gint64 frame = own.start; frame < own.end; frame++)
        {
          tierce_matrix_row (h, note)[frame] = 1.0f;
          for (gsize bin = 0; bin < TIERCE_DICTIONARY_BINS; bin++)
            tierce_matrix_row (w, bin)[note] +=
                tierce_matrix_row (magnitudes, frame)[bin] / (float) tierce_span_length (own);
        }
    }

  const TierceFactoriseOptions options = {
    .beta = TIERCE_BETA_EUCLIDEAN, .max_iterations = N_ITERATIONS, .first_w = w, .first_h = h
  };
  g_autoptr (TierceFactors) factors = tierce_factorise (v, &options, progress, error);

  for (gsize note = 0; factors != NULL && note < n_keys; note++)
    {
      const TierceSpan own = frames[keys[note]];
      const float level = tierce_median (tierce_matrix_row (factors->h, note) + own.start,
                                         (gsize) tierce_span_length (own));

      self->notes[keys[note]] = keep_largest (factors->w, note, level);
    }
  return factors != NULL;
}

static char *
name_matrix (const char *prefix)
{
  return g_strconcat (prefix, "-dictionary", NULL);
}

/* A row for each note that was heard: its key, its bins, and their values. */
#define ROW_SIZE (1 + 2 * TIERCE_ATOM_SIZE)

void
tierce_dictionary_write (const TierceDictionary *self, TierceContainer *container,
                         JsonObject *object, const char *prefix)
{
  g_autofree char *name = name_matrix (prefix);
  g_autoptr (TierceMatrix) all = tierce_matrix_new (TIERCE_N_KEYS, ROW_SIZE);
  gsize count = 0;

  for (int key = 0; key < TIERCE_N_KEYS; key++)
    if (tierce_atom_get_norm (&self->notes[key]) > 0.0f)
      {
        float *row = tierce_matrix_row (all, count++);

        row[0] = (float) key;
        for (gsize i = 0; i < TIERCE_ATOM_SIZE; i++)
          {
            row[1 + i] = self->notes[key].bins[i];
            row[1 + TIERCE_ATOM_SIZE + i] = self->notes[key].values[i];
          }
      }

  g_autoptr (TierceMatrix) rows = tierce_matrix_cut (all, 0, 0, count, ROW_SIZE);

  json_object_set_int_member (object, "dictionary_notes", (gint64) count);
  if (count > 0)
    tierce_container_add_matrix (container, name, rows);
}

void
tierce_dictionary_read (TierceDictionary *self, TierceContainer *container, JsonObject *object,
                        const char *prefix)
{
  g_autofree char *name = name_matrix (prefix);
  const gsize count =
      (gsize) tierce_container_read_int (container, object, "dictionary_notes", 0, TIERCE_N_KEYS);
  g_autoptr (TierceMatrix) rows =
      count > 0 ? tierce_container_read_matrix (container, name, count, ROW_SIZE) : NULL;

  for (gsize note = 0; rows != NULL && note < count; note++)
    {
      const float *row = tierce_matrix_row (rows, note);

      for (gsize i = 0; i < TIERCE_ATOM_SIZE; i++)
        {
          if (row[0] >= TIERCE_N_KEYS || row[1 + i] >= TIERCE_DICTIONARY_BINS)
            {
              tierce_container_reject (container, name);
              return;
            }
          self->notes[(int) row[0]].bins[i] = (guint16) row[1 + i];
          self->notes[(int) row[0]].values[i] = row[1 + TIERCE_ATOM_SIZE + i];
        }
    }
}
