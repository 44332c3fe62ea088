#include "core/audio/sound-files.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/base/parallel.h"

#define MAX_BLOCKS_AT_ONCE 16
#define HEADROOM 0.999f

typedef struct
{
  const TierceSounds *sounds;
  TierceOutputFile *const *files;
  TierceAudioFormat format;
  float gain;
  float peak; /* Measured only if the format clips. */
} Writing;

/* One pass over the recording. */
typedef struct
{
  Writing *writing;
  TierceSpan range; /* Of the sounds. */
  gint64 start;     /* Of the blocks in hand. */
  gsize n_blocks;
  TierceMatrix *blocks[MAX_BLOCKS_AT_ONCE];
  TierceEncoder *encoders[TIERCE_MAX_SOUNDS_AT_ONCE];
  GError *errors[TIERCE_MAX_SOUNDS_AT_ONCE];
  float peaks[TIERCE_MAX_SOUNDS_AT_ONCE];
} Pass;

static void
pass_clear (Pass *pass)
{
  for (guint i = 0; i < TIERCE_MAX_SOUNDS_AT_ONCE; i++)
    {
      g_clear_pointer (&pass->encoders[i], tierce_encoder_free);
      g_clear_error (&pass->errors[i]);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pass, pass_clear)

static void
render_block (gsize index, gpointer user_data)
{
  Pass *pass = user_data;
  const TierceSounds *sounds = pass->writing->sounds;
  const gint64 start = pass->start + (gint64) index * sounds->block_frames;
  const gint64 end =
      MIN (start + sounds->block_frames, tierce_recording_get_n_frames (sounds->like));

  pass->blocks[index] = sounds->render (sounds->source, pass->range, (TierceSpan){ start, end });
}

static void
encode_sound (gsize row, gpointer user_data)
{
  Pass *pass = user_data;
  const guint n_channels = tierce_recording_get_n_channels (pass->writing->sounds->like);
  const gboolean clips = tierce_audio_format_clips (pass->writing->format);
  const float gain = pass->writing->gain;

  for (gsize i = 0; i < pass->n_blocks && pass->errors[row] == NULL; i++)
    {
      const gsize n_samples = pass->blocks[i]->n_columns;
      float *samples = tierce_matrix_row (pass->blocks[i], row);
      float peak = pass->peaks[row];

      for (gsize at = 0; clips && at < n_samples; at++)
        {
          samples[at] *= gain;
          peak = MAX (peak, fabsf (samples[at]));
        }
      pass->peaks[row] = peak;
      tierce_encoder_write (pass->encoders[row], samples, n_samples / n_channels,
                            &pass->errors[row]);
    }
}

static gboolean
write_range (Writing *writing, TierceSpan range, const TierceProgress *progress, GError **error)
{
  const TierceRecording *like = writing->sounds->like;
  const gsize count = (gsize) tierce_span_length (range);
  const gint64 n_frames = tierce_recording_get_n_frames (like);
  const gint64 block_frames = writing->sounds->block_frames;
  const gsize at_once = MIN (2 * tierce_parallel_get_n_threads (), MAX_BLOCKS_AT_ONCE);
  g_auto (Pass) pass = { writing, range };

  for (gsize i = 0; i < count; i++)
    {
      pass.encoders[i] =
          tierce_encoder_new (writing->files[range.start + i], writing->format, like, error);
      if (pass.encoders[i] == NULL)
        return FALSE;
    }

  for (; pass.start < n_frames; pass.start += (gint64) at_once * block_frames)
    {
      if (!tierce_progress_step (progress, (double) pass.start / (double) n_frames, error))
        return FALSE;
      pass.n_blocks =
          MIN (at_once, tierce_divide_up ((gsize) (n_frames - pass.start), (gsize) block_frames));
      tierce_parallel_for (pass.n_blocks, render_block, &pass);
      tierce_parallel_for (count, encode_sound, &pass);
      for (gsize i = 0; i < pass.n_blocks; i++)
        tierce_matrix_unref (pass.blocks[i]);
      for (gsize i = 0; i < count; i++)
        if (pass.errors[i] != NULL)
          {
            g_propagate_error (error, g_steal_pointer (&pass.errors[i]));
            return FALSE;
          }
    }

  for (gsize i = 0; i < count; i++)
    {
      writing->peak = MAX (writing->peak, pass.peaks[i]);
      if (!tierce_encoder_finish (pass.encoders[i], error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
write_all (Writing *writing, const TierceProgress *progress, GError **error)
{
  const guint count = writing->sounds->count;

  for (guint first = 0; first < count; first += TIERCE_MAX_SOUNDS_AT_ONCE)
    {
      const guint end = MIN (first + TIERCE_MAX_SOUNDS_AT_ONCE, count);
      const TierceProgress part =
          tierce_progress_slice (progress, (double) first / count, (double) end / count);

      if (!write_range (writing, (TierceSpan){ first, end }, &part, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
tierce_sounds_write (const TierceSounds *sounds, TierceOutputFile *const *files,
                     TierceAudioFormat format, GPtrArray *warnings, const TierceProgress *progress,
                     GError **error)
{
  Writing writing = { sounds, files, format, 1.0f };

  if (!write_all (&writing, progress, error))
    return FALSE;
  if (writing.peak <= 1.0f)
    return TRUE;
  tierce_warn (warnings,
               _ ("A stem would have clipped in this format, so all were turned down by %.2f dB."),
               20.0 * log10 ((double) writing.peak / HEADROOM));
  writing.gain = HEADROOM / writing.peak;
  return write_all (&writing, progress, error);
}
