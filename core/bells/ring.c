#include "core/bells/ring.h"

#include <complex.h>
#include <math.h>

#define ATTACK_SECONDS 0.002
/* A partial lasts this many decay times, to 60 dB down, and no longer than the next limit. */
#define N_DECAYS 7.0
#define MAX_RING_SECONDS 10.0

static void
ring_partial (const TiercePartial *partial, const TierceNote *note, guint rate, TierceSpan span,
              float *samples)
{
  const double decay_frames =
      CLAMP (partial->decay_seconds, ATTACK_SECONDS, MAX_RING_SECONDS / N_DECAYS) * rate;
  const TierceSpan ringing = tierce_span_intersect (
      span, (TierceSpan){ note->onset, note->onset + (gint64) (N_DECAYS * decay_frames) });
  const double complex exponent = -1.0 / decay_frames + I * 2.0 * G_PI * partial->hz / rate;
  const double complex turn = cexp (exponent);
  const double attack_step = 1.0 / (ATTACK_SECONDS * rate);
  double complex phasor = partial->amplitude * note->strength
                          * cexp (exponent * (double) MAX (ringing.start - note->onset, 0));

  if (2.0 * partial->hz >= rate)
    return;
  for (gint64 at = ringing.start; at < ringing.end; at++)
    {
      samples[at - span.start] +=
          (float) (cimag (phasor) * MIN ((double) (at - note->onset) * attack_step, 1.0));
      phasor *= turn;
    }
}

static void
ring_note (const TierceScore *score, const TierceNote *note, TierceSpan span, float *samples)
{
  const TierceBell *bell = tierce_score_find_bell (score, note->bell_id);
  const TiercePartial plain[] = { { bell->pitch_hz, 0.12f, 0.6f },
                                  { 2.0 * bell->pitch_hz, 0.05f, 0.3f },
                                  { 3.0 * bell->pitch_hz, 0.03f, 0.15f } };
  const TiercePartial *partials = bell->n_partials > 0 ? bell->partials : plain;

  for (gsize i = 0; i < (bell->n_partials > 0 ? bell->n_partials : G_N_ELEMENTS (plain)); i++)
    ring_partial (&partials[i], note, score->rate, span, samples);
}

TierceMatrix *
tierce_score_ring (const TierceScore *score, TierceSpan span, guint n_channels)
{
  const gsize n_frames = (gsize) tierce_span_length (span);
  g_autofree float *mono = g_new0 (float, n_frames);
  TierceMatrix *sound = tierce_matrix_new (1, n_frames * n_channels);

  for (guint i =
           tierce_score_search (score, span.start - (gint64) (MAX_RING_SECONDS * score->rate));
       i < score->notes->len && tierce_score_note (score, i)->onset < span.end; i++)
    ring_note (score, tierce_score_note (score, i), span, mono);
  for (gsize i = 0; i < sound->n_columns; i++)
    sound->values[i] = mono[i / n_channels];
  return sound;
}
