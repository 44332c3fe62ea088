/* Follows a note: the path under the stroke along which partials stand out most. */
#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/matrix.h"
#include "core/dsp/stft.h"
#include "core/separate/brushes.h"

#define MAX_SECONDS 60
#define LOWEST_HZ 25.0
#define HIGHEST_HZ 16000.0
/* The window is long enough to part the partials, and otherwise short enough for vibrato. */
#define WINDOW_PERIODS 10.0
#define MIN_WINDOW_SECONDS 0.09
#define MAX_WINDOW_SECONDS 0.3

/* A bin's prominence is its level over the mean level of this many on either side. */
#define FLOOR_BINS 10
#define DYNAMIC_RANGE 1e-7f

#define STEPS_PER_OCTAVE 120
/* The note may lie this many steps beside the stroke. */
#define SLACK_STEPS 7
#define N_TRACKED_PARTIALS 8
#define GLIDE_DB_PER_STEP 0.5f
#define LEAP_DB 12.0f
/* Noise reaches about two thirds of this. */
#define MIN_PROMINENCE_DB 6.0f
/* The note has ended where it stands out by less than this part of its best. */
#define MIN_SALIENCE 0.35f

#define MAX_PARTIALS 40
/* Each partial is sought this far from where the last one points, since stiff strings are sharp. */
#define STRETCH_STEP 0.002
#define N_STRETCH_STEPS 3
/* Paint is as wide as a partial is in the separation's spectrogram, and as its pitch is unsure. */
#define LOBE_HZ 11.0
#define WIDTH 0.012
/* The paint ignores a smaller change of pitch, so that a held note needs few patches. */
#define STEADY_STEPS 1

typedef struct
{
  TierceSpan span;
  gint64 hop;
  gsize n_frames;
  double bin_hz;
  TierceSpan *steps;        /* For each frame, the pitches under the stroke. */
  TierceMatrix *prominence; /* Frames x bins, in decibels. */
  int *path;                /* For each frame, a pitch; -1 where the note is silent. */
} Tracing;

static void
tracing_clear (Tracing *self)
{
  g_free (self->steps);
  g_free (self->path);
  g_clear_pointer (&self->prominence, tierce_matrix_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Tracing, tracing_clear)

static int
hz_to_step (double hz)
{
  return (int) lround (STEPS_PER_OCTAVE * log2 (CLAMP (hz, LOWEST_HZ, HIGHEST_HZ) / LOWEST_HZ));
}

static double
step_to_hz (gint64 step)
{
  return LOWEST_HZ * exp2 ((double) step / STEPS_PER_OCTAVE);
}

static TiercePatch
get_bounds (const GArray *stroke)
{
  TiercePatch bounds = { { G_MAXINT64, 0 }, TIERCE_TOP_HZ, 0.0f };

  for (guint i = 0; i < stroke->len; i++)
    {
      const TiercePatch patch = g_array_index (stroke, TiercePatch, i);

      bounds = (TiercePatch){ { MIN (bounds.span.start, patch.span.start),
                                MAX (bounds.span.end, patch.span.end) },
                              MIN (bounds.low_hz, patch.low_hz),
                              MAX (bounds.high_hz, patch.high_hz) };
    }
  return bounds;
}

static void
find_steps (Tracing *self, const GArray *stroke)
{
  self->steps = g_new0 (TierceSpan, self->n_frames);
  for (guint i = 0; i < stroke->len; i++)
    {
      const TiercePatch patch = g_array_index (stroke, TiercePatch, i);
      const TierceSpan own = { MAX (hz_to_step (patch.low_hz) - SLACK_STEPS, 0),
                               hz_to_step (patch.high_hz) + SLACK_STEPS + 1 };

      for (gint64 frame = (patch.span.start - self->span.start) / self->hop;
           self->span.start + frame * self->hop < patch.span.end; frame++)
        {
          TierceSpan *steps = &self->steps[frame];

          *steps = steps->end == 0
                       ? own
                       : (TierceSpan){ MIN (steps->start, own.start), MAX (steps->end, own.end) };
        }
    }
}

/* Overwrites @power. */
static void
find_prominence (float *power, gsize n_bins, float *prominence)
{
  float peak = 0.0f;

  for (gsize bin = 0; bin < n_bins; bin++)
    peak = MAX (peak, power[bin]);
  for (gsize bin = 0; bin < n_bins; bin++)
    power[bin] = 10.0f * log10f (power[bin] + DYNAMIC_RANGE * peak + FLT_MIN);
  for (gsize bin = 0; bin < n_bins; bin++)
    {
      const gsize first = bin - MIN (bin, FLOOR_BINS);
      const gsize end = MIN (bin + FLOOR_BINS + 1, n_bins);
      float sum = 0.0f;

      for (gsize i = first; i < end; i++)
        sum += power[i];
      prominence[bin] = MAX (power[bin] - sum / (float) (end - first), 0.0f);
    }
}

static gboolean
analyse (Tracing *self, const TierceRecording *recording, const TierceStft *stft,
         const TierceProgress *progress, GError **error)
{
  const gint64 window = (gint64) tierce_stft_get_window (stft);
  const gsize n_bins = MIN (tierce_stft_get_n_bins (stft), (gsize) (HIGHEST_HZ / self->bin_hz));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (stft);
  g_autofree float *power = g_new (float, tierce_stft_get_n_bins (stft));

  self->prominence = tierce_matrix_new (self->n_frames, n_bins);
  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      const gint64 start = self->span.start + (gint64) frame * self->hop + (self->hop - window) / 2;
      g_autofree float *samples =
          tierce_recording_dup (recording, (TierceSpan){ start, start + window });

      if (!tierce_progress_step (progress, (double) frame / (double) self->n_frames, error))
        return FALSE;
      tierce_stft_frame_measure (buffers, samples, tierce_recording_get_n_channels (recording),
                                 power);
      find_prominence (power, n_bins, tierce_matrix_row (self->prominence, frame));
    }
  return TRUE;
}

static float
get_prominence (const Tracing *self, gsize frame, double hz)
{
  const float *row = tierce_matrix_row (self->prominence, frame);
  const gsize bin = (gsize) (hz / self->bin_hz);
  const float part = (float) (hz / self->bin_hz - (double) bin);

  return bin + 1 < self->prominence->n_columns ? (1.0f - part) * row[bin] + part * row[bin + 1]
                                               : 0.0f;
}

/* The mean prominence of a pitch's partials, of which the lower count more. */
static float
get_salience (const Tracing *self, gsize frame, gint64 step)
{
  const double hz = step_to_hz (step);
  float sum = 0.0f;
  float total = 0.0f;

  for (int partial = 1; partial <= N_TRACKED_PARTIALS; partial++)
    {
      sum += get_prominence (self, frame, partial * hz) / (float) partial;
      total += 1.0f / (float) partial;
    }
  return sum / total;
}

/* The step of the frame before @frame from which @step is best reached. Sets the @score so far. */
static int
find_origin (const Tracing *self, const TierceMatrix *scores, gsize frame, gint64 step, int best,
             float *score)
{
  const gint64 reach = (gint64) (LEAP_DB / GLIDE_DB_PER_STEP);
  const TierceSpan near =
      tierce_span_intersect (self->steps[frame - 1], (TierceSpan){ step - reach, step + reach });
  const float *before = tierce_matrix_row (scores, frame - 1);

  *score = before[best] - LEAP_DB;
  for (gint64 from = near.start; from < near.end; from++)
    {
      const float glided = before[from] - GLIDE_DB_PER_STEP * (float) ABS (from - step);

      if (glided > *score)
        {
          *score = glided;
          best = (int) from;
        }
    }
  return best;
}

/* Viterbi's algorithm. */
static void
find_path (Tracing *self)
{
  g_autoptr (TierceMatrix) scores =
      tierce_matrix_new (self->n_frames, hz_to_step (HIGHEST_HZ) + SLACK_STEPS + 1);
  float score = 0.0f;

  /* At first, the path holds the best ending in each frame. */
  self->path = g_new (int, self->n_frames);
  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      float *row = tierce_matrix_row (scores, frame);

      self->path[frame] = (int) self->steps[frame].start;
      for (gint64 step = self->steps[frame].start; step < self->steps[frame].end; step++)
        {
          if (frame > 0)
            find_origin (self, scores, frame, step, self->path[frame - 1], &score);
          row[step] = score + get_salience (self, frame, step);
          if (row[step] > row[self->path[frame]])
            self->path[frame] = (int) step;
        }
    }
  for (gsize frame = self->n_frames - 1; frame > 0; frame--)
    self->path[frame - 1] =
        find_origin (self, scores, frame, self->path[frame], self->path[frame - 1], &score);
}

/* Takes the silent frames out of the path. Returns: whether there is a note at all. */
static gboolean
trim_path (Tracing *self)
{
  float peak = 0.0f;
  float sum = 0.0f;
  gsize n_sounding = 0;

  for (gsize frame = 0; frame < self->n_frames; frame++)
    peak = MAX (peak, get_salience (self, frame, self->path[frame]));
  for (gsize frame = 0; frame < self->n_frames; frame++)
    {
      const float salience = get_salience (self, frame, self->path[frame]);

      if (salience <= MIN_SALIENCE * peak)
        self->path[frame] = -1;
      else
        {
          sum += salience;
          n_sounding++;
        }
    }
  return sum > MIN_PROMINENCE_DB * (float) n_sounding;
}

/* The mean prominence at @ratio times the path's frequency, over @frames. */
static float
measure_partial (const Tracing *self, TierceSpan frames, double ratio)
{
  float sum = 0.0f;

  for (gsize frame = (gsize) frames.start; frame < (gsize) frames.end; frame++)
    sum += get_prominence (self, frame, ratio * step_to_hz (self->path[frame]));
  return sum / (float) tierce_span_length (frames);
}

static void
paint_partial (const Tracing *self, TierceSpan frames, double ratio, GArray *patches)
{
  for (gint64 first = frames.start, end = first; first < frames.end; first = end)
    {
      const double pitch_hz = step_to_hz (self->path[first]);
      const double hz = ratio * pitch_hz;
      const double reach_hz = MIN (hypot (LOBE_HZ, WIDTH * hz), 0.3 * pitch_hz);

      while (end < frames.end && ABS (self->path[end] - self->path[first]) <= STEADY_STEPS)
        end++;

      const TierceSpan span = { self->span.start + first * self->hop,
                                MIN (self->span.start + end * self->hop, self->span.end) };
      const TiercePatch patch = tierce_patch_between (span, hz - reach_hz, hz + reach_hz);

      g_array_append_val (patches, patch);
    }
}

/* Paints the fundamental, and those partials that the note really has. */
static void
paint_note (const Tracing *self, TierceSpan frames, GArray *patches)
{
  double stretch = 1.0;

  paint_partial (self, frames, 1.0, patches);
  for (int partial = 2; partial <= MAX_PARTIALS; partial++)
    {
      const double expected = stretch;
      float best_db = MIN_PROMINENCE_DB;

      for (int i = -1; i <= N_STRETCH_STEPS; i++)
        {
          const double tried = expected + i * STRETCH_STEP;
          const float db = measure_partial (self, frames, partial * tried);

          if (db > best_db)
            {
              best_db = db;
              stretch = tried;
            }
        }
      if (best_db > MIN_PROMINENCE_DB)
        paint_partial (self, frames, partial * stretch, patches);
    }
}

/* A note ends at a silence or a leap, so that one stroke can trace a phrase. */
static GArray *
paint_notes (const Tracing *self)
{
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (TiercePatch));

  for (gsize first = 0, end = 1; first < self->n_frames; first = end++)
    if (self->path[first] >= 0)
      {
        while (end < self->n_frames && self->path[end] >= 0
               && ABS (self->path[end] - self->path[end - 1]) < SLACK_STEPS)
          end++;
        paint_note (self, (TierceSpan){ (gint64) first, (gint64) end }, patches);
      }
  return patches;
}

static GArray *
fail_to_find (GError **error)
{
  tierce_fail (error, TIERCE_ERROR_INVALID,
               _ ("There is no clear note under the stroke. Trace the lowest line of a note."));
  return NULL;
}

GArray *
tierce_brush_follow_note (const TierceDab *dabs, gsize count, const TierceRecording *recording,
                          const TierceProgress *progress, GError **error)
{
  const guint rate = tierce_recording_get_rate (recording);
  g_autoptr (GArray) stroke =
      tierce_brush_sweep (dabs, count, tierce_recording_get_span (recording));
  const TiercePatch bounds = get_bounds (stroke);

  if (stroke->len == 0)
    return fail_to_find (error);
  if (tierce_span_length (bounds.span) > (gint64) MAX_SECONDS * rate)
    {
      tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                   _ ("Notes can be followed for %d seconds at a time. Zoom in."), MAX_SECONDS);
      return NULL;
    }

  const double seconds = WINDOW_PERIODS / MAX (bounds.low_hz, LOWEST_HZ);
  const gsize window =
      tierce_stft_choose_window (CLAMP (seconds, MIN_WINDOW_SECONDS, MAX_WINDOW_SECONDS), rate);
  const gint64 hop = (gint64) window / 4;
  g_autoptr (TierceStft) stft = tierce_stft_new (window, (gsize) hop);
  g_auto (Tracing) self = { bounds.span, hop,
                            (gsize) ((tierce_span_length (bounds.span) + hop - 1) / hop),
                            rate / (double) window };

  find_steps (&self, stroke);
  if (!analyse (&self, recording, stft, progress, error))
    return NULL;
  find_path (&self);
  return trim_path (&self) ? paint_notes (&self) : fail_to_find (error);
}
