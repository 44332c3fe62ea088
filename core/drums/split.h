/* The drums of the default method, in the compact form in which they are kept: a waveform at a low
 * rate for the low frequencies, and a share of the mix in each band for the rest. Private to
 * drums/. */
#pragma once

#include "core/drums/sound.h"
#include "core/dsp/bands.h"
#include "core/formats/container.h"

/* The window of the low waveform. Its frames and bins are those of the recording's STFT. */
#define TIERCE_LOW_WINDOW 64
#define TIERCE_LOW_HOP (TIERCE_LOW_WINDOW / 4)
#define TIERCE_LOW_BINS (TIERCE_LOW_WINDOW / 2 + 1)

typedef struct
{
  guint n_channels;
  gsize n_frames;
  TierceStft *stft;
  TierceStft *low_stft;
  TierceBands *bands;
  TierceMatrix *low;    /* A row for each channel. */
  TierceMatrix *shares; /* Frames x bands. */
} TierceSplit;

/* About 23 ms, and a multiple of the low window. */
gsize tierce_split_choose_window (guint rate);

/* A split that has its shape but no values yet. */
TierceSplit *tierce_split_new (const TierceRecording *recording);
void tierce_split_free (TierceSplit *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSplit, tierce_split_free)

/* The length of a low waveform that has @n_frames. */
static inline gsize
tierce_split_count_low_samples (gsize n_frames)
{
  return (n_frames + 1) * TIERCE_LOW_HOP - TIERCE_LOW_WINDOW;
}

/* What the values take, or will take. */
gsize tierce_split_get_n_bytes (const TierceSplit *self);

/* In the manner of container.h. */
void tierce_split_write (const TierceSplit *self, TierceContainer *container);
void tierce_split_read (TierceSplit *self, TierceContainer *container);

/* One thread's buffers. */
typedef struct _TierceSplitReader TierceSplitReader;

TierceSplitReader *tierce_split_reader_new (const TierceSplit *split);
void tierce_split_reader_free (TierceSplitReader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TierceSplitReader, tierce_split_reader_free)

/* Writes the spectrum of the drums in one frame and channel, given that of the mix. */
void tierce_split_reader_extract (TierceSplitReader *self, gsize frame, guint channel,
                                  const float complex *mix, float complex *drums);
