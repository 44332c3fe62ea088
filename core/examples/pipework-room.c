/* What happens to the sound of the synthesised organ between its pipes and the microphone. */
#include <math.h>

#include "core/examples/pipework-private.h"

#define TAIL_SECONDS 0.25
#define BOX_BASS_GAIN 0.4
#define BOX_TREBLE_GAIN 0.063
#define BOX_CORNER_HZ 400.0
#define TREMULANT_HZ 5.6
#define TREMULANT_CENTS 12.0
#define TREMULANT_DEPTH 0.25
#define TREMULANT_ONSET_SECONDS 0.3
#define N_ECHOES 8
#define BLOCK_FRAMES 256
#define SHORTEST_ECHO_SECONDS 0.023
#define WETNESS 0.17f
#define BLOWER_CORNER_HZ 200.0
#define HISS 0.25f /* Beside the blower's rumble. */

TierceMatrix *
tierce_pipework_new_sound (const TiercePipework *self, gint64 end_frames)
{
  return tierce_matrix_new (
      (gsize) end_frames + (gsize) ((TAIL_SECONDS + self->room_seconds) * self->rate), 1);
}

/* How far a low-pass filter moves towards its input in a frame. */
static float
get_smoothing (double corner_hz, guint rate)
{
  return (float) -expm1 (-2.0 * G_PI * corner_hz / rate);
}

void
tierce_pipework_enclose (const TiercePipework *self, TierceSpan span, TierceMatrix *sound)
{
  const float smoothing = get_smoothing (BOX_CORNER_HZ, self->rate);
  const double length = (double) MAX (tierce_span_length (span), 1);
  const double bass_step = pow (BOX_BASS_GAIN, 1.0 / length);
  const double treble_step = pow (BOX_TREBLE_GAIN, 1.0 / length);
  double bass_gain = 1.0;
  double treble_gain = 1.0;
  float bass = 0.0f;

  for (gsize frame = (gsize) span.start; frame < sound->n_rows; frame++)
    {
      float *value = &sound->values[frame];

      bass_gain = MAX (bass_gain * bass_step, BOX_BASS_GAIN);
      treble_gain = MAX (treble_gain * treble_step, BOX_TREBLE_GAIN);
      bass += smoothing * (*value - bass);
      *value = (float) (bass_gain * bass + treble_gain * (*value - bass));
    }
}

/* A delay that swings bends the pitch of every pipe alike. */
void
tierce_pipework_shake (const TiercePipework *self, TierceSpan span, TierceMatrix *sound)
{
  g_autoptr (TierceMatrix) steady = tierce_matrix_copy (sound);
  const double angle = 2.0 * G_PI * TREMULANT_HZ / self->rate;
  const double reach_frames = TREMULANT_CENTS * G_LN2 / 1200.0 / angle;
  const gint64 margin = (gint64) reach_frames + 2;

  span = tierce_span_intersect (span, (TierceSpan){ margin, (gint64) sound->n_rows - margin });
  for (gint64 frame = span.start; frame < span.end; frame++)
    {
      const double from_edge = (double) MIN (frame - span.start, span.end - frame) / self->rate;
      const double depth = MIN (from_edge / TREMULANT_ONSET_SECONDS, 1.0);
      const double place = (double) frame + depth * reach_frames * sin (angle * (double) frame);
      const float *point = steady->values + (gsize) place;

      sound->values[frame] =
          (float) ((point[0] + (place - floor (place)) * (point[1] - point[0]))
                   * (1.0 + depth * TREMULANT_DEPTH * cos (angle * (double) frame)));
    }
}

/* Delay lines that feed one another through a reflection. No block runs past the end of a line. */
static void
reverberate (const TiercePipework *self, TierceMatrix *sound)
{
  guint64 state = self->room_seed;
  g_autofree float *memory = g_new0 (float, (gsize) N_ECHOES * self->rate);
  struct
  {
    float *line;
    gsize length;
    gsize place;
    float keep;
  } echoes[N_ECHOES];

  for (gsize i = 0; i < N_ECHOES; i++)
    {
      const double seconds =
          SHORTEST_ECHO_SECONDS * exp2 (((double) i + 0.5 * tierce_pipework_stray (&state)) / 4.0);

      echoes[i].line = memory + i * self->rate;
      echoes[i].length = (gsize) (seconds * self->rate);
      echoes[i].place = 0;
      echoes[i].keep = (float) pow (0.001, seconds / self->room_seconds);
    }
  for (gsize first = 0, n_frames = 0; first < sound->n_rows; first += n_frames)
    {
      float *dry = sound->values + first;
      float sum[BLOCK_FRAMES] = { 0 };
      float wet[BLOCK_FRAMES] = { 0 };

      n_frames = MIN (BLOCK_FRAMES, sound->n_rows - first);
      for (gsize i = 0; i < N_ECHOES; i++)
        n_frames = MIN (n_frames, echoes[i].length - echoes[i].place);
      for (gsize i = 0; i < N_ECHOES; i++)
        {
          const float *line = echoes[i].line + echoes[i].place;
          const float share = i % 2 == 0 ? WETNESS : -WETNESS;

          for (gsize t = 0; t < n_frames; t++)
            {
              sum[t] += line[t];
              wet[t] += share * line[t];
            }
        }
      for (gsize i = 0; i < N_ECHOES; i++)
        {
          float *line = echoes[i].line + echoes[i].place;
          const float keep = echoes[i].keep;

          for (gsize t = 0; t < n_frames; t++)
            line[t] = keep * (dry[t] + line[t] - sum[t] * (2.0f / N_ECHOES));
          echoes[i].place = (echoes[i].place + n_frames) % echoes[i].length;
        }
      for (gsize t = 0; t < n_frames; t++)
        dry[t] += wet[t];
    }
}

TierceRecording *
tierce_pipework_record (const TiercePipework *self, TierceMatrix *sound, GError **error)
{
  g_autoptr (TierceRecording) recording = tierce_recording_new (self->rate, 1);
  const float smoothing = get_smoothing (BLOWER_CORNER_HZ, self->rate);
  /* Even noise from -1 to 1 has a power of a third, and the filter passes a part of that. */
  const float hiss = (float) (self->wind_rms * sqrt (3.0));
  const float rumble_gain = sqrtf ((2.0f - smoothing) / smoothing);
  const float gain = (float) self->gain;
  guint64 state = self->take_seed;
  float rumble = 0.0f;

  if (self->room_seconds > 0.0)
    reverberate (self, sound);
  for (float *value = sound->values, *end = value + sound->n_rows; value < end; value++)
    {
      const float noise = hiss * (float) tierce_pipework_stray (&state);

      rumble += smoothing * (noise - rumble);
      *value = gain * (*value + rumble_gain * rumble + HISS * noise);
    }
  return tierce_recording_append (recording, sound->values, sound->n_rows, error)
             ? g_steal_pointer (&recording)
             : NULL;
}
