/* Section 3: onsets, after Bello, Duxbury, Davies and Sandler, "On the use of phase and energy for
 * musical onset detection in the complex domain". */
#include <math.h>

#include "core/base/parallel.h"
#include "core/bells/paper-private.h"
#include "core/dsp/median.h"

#define WINDOW_SECONDS 0.046
#define OVERLAP 4
#define FRAMES_PER_ITEM 256
#define ITEMS_PER_STEP 16

/* A peak is the highest point this far around... */
#define PEAK_REACH_SECONDS 0.045
/* ...and exceeds the median this far around by a share of the whole recording's mean. */
#define MEDIAN_REACH_SECONDS 0.1
#define MEAN_SHARE 0.25
/* The peaks above this quantile are certain. */
#define CERTAIN_QUANTILE 0.75

typedef struct
{
  const TierceRecording *recording;
  const TierceStft *stft;
  gsize first_item;
  gsize n_frames;
  float *surprises; /* The detection function. */
} Detection;

/* What the last two frames of one bin foretell: the same magnitude and the same turn of phase. */
typedef struct
{
  float foretold[2];
  float direction[2]; /* Of length 1, or 0. */
} Course;

static float
follow (Course *courses, const float *spectrum, gsize n_bins)
{
  float surprise = 0.0f;

  for (gsize bin = 0; bin < n_bins; bin++)
    {
      const Course last = courses[bin];
      const float x = spectrum[2 * bin];
      const float y = spectrum[2 * bin + 1];
      const float scale = 1.0f / (sqrtf (x * x + y * y) + G_MINFLOAT);
      const float turn_x = scale * (x * last.direction[0] + y * last.direction[1]);
      const float turn_y = scale * (y * last.direction[0] - x * last.direction[1]);
      const float miss_x = x - last.foretold[0];
      const float miss_y = y - last.foretold[1];

      surprise += sqrtf (miss_x * miss_x + miss_y * miss_y);
      courses[bin] = (Course){ { x * turn_x - y * turn_y, x * turn_y + y * turn_x },
                               { scale * x, scale * y } };
    }
  return surprise;
}

static void
detect_frames (gsize item, gpointer user_data)
{
  const Detection *self = user_data;
  const guint n_channels = tierce_recording_get_n_channels (self->recording);
  const gsize n_bins = tierce_stft_get_n_bins (self->stft);
  const gsize first = (self->first_item + item) * FRAMES_PER_ITEM;
  /* Two frames more, from which to foretell the first. */
  const TierceSpan frames = { (gint64) first - 2,
                              (gint64) MIN (first + FRAMES_PER_ITEM, self->n_frames) };
  g_autofree float *samples =
      tierce_recording_dup (self->recording, tierce_stft_get_samples (self->stft, frames));
  g_autoptr (TierceStftFrame) buffers = tierce_stft_frame_new (self->stft);

  for (guint channel = 0; channel < n_channels; channel++)
    {
      g_autofree Course *courses = g_new0 (Course, n_bins);

      for (gint64 frame = frames.start; frame < frames.end; frame++)
        {
          const gsize offset = (gsize) (frame - frames.start) * tierce_stft_get_hop (self->stft);

          tierce_stft_frame_analyse (buffers, samples + offset * n_channels + channel, n_channels);

          const float surprise = follow (courses, tierce_stft_frame_get_spectrum (buffers), n_bins);

          if (frame >= (gint64) first)
            self->surprises[frame] += surprise;
        }
    }
}

static gsize
count_frames (const Detection *self, double seconds)
{
  return (gsize) lround (seconds * tierce_recording_get_rate (self->recording)
                         / (double) tierce_stft_get_hop (self->stft));
}

static gboolean
is_peak (const Detection *self, gsize frame)
{
  const gsize reach = count_frames (self, PEAK_REACH_SECONDS);

  for (gsize other = frame - MIN (frame, reach); other < MIN (frame + reach + 1, self->n_frames);
       other++)
    if (self->surprises[other] > self->surprises[frame]
        || (other < frame && self->surprises[other] == self->surprises[frame]))
      return FALSE;
  return TRUE;
}

static float
get_median_around (const Detection *self, gsize frame)
{
  const gsize reach = count_frames (self, MEDIAN_REACH_SECONDS);
  const gsize first = frame - MIN (frame, reach);
  const gsize count = MIN (frame + reach + 1, self->n_frames) - first;
  g_autofree float *around = g_memdup2 (self->surprises + first, count * sizeof (float));

  return tierce_median (around, count);
}

static GArray *
pick_peaks (const Detection *self)
{
  GArray *onsets = g_array_new (FALSE, FALSE, sizeof (TiercePaperOnset));
  g_autoptr (GArray) heights = g_array_new (FALSE, FALSE, sizeof (float));
  double mean = 0.0;

  for (gsize frame = 0; frame < self->n_frames; frame++)
    mean += self->surprises[frame] / (double) self->n_frames;
  for (gsize frame = 0; frame < self->n_frames; frame++)
    if (is_peak (self, frame)
        && self->surprises[frame] > MEAN_SHARE * mean + get_median_around (self, frame))
      {
        const TierceSpan samples = tierce_stft_get_samples (
            self->stft, (TierceSpan){ (gint64) frame, (gint64) frame + 1 });
        const TiercePaperOnset onset = { MAX ((samples.start + samples.end) / 2, 0),
                                         self->surprises[frame] };

        g_array_append_val (onsets, onset);
        g_array_append_val (heights, self->surprises[frame]);
      }

  const double certain = tierce_quantile ((float *) heights->data, heights->len, CERTAIN_QUANTILE);

  for (guint i = 0; i < onsets->len; i++)
    {
      TiercePaperOnset *onset = &g_array_index (onsets, TiercePaperOnset, i);

      onset->probability = MIN (onset->probability / certain, 1.0);
    }
  return onsets;
}

GArray *
tierce_paper_find_onsets (const TierceRecording *recording, const TierceProgress *progress,
                          GError **error)
{
  const gsize window =
      tierce_stft_choose_window (WINDOW_SECONDS, tierce_recording_get_rate (recording));
  g_autoptr (TierceStft) stft = tierce_stft_new (window, window / OVERLAP);
  /* No frame runs past the end, where the cut would pass for a strike. */
  const gsize n_frames = (gsize) tierce_recording_get_n_frames (recording) / (window / OVERLAP);
  const gsize n_items = tierce_divide_up (n_frames, FRAMES_PER_ITEM);
  g_autofree float *surprises = g_new0 (float, n_frames);
  Detection detection = { recording, stft, 0, n_frames, surprises };

  for (; detection.first_item < n_items; detection.first_item += ITEMS_PER_STEP)
    {
      if (!tierce_progress_step (progress, (double) detection.first_item / (double) n_items, error))
        return NULL;
      tierce_parallel_for (MIN (n_items - detection.first_item, ITEMS_PER_STEP), detect_frames,
                           &detection);
    }
  return pick_peaks (&detection);
}
