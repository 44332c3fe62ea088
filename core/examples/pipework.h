/* A synthesised pipe organ: recordings, in one channel, whose notes and stops are known.
 *
 * It builds pipes for any list of stops. Their timbre follows the stop's family and feet, and their
 * character its name and division, so a stop sounds the same in any list. */
#pragma once

#include "core/organ/organ.h"

#define TIERCE_PIPEWORK_MAX_STOPS 60

/* The first @n_stops of a specification, untaught. The first 10 make a small organ:
 *
 *   division 0, Great:  0 Principal 8, 1 Rohrflöte 8, 2 Octave 4, 3 Mixture III
 *   division 1, Swell:  4 Gedackt 8, 5 Gamba 8, 6 Flute 4, 7 Oboe 8
 *   division 2, Pedal:  8 Subbass 16, 9 Posaune 16
 *
 * All 60 stand on four manuals, of keys 36 to 91, and a pedal of keys 36 to 62. */
TierceOrgan *tierce_pipework_specify (guint n_stops);

/* The conditions of a recording. Equal ones give equal sound. */
typedef struct
{
  guint rate;
  guint32 organ_seed;  /* How the pipes are voiced and tuned. */
  guint32 take_seed;   /* The noise, and how the pipes' pitch and level stray in this take. */
  guint32 room_seed;   /* Where the microphone stands. */
  double room_seconds; /* To fall by 60 dB, and to ring on after the last note. May be 0. */
  double gain;         /* At 1, a pipe of a principal peaks near 0.05. */
  double drift_cents;  /* Of flue pipes; reeds follow by a third. */
  double wind_rms;
} TiercePipework;

/* 22,050 Hz, a room of 1.2 seconds and a quiet blower. */
TiercePipework tierce_pipework_default (void);

typedef struct
{
  const int *keys; /* In the order of playing; or NULL, to go up the compass by @step. */
  guint n_keys;
  guint step;
  double lead_seconds;
  double note_seconds;
  double gap_seconds;
  double unevenness; /* Each note and gap is longer or shorter by up to this part of itself. */
} TiercePipeworkScale;

/* After a second's lead, every key for 0.5 seconds, with gaps of 0.2. */
TiercePipeworkScale tierce_pipework_scale_default (void);

/* @notes, which may be NULL, gets the TierceScaleNotes. */
TierceRecording *tierce_pipework_play_scale (const TiercePipework *self, const TierceStop *stop,
                                             const TiercePipeworkScale *scale, GArray **notes,
                                             GError **error);

/* What an organist does on an organ, in seconds and in any order. */
typedef struct _TiercePerformance TiercePerformance;

TiercePerformance *tierce_performance_new (const TierceOrgan *organ);
void tierce_performance_free (TiercePerformance *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TiercePerformance, tierce_performance_free)

/* Any span but a key's may outlast the music. */
void tierce_performance_draw (TiercePerformance *self, guint stop, double start, double end);
void tierce_performance_hold (TiercePerformance *self, guint division, int key, double start,
                              double end);

/* Holds the keys of a melody, written as for tierce_synth_read(). Returns: when it ends. */
double tierce_performance_add_melody (TiercePerformance *self, guint division, const char *notes,
                                      double start, double beat_seconds);

/* The keys of @division also play @other, @semitones higher. */
void tierce_performance_couple (TiercePerformance *self, guint division, guint other, int semitones,
                                double start, double end);

/* The box of @division closes from @start to @end, and stays so. The bass loses 8 dB and the
 * treble 24. */
void tierce_performance_close_box (TiercePerformance *self, guint division, double start,
                                   double end);
void tierce_performance_add_tremulant (TiercePerformance *self, guint division, double start,
                                       double end);

/* When a pipe of @stop speaks, in frames at @rate. Gaps of under 0.15 seconds are bridged. */
TierceSpans *tierce_performance_dup_spans (const TiercePerformance *self, guint stop, guint rate);

TierceRecording *tierce_pipework_play (const TiercePipework *self,
                                       const TiercePerformance *performance, GError **error);
