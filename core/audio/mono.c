#include "core/audio/mono.h"

#include <math.h>
#include <soxr.h>

#define BLOCK_FRAMES 8192
#define PROBE_FRAMES 256
#define N_PROBES 200
#define OPPOSED_CORRELATION (-0.5)

/* Judged on short probes all along the recording, so that every stretch is mixed alike. */
static void
choose_gains (const TierceRecording *recording, float *gains)
{
  const guint n_channels = tierce_recording_get_n_channels (recording);

  gains[0] = 1.0f;
  if (n_channels == 1)
    return;

  const gsize probe_size = (gsize) PROBE_FRAMES * n_channels;
  g_autofree float *probes = g_new (float, N_PROBES *probe_size);
  double energies[TIERCE_MAX_CHANNELS] = { 0 };
  double products[TIERCE_MAX_CHANNELS] = { 0 };
  guint loudest = 0;

  for (gint64 i = 0; i < N_PROBES; i++)
    {
      const gint64 start = tierce_recording_get_n_frames (recording) * i / N_PROBES;

      tierce_recording_read (recording, (TierceSpan){ start, start + PROBE_FRAMES },
                             probes + i * probe_size);
    }
  for (gsize i = 0; i < N_PROBES * probe_size; i += n_channels)
    for (guint c = 0; c < n_channels; c++)
      energies[c] += (double) probes[i + c] * probes[i + c];
  for (guint c = 0; c < n_channels; c++)
    loudest = energies[c] > energies[loudest] ? c : loudest;
  for (gsize i = 0; i < N_PROBES * probe_size; i += n_channels)
    for (guint c = 0; c < n_channels; c++)
      products[c] += (double) probes[i + c] * probes[i + loudest];
  for (guint c = 0; c < n_channels; c++)
    {
      const gboolean is_opposed =
          products[c] < OPPOSED_CORRELATION * sqrt (energies[c] * energies[loudest]);

      gains[c] = (is_opposed ? -1.0f : 1.0f) / (float) n_channels;
    }
}

float *
tierce_recording_dup_mono (const TierceRecording *recording, gint64 start, guint rate,
                           gsize n_samples, const TierceProgress *progress, GError **error)
{
  const guint n_channels = tierce_recording_get_n_channels (recording);
  g_autofree float *samples = g_new0 (float, n_samples);
  g_autofree float *block = g_new (float, (gsize) BLOCK_FRAMES *n_channels);
  soxr_t resampler =
      soxr_create (tierce_recording_get_rate (recording), rate, 1, NULL, NULL, NULL, NULL);
  float gains[TIERCE_MAX_CHANNELS] = { 0 };
  gsize n_done = 0;

  choose_gains (recording, gains);
  while (n_done < n_samples && tierce_progress_step (progress, 0.0, error))
    {
      gsize n_taken = 0;
      gsize n_made = 0;

      tierce_recording_read (recording, (TierceSpan){ start, start + BLOCK_FRAMES }, block);
      for (gsize i = 0; i < BLOCK_FRAMES; i++)
        {
          float sum = 0.0f;

          for (guint c = 0; c < n_channels; c++)
            sum += gains[c] * block[i * n_channels + c];
          block[i] = sum;
        }
      soxr_process (resampler, block, BLOCK_FRAMES, &n_taken, samples + n_done, n_samples - n_done,
                    &n_made);
      start += (gint64) n_taken;
      n_done += n_made;
    }
  soxr_delete (resampler);
  return n_done == n_samples ? g_steal_pointer (&samples) : NULL;
}
