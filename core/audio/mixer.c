#include "core/audio/mixer.h"

#include <stdatomic.h>

#include "core/base/parallel.h"

#define BLOCK_FRAMES 1024
#define N_BLOCKS 128
/* A take fills no more than this, which is 1.5 s at 44.1 kHz. */
#define TAKE_BLOCKS 64
/* A whole ramp takes 512 frames. */
#define RAMP_STEP (1.0f / 512)

typedef struct
{
  guint take;
  gsize n_frames;
  gsize n_tracks;
  double position;
  double step; /* Frames of the recording for each frame here. */
  float samples[BLOCK_FRAMES * 2 * TIERCE_MAX_TRACKS];
} Block;

struct _TierceMixer
{
  _Atomic float wanted_gains[TIERCE_MAX_TRACKS];
  atomic_size_t n_written;
  atomic_size_t n_read;
  atomic_uint take; /* The newest, which becomes the live one once it has sound. */
  atomic_uint live_take;
  atomic_uint ended_take;
  _Atomic gint64 position;
  atomic_uint n_dropouts;

  /* The feeder's. */
  gsize take_start;

  /* The callback's. */
  gsize offset;
  float fade;
  float gains[TIERCE_MAX_TRACKS];

  Block blocks[N_BLOCKS];
};

TierceMixer *
tierce_mixer_new (void)
{
  return g_new0 (TierceMixer, 1);
}

void
tierce_mixer_free (TierceMixer *self)
{
  g_free (self);
}

void
tierce_mixer_set_gains (TierceMixer *self, const float gains[TIERCE_MAX_TRACKS])
{
  for (gsize i = 0; i < TIERCE_MAX_TRACKS; i++)
    self->wanted_gains[i] = gains[i];
}

gint64
tierce_mixer_get_position (const TierceMixer *self)
{
  return self->position;
}

guint
tierce_mixer_get_n_dropouts (const TierceMixer *self)
{
  return self->n_dropouts;
}

void
tierce_mixer_begin_take (TierceMixer *self, gint64 position)
{
  self->take++;
  self->take_start = self->n_written;
  self->position = position;
}

void
tierce_mixer_push (TierceMixer *self, const TierceMatrix *stereo, TierceSpan span)
{
  g_return_if_fail (self->n_written - self->n_read + tierce_divide_up (stereo->n_rows, BLOCK_FRAMES)
                    <= N_BLOCKS);

  for (gsize first = 0; first < stereo->n_rows; first += BLOCK_FRAMES)
    {
      Block *block = &self->blocks[self->n_written % N_BLOCKS];

      block->take = self->take;
      block->n_frames = MIN (stereo->n_rows - first, BLOCK_FRAMES);
      block->n_tracks = stereo->n_columns / 2;
      block->step = (double) tierce_span_length (span) / (double) stereo->n_rows;
      block->position = (double) span.start + (double) first * block->step;
      memcpy (block->samples, tierce_matrix_row (stereo, first),
              block->n_frames * stereo->n_columns * sizeof (float));
      self->n_written++;
    }
  self->live_take = self->take;
}

void
tierce_mixer_end_take (TierceMixer *self)
{
  self->ended_take = self->take;
  self->live_take = self->take;
}

void
tierce_mixer_silence (TierceMixer *self)
{
  self->take++;
  tierce_mixer_end_take (self);
}

void
tierce_mixer_reset (TierceMixer *self)
{
  self->n_read = self->n_written;
  self->offset = 0;
  self->fade = 0.0f;
}

gboolean
tierce_mixer_wants (const TierceMixer *self, gsize n_frames)
{
  const gsize n_read = self->n_read;
  const gsize end = self->n_written + tierce_divide_up (n_frames, BLOCK_FRAMES);

  return end - n_read <= N_BLOCKS && end - MAX (n_read, self->take_start) <= TAKE_BLOCKS;
}

gboolean
tierce_mixer_is_empty (const TierceMixer *self)
{
  return self->n_read == self->n_written;
}

static float
approach (float value, float target)
{
  return value + CLAMP (target - value, -RAMP_STEP, RAMP_STEP);
}

/* The block to play from, past those that are used up or replaced; NULL if there is none. */
static const Block *
find_block (TierceMixer *self, guint live_take)
{
  for (; !tierce_mixer_is_empty (self); self->n_read++)
    {
      const Block *block = &self->blocks[self->n_read % N_BLOCKS];

      if (self->offset < block->n_frames && (block->take >= live_take || self->fade > 0.0f))
        return block;
      self->offset = 0;
    }
  return NULL;
}

void
tierce_mixer_pull (TierceMixer *self, float *samples, gsize n_frames, guint n_channels)
{
  const guint live_take = self->live_take;
  float wanted[TIERCE_MAX_TRACKS];

  for (gsize i = 0; i < TIERCE_MAX_TRACKS; i++)
    wanted[i] = self->wanted_gains[i];
  memset (samples, 0, n_frames * n_channels * sizeof (float));

  for (gsize frame = 0; frame < n_frames; frame++, self->offset++)
    {
      const Block *block = find_block (self, live_take);
      float sides[2] = { 0.0f, 0.0f };

      if (block == NULL)
        {
          self->n_dropouts += self->fade > 0.0f && self->ended_take != live_take;
          self->fade = 0.0f;
          return;
        }
      for (gsize i = 0; i < block->n_tracks; i++)
        {
          const float *pair = block->samples + 2 * (self->offset * block->n_tracks + i);

          /* While nothing is heard, gains need no ramp. */
          self->gains[i] = self->fade > 0.0f ? approach (self->gains[i], wanted[i]) : wanted[i];
          sides[0] += self->gains[i] * pair[0];
          sides[1] += self->gains[i] * pair[1];
        }
      self->fade = approach (self->fade, block->take >= live_take ? 1.0f : 0.0f);
      for (guint side = 0; side < 2; side++)
        samples[frame * n_channels + side % n_channels] +=
            self->fade * sides[side] * 0.5f * (float) n_channels;
      if (frame + 1 == n_frames && block->take == self->take)
        self->position = (gint64) (block->position + (double) (self->offset + 1) * block->step);
    }
}
