#include "core/organ/pipes.h"

#include <math.h>

#include "core/audio/mono.h"
#include "core/dsp/stft.h"
#include "core/organ/dictionary.h"

#define RATE 32000
#define WINDOW 12000 /* Long enough to part the partials of a 32-foot pipe. */
#define HOP 1500
#define N_BINS (WINDOW / 2 + 1)

/* The attack, and the room filling with sound, are not the pipe's steady tone. */
#define SETTLE_SECONDS 0.12
#define MAX_STEADY_SECONDS 2.0
#define MAX_NOISE_SECONDS 2.0
#define GUARD_SECONDS 0.05

#define NOISE_MARGIN 1.5f
#define ECHO_SHARE 0.02f /* Of the note before, which still rings. */
#define LINES_PER_OCTAVE 48
#define WEAKEST_LINE 1e-7f /* Against the key's strongest. */

#define NOISE TIERCE_N_KEYS /* Its lines come after the last key's. */
#define MAX_LINES (1 << 17)
#define MAX_POWER 1e12f

enum
{
  COLUMN_KEY,
  COLUMN_HZ,
  COLUMN_POWER,
  N_COLUMNS
};

struct _TiercePipes
{
  GArray *lines[TIERCE_N_KEYS + 1]; /* NULL for a key that was not heard. */
  double top_hz;
  TierceDictionary dictionary;
};

TiercePipes *
tierce_pipes_new (void)
{
  TiercePipes *self = g_atomic_rc_box_new0 (TiercePipes);

  self->top_hz = TIERCE_USABLE_BAND * RATE;
  return self;
}

TiercePipes *
tierce_pipes_ref (const TiercePipes *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
clear_pipes (gpointer data)
{
  TiercePipes *self = data;

  for (int key = 0; key <= NOISE; key++)
    g_clear_pointer (&self->lines[key], g_array_unref);
}

void
tierce_pipes_unref (TiercePipes *self)
{
  g_atomic_rc_box_release_full (self, clear_pipes);
}

/* The mean power of the windows that fit between two times. If none does, one is centred there. */
static float *
measure_power (const TierceRecording *recording, TierceStftFrame *frame, double start_seconds,
               double end_seconds, const TierceProgress *progress, GError **error)
{
  const double spare = (end_seconds - start_seconds) * RATE - WINDOW;
  const gsize n_frames = 1 + (gsize) (fmax (spare, 0.0) / HOP);
  const double first_seconds = start_seconds + fmin (spare, 0.0) / 2 / RATE;
  g_autofree float *samples = tierce_recording_dup_mono (
      recording, llround (first_seconds * tierce_recording_get_rate (recording)), RATE,
      WINDOW + (n_frames - 1) * HOP, progress, error);
  float *power = samples != NULL ? g_new0 (float, N_BINS) : NULL;

  for (gsize i = 0; samples != NULL && i < n_frames; i++)
    {
      tierce_stft_frame_analyse (frame, samples + i * HOP, 1);
      tierce_stft_frame_add_power (frame, 1.0f / TIERCE_HANN_POWER / (float) n_frames, power);
    }
  return power;
}

static long
find_cell (double hz)
{
  return lround (LINES_PER_OCTAVE * log2 (hz));
}

/* Each hill of the spectrum becomes a line at its centre of power, and lines very close together
 * become one. */
static GArray *
find_lines (const float *power)
{
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (TierceLine));
  float peak = 0.0f;

  for (gsize bin = 0; bin < N_BINS; bin++)
    peak = fmaxf (peak, power[bin]);
  for (gsize bin = 2; bin < N_BINS;)
    {
      TierceLine *last = lines->len > 0 ? &g_array_index (lines, TierceLine, lines->len - 1) : NULL;
      double sum = 0.0;
      double moment = 0.0;

      do
        {
          sum += power[bin];
          moment += (double) power[bin] * (double) bin * RATE / WINDOW;
          bin++;
        }
      while (bin + 1 < N_BINS && !(power[bin] <= power[bin - 1] && power[bin] < power[bin + 1]));
      if (sum <= WEAKEST_LINE * peak)
        continue;
      if (last != NULL && find_cell (last->hz) == find_cell (moment / sum))
        *last = (TierceLine){ (float) ((last->hz * last->power + moment) / (last->power + sum)),
                              last->power + (float) sum };
      else
        g_array_append_vals (lines, &(TierceLine){ (float) (moment / sum), (float) sum }, 1);
    }
  return lines;
}

static void
set_lines (TiercePipes *self, int key, const float *power)
{
  g_clear_pointer (&self->lines[key], g_array_unref);
  self->lines[key] = find_lines (power);
  if (self->lines[key]->len == 0)
    g_clear_pointer (&self->lines[key], g_array_unref);
}

gboolean
tierce_pipes_measure (TiercePipes *self, const TierceRecording *recording,
                      const TierceScaleNote *notes, guint n_notes, const TierceProgress *progress,
                      GError **error)
{
  const double rate = tierce_recording_get_rate (recording);
  const double lead_seconds =
      n_notes > 0 ? (double) notes[0].span.start / rate - GUARD_SECONDS : 0.0;
  const TierceProgress measuring = tierce_progress_slice (progress, 0.0, 0.5);
  const TierceProgress learning = tierce_progress_slice (progress, 0.5, 1.0);
  g_autoptr (TierceStft) stft = tierce_stft_new (WINDOW, HOP);
  g_autoptr (TierceStftFrame) frame = tierce_stft_frame_new (stft);
  const gboolean has_lead = lead_seconds * RATE >= WINDOW;
  g_autofree float *noise =
      has_lead ? measure_power (recording, frame, fmax (lead_seconds - MAX_NOISE_SECONDS, 0.0),
                                lead_seconds, &measuring, error)
               : g_new0 (float, N_BINS);

  if (noise == NULL)
    return FALSE;
  if (has_lead)
    set_lines (self, NOISE, noise);
  self->top_hz = fmin (self->top_hz, TIERCE_USABLE_BAND * rate);

  for (guint i = 0; i < n_notes; i++)
    {
      const TierceProgress step = tierce_progress_slice (&measuring, (double) i / n_notes, 1.0);
      const double start = (double) notes[i].span.start / rate;
      const double end = fmin ((double) notes[i].span.end / rate, start + MAX_STEADY_SECONDS);
      g_autofree float *power =
          measure_power (recording, frame, fmin (start + SETTLE_SECONDS, end), end, &step, error);
      g_autofree float *before =
          power != NULL ? measure_power (recording, frame, start - (double) WINDOW / RATE, start,
                                         &step, error)
                        : NULL;

      if (before == NULL)
        return FALSE;
      for (gsize bin = 0; bin < N_BINS; bin++)
        power[bin] =
            fmaxf (power[bin] - NOISE_MARGIN * noise[bin] - ECHO_SHARE * before[bin], 0.0f);
      set_lines (self, notes[i].key, power);
    }
  return tierce_dictionary_learn (&self->dictionary, recording, notes, n_notes, &learning, error);
}

gboolean
tierce_pipes_was_heard (const TiercePipes *self, int key)
{
  return key >= 0 && key < TIERCE_N_KEYS && self->lines[key] != NULL;
}

guint
tierce_pipes_count_heard (const TiercePipes *self)
{
  guint count = 0;

  for (int key = 0; key < TIERCE_N_KEYS; key++)
    count += self->lines[key] != NULL;
  return count;
}

static const TierceLine *
get_lines (const GArray *lines, guint *n_lines)
{
  *n_lines = lines != NULL ? lines->len : 0;
  return lines != NULL ? (const TierceLine *) lines->data : NULL;
}

const TierceLine *
tierce_pipes_get_lines (const TiercePipes *self, int key, guint *n_lines)
{
  return get_lines (tierce_pipes_was_heard (self, key) ? self->lines[key] : NULL, n_lines);
}

const TierceLine *
tierce_pipes_get_noise (const TiercePipes *self, guint *n_lines)
{
  return get_lines (self->lines[NOISE], n_lines);
}

double
tierce_pipes_get_top_hz (const TiercePipes *self)
{
  return self->top_hz;
}

const TierceDictionary *
tierce_pipes_get_dictionary (const TiercePipes *self)
{
  return &self->dictionary;
}

void
tierce_pipes_write (const TiercePipes *self, TierceContainer *container, JsonObject *object,
                    const char *prefix)
{
  g_autofree char *name = g_strconcat (prefix, "-lines", NULL);
  gsize n_rows = 0;

  for (int key = 0; key <= NOISE; key++)
    n_rows += self->lines[key] != NULL ? self->lines[key]->len : 0;

  g_autoptr (TierceMatrix) rows = tierce_matrix_new (n_rows, N_COLUMNS);
  float *row = rows->values;

  for (int key = 0; key <= NOISE; key++)
    for (guint i = 0; self->lines[key] != NULL && i < self->lines[key]->len; i++, row += N_COLUMNS)
      {
        row[COLUMN_KEY] = (float) key;
        row[COLUMN_HZ] = g_array_index (self->lines[key], TierceLine, i).hz;
        row[COLUMN_POWER] = g_array_index (self->lines[key], TierceLine, i).power;
      }
  json_object_set_double_member (object, "top_hz", self->top_hz);
  json_object_set_int_member (object, "n_lines", (gint64) n_rows);
  if (n_rows > 0)
    tierce_container_add_matrix (container, name, rows);
  tierce_dictionary_write (&self->dictionary, container, object, prefix);
}

TiercePipes *
tierce_pipes_read (TierceContainer *container, JsonObject *object, const char *prefix)
{
  TiercePipes *self = tierce_pipes_new ();
  g_autofree char *name = g_strconcat (prefix, "-lines", NULL);
  const gsize n_rows =
      (gsize) tierce_container_read_int (container, object, "n_lines", 0, MAX_LINES);
  g_autoptr (TierceMatrix) rows =
      n_rows > 0 ? tierce_container_read_matrix (container, name, n_rows, N_COLUMNS) : NULL;

  self->top_hz = tierce_container_read_double (
      container, object, "top_hz", TIERCE_USABLE_BAND * TIERCE_MIN_RATE, TIERCE_MAX_RATE);
  for (gsize i = 0; rows != NULL && i < n_rows; i++)
    {
      const float *row = tierce_matrix_row (rows, i);

      if (row[COLUMN_KEY] > NOISE || row[COLUMN_HZ] < 1.0f || row[COLUMN_HZ] > TIERCE_MAX_RATE
          || row[COLUMN_POWER] > MAX_POWER)
        {
          tierce_container_reject (container, name);
          break;
        }

      GArray **lines = &self->lines[(int) row[COLUMN_KEY]];

      if (*lines == NULL)
        *lines = g_array_new (FALSE, FALSE, sizeof (TierceLine));
      g_array_append_vals (*lines, &(TierceLine){ row[COLUMN_HZ], row[COLUMN_POWER] }, 1);
    }
  tierce_dictionary_read (&self->dictionary, container, object, prefix);
  return self;
}
