#include "core/organ/sampler.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/audio/decode.h"
#include "core/audio/mono.h"
#include "core/base/error.h"
#include "core/formats/sampler-marks.h"

#define MAX_DECODED_BYTES ((gint64) 16 << 20)
#define MAX_SAMPLE_VALUES ((gint64) 1 << 21) /* Frames times channels. */
#define MAX_KEPT_VALUES ((gint64) 1 << 24)
#define MAX_KEPT_SAMPLES 1024
#define MIN_SECONDS 0.2
#define MAX_RMS 100.0 /* Where full scale is 1. */
#define MIN_LOOP_FRAMES 8

/* The first seconds of a file. */
typedef struct
{
  TierceRecording *recording;
  TierceSamplerMarks marks;
} Sample;

struct _TierceSampler
{
  TierceSampleFiles *files;
  GHashTable *kept; /* Since small sets make many pipes of one sample. */
  gint64 n_kept_values;
};

static void
sample_free (gpointer data)
{
  tierce_recording_unref (((Sample *) data)->recording);
  g_free (data);
}

TierceSampler *
tierce_sampler_new (TierceSampleFiles *files)
{
  TierceSampler *self = g_new0 (TierceSampler, 1);

  self->files = files;
  self->kept = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, sample_free);
  return self;
}

void
tierce_sampler_free (TierceSampler *self)
{
  g_hash_table_unref (self->kept);
  g_free (self);
}

static gboolean
read_sample (TierceSampler *self, const char *file, TierceDecodeLimit limit, Sample *sample,
             const TierceProgress *progress, GError **error)
{
  const TierceProgress still = tierce_progress_slice (progress, 0.0, 0.0);
  TierceFilePart part;

  if (!tierce_sample_files_find (self->files, file, &part, error))
    return FALSE;
  if (!tierce_sampler_marks_read (part, &sample->marks))
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("This is neither WAV nor WavPack."));
  part.n_bytes = MIN (part.n_bytes, MAX_DECODED_BYTES);
  sample->recording = tierce_decode_start (part, limit, &still, error);
  return sample->recording != NULL;
}

static const Sample *
get_sample (TierceSampler *self, const TierceSampledPipe *pipe, double seconds,
            const TierceProgress *progress, GError **error)
{
  const TierceDecodeLimit limit = { pipe->start, ceil (seconds), MAX_SAMPLE_VALUES };
  g_autofree char *key =
      g_strdup_printf ("%" G_GINT64_FORMAT " %g %s", limit.n_frames, limit.seconds, pipe->file);
  Sample *kept = g_hash_table_lookup (self->kept, key);
  Sample sample = { 0 };

  if (kept != NULL || !read_sample (self, pipe->file, limit, &sample, progress, error))
    return kept;
  if (self->n_kept_values > MAX_KEPT_VALUES || g_hash_table_size (self->kept) >= MAX_KEPT_SAMPLES)
    {
      g_hash_table_remove_all (self->kept);
      self->n_kept_values = 0;
    }
  self->n_kept_values += tierce_recording_get_n_frames (sample.recording)
                         * tierce_recording_get_n_channels (sample.recording);
  kept = g_memdup2 (&sample, sizeof sample);
  g_hash_table_insert (self->kept, g_steal_pointer (&key), kept);
  return kept;
}

/* From the attack into the loop, and round it for @seconds; without a loop, up to the release. */
static TierceRecording *
sustain (const Sample *sample, const TierceSampledPipe *pipe, double seconds, GError **error)
{
  const guint rate = tierce_recording_get_rate (sample->recording);
  const guint n_channels = tierce_recording_get_n_channels (sample->recording);
  const gint64 length = tierce_recording_get_n_frames (sample->recording);
  const TierceSpan loop = tierce_span_length (pipe->loop) > 0 ? pipe->loop : sample->marks.loop;
  const gint64 release = pipe->release > 0 ? pipe->release : sample->marks.cue;
  const gboolean has_loop = tierce_span_length (loop) >= MIN_LOOP_FRAMES && loop.end > pipe->start;
  const gint64 end = has_loop ? loop.end : release > 0 ? release : length;
  const gint64 n_wanted = MIN ((gint64) ceil (seconds * rate), MAX_SAMPLE_VALUES / n_channels);
  g_autoptr (TierceRecording) held = tierce_recording_new (rate, n_channels);
  TierceSpan span = { pipe->start, MIN (end, length) };

  for (gint64 n_left = n_wanted; n_left > 0 && tierce_span_length (span) > 0;)
    {
      const gint64 count = MIN (tierce_span_length (span), n_left);
      g_autofree float *samples =
          tierce_recording_dup (sample->recording, (TierceSpan){ span.start, span.start + count });

      if (!tierce_recording_append (held, samples, (gsize) count, error))
        return NULL;
      n_left -= count;
      span = has_loop && loop.end <= length ? loop : (TierceSpan){ 0 };
    }
  return g_steal_pointer (&held);
}

static gboolean
add_pipe (TierceSampler *self, const TierceSampledPipe *pipe, float *sound, gsize *n_frames,
          const TierceProgress *progress, GError **error)
{
  /* Resampling to another rate than it is played at retunes the pipe. */
  const guint rate = (guint) lround (TIERCE_SAMPLER_RATE / exp2 (pipe->cents / 1200.0));
  const double seconds = (double) TIERCE_SAMPLER_FRAMES / rate;
  const Sample *sample = get_sample (self, pipe, seconds, progress, error);
  g_autoptr (TierceRecording) held = sample != NULL ? sustain (sample, pipe, seconds, error) : NULL;

  if (held == NULL)
    return FALSE;

  const gsize count = MIN (*n_frames, (gsize) lround (tierce_recording_get_seconds (held) * rate));

  if ((double) count < MIN_SECONDS * TIERCE_SAMPLER_RATE)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The sample is too short."));
  if (pipe->gain * tierce_recording_get_rms (held) > MAX_RMS)
    return tierce_fail (error, TIERCE_ERROR_INVALID, _ ("The sample is far too loud."));

  g_autofree float *mono = tierce_recording_dup_mono (held, 0, rate, count, progress, error);

  if (mono == NULL)
    return FALSE;
  for (gsize i = 0; i < count; i++)
    sound[i] += (float) pipe->gain * mono[i];
  *n_frames = count;
  return TRUE;
}

gboolean
tierce_sampler_add (TierceSampler *self, const TierceSampledPipe *pipe, float *sound,
                    gsize *n_frames, const TierceProgress *progress, GError **error)
{
  if (add_pipe (self, pipe, sound, n_frames, progress, error))
    return TRUE;

  g_autofree char *name = tierce_clean_name (pipe->file);

  tierce_error_name_file (error, name);
  return FALSE;
}
