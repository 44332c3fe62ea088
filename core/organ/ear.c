#include "core/organ/ear.h"

#include <math.h>

#include "core/base/pitch.h"
#include "core/dsp/stft.h"

#define N_BANDS TIERCE_N_STOP_BANDS
#define LEAST_POWER 1e-15f

#define LOWEST_PEAK_BIN 8
#define LOBE_BINS 3
#define STEADY_CONTRAST 15.0f
#define PEAK_EXPONENT 0.75 /* Of its power: a peak's weight. */
#define LOWEST_VOTE_HZ 100.0
#define HIGHEST_VOTE_HZ 5000.0
#define TAUGHT_PITCH_VOTES 0.1
#define PITCH_MEMORY 0.995

/* The floor is made of these parts of the spectrum's envelope, its peak and the noise. */
#define ENVELOPE_BANDS 6
#define ENVELOPE_FLOOR 0.024f
#define PEAK_FLOOR 6e-6f
#define NOISE_FLOOR 3.0f

#define NOISE_OVER_QUIETEST 1.5f
#define LOUDEST_NOISE 0.003f /* In one band, against a middling pipe. */
#define NOISE_GROWTH 1.2f
#define NOISE_JUMP 1e-3f /* Of the sound: out of digital silence, growth would never end. */

#define CLEAR_MARGIN 4.0f
#define ONSET_SHARE 0.1f
#define ONSET_TONALITY 0.5f

/* How much of each earlier moment still rings. */
static const float echoes[] = { 0.03f, 0.11f };

#define N_EARLIER G_N_ELEMENTS (echoes)

struct _TierceEar
{
  const TierceVoicing *voicing;
  guint rate;
  TierceStft *stft;
  TierceStftFrame *frame;
  float *samples;
  gsize n_samples;
  float *power;
  gsize n_moments;

  TiercePitchVotes votes;
  float tonality;
  float gain;
  TierceSpectrum earlier[N_EARLIER]; /* The newest first. */
  TierceSpectrum quietest;
};

TierceEar *
tierce_ear_new (const TierceVoicing *voicing, guint rate)
{
  TierceEar *self = g_new0 (TierceEar, 1);
  const gsize window = tierce_stft_choose_window (TIERCE_STOP_WINDOW_SECONDS, rate);

  self->voicing = voicing;
  self->rate = rate;
  self->gain = 1.0f;
  self->stft = tierce_stft_new (window, window / 2);
  self->frame = tierce_stft_frame_new (self->stft);
  self->samples = g_new0 (float, window);
  self->power = g_new (float, tierce_stft_get_n_bins (self->stft));
  tierce_pitch_votes_add (&self->votes, tierce_key_to_hz (TIERCE_A4_KEY + voicing->cents / 100.0),
                          TAUGHT_PITCH_VOTES);
  return self;
}

void
tierce_ear_free (TierceEar *self)
{
  tierce_stft_frame_free (self->frame);
  tierce_stft_free (self->stft);
  g_free (self->samples);
  g_free (self->power);
  g_free (self);
}

double
tierce_ear_get_hop_seconds (const TierceEar *self)
{
  return (double) tierce_stft_get_hop (self->stft) / self->rate;
}

static double
get_bin_hz (const TierceEar *self)
{
  return self->rate / (double) tierce_stft_get_window (self->stft);
}

/* Between the bins, by a parabola through the logarithms. */
static double
locate_peak_hz (const TierceEar *self, gsize bin)
{
  const double left = logf (self->power[bin - 1] + LEAST_POWER);
  const double right = logf (self->power[bin + 1] + LEAST_POWER);
  const double curve = fmin (left + right - 2 * logf (self->power[bin] + LEAST_POWER), -1e-6);

  return ((double) bin + (left - right) / (2 * curve)) * get_bin_hz (self);
}

/* A steady partial stands well above the bins just outside the window's main lobe. Such peaks vote
 * for the pitch. Returns: their part of all the peaks. */
static float
survey_peaks (TierceEar *self)
{
  const float *power = self->power;
  const gsize end = MIN ((gsize) (HIGHEST_VOTE_HZ / get_bin_hz (self)),
                         tierce_stft_get_n_bins (self->stft) - LOBE_BINS - 2);
  TiercePitchVotes votes = { 0 };
  double steady = 0.0;
  double all = 1e-12;

  for (gsize bin = LOWEST_PEAK_BIN; bin < end; bin++)
    {
      if (power[bin] <= power[bin - 1] || power[bin] < power[bin + 1])
        continue;

      const float below = fminf (power[bin - LOBE_BINS], power[bin - LOBE_BINS - 1]);
      const float above = fminf (power[bin + LOBE_BINS], power[bin + LOBE_BINS + 1]);
      const double weight = pow (power[bin], PEAK_EXPONENT);

      all += weight;
      if (power[bin] < STEADY_CONTRAST * (below + above) / 2)
        continue;
      steady += weight;
      if ((double) bin * get_bin_hz (self) > LOWEST_VOTE_HZ)
        tierce_pitch_votes_add (&votes, locate_peak_hz (self, bin), weight);
    }

  const double tonality = steady / all;

  self->votes.cosine = PITCH_MEMORY * self->votes.cosine + tonality * tonality * votes.cosine / all;
  self->votes.sine = PITCH_MEMORY * self->votes.sine + tonality * tonality * votes.sine / all;
  return (float) tonality;
}

static TierceSpectrum
smooth (TierceSpectrum spectrum)
{
  TierceSpectrum smoothed = { 0 };

  for (int band = 0; band < N_BANDS; band++)
    for (int other = MAX (band - ENVELOPE_BANDS, 0);
         other <= MIN (band + ENVELOPE_BANDS, N_BANDS - 1); other++)
      smoothed.bands[band] += spectrum.bands[other] / (2 * ENVELOPE_BANDS + 1);
  return smoothed;
}

/* The bands move with the pitch, so that they hold the same partials as when the organ was taught.
 */
static TierceSpectrum
pool (const TierceEar *self)
{
  const TierceVoicing *voicing = self->voicing;
  const double cents = tierce_pitch_votes_get_cents (&self->votes, voicing->cents);
  const TierceFilterbank bank =
      tierce_filterbank_make (cents, voicing->top_hz * exp2 ((cents - voicing->cents) / 1200.0));
  TierceSpectrum spectrum;

  tierce_filterbank_pool (&bank, self->power, tierce_stft_get_n_bins (self->stft),
                          get_bin_hz (self), &spectrum);
  return spectrum;
}

/* The quietest that a band has been, within a limit, since a recording may start on a chord. The
 * blower may start at any time, so it is never less than was taught. */
static float
follow_noise (TierceEar *self, int band, float power)
{
  float *quietest = &self->quietest.bands[band];

  for (gsize age = 0; age < N_EARLIER; age++)
    power += self->earlier[age].bands[band];
  power /= (float) (MIN (self->n_moments, N_EARLIER) + 1);
  *quietest = self->n_moments == 0 ? power : fminf (*quietest, power);
  return fmaxf (fminf (NOISE_OVER_QUIETEST * *quietest,
                       LOUDEST_NOISE * self->gain * self->voicing->pipe_power),
                self->gain * self->voicing->noise.bands[band]);
}

static void
make_moment (TierceEar *self, TierceMoment *moment)
{
  tierce_stft_frame_measure (self->frame, self->samples, 1, self->power);
  self->tonality = (self->tonality + survey_peaks (self)) / 2;

  const TierceSpectrum now = pool (self);
  const TierceSpectrum envelope = smooth (smooth (now));
  float peak = 0.0f;
  float new_power = 0.0f;

  for (int band = 0; band < N_BANDS; band++)
    peak = fmaxf (peak, now.bands[band]);
  moment->power = 0.0f;
  for (int band = 0; band < N_BANDS; band++)
    {
      const float noise = follow_noise (self, band, now.bands[band]);
      const float floor = ENVELOPE_FLOOR * envelope.bands[band] + NOISE_FLOOR * noise
                          + PEAK_FLOOR * peak + LEAST_POWER;
      const float clear = now.bands[band] - CLEAR_MARGIN * noise;

      moment->sound.bands[band] = now.bands[band] + floor;
      moment->background.bands[band] = floor + noise;
      for (gsize age = 0; age < N_EARLIER; age++)
        moment->background.bands[band] += echoes[age] * self->earlier[age].bands[band];
      moment->power += fmaxf (clear, 0.0f);
      new_power += fmaxf (clear - CLEAR_MARGIN * self->earlier[N_EARLIER - 1].bands[band], 0.0f);
    }
  moment->tonality = self->tonality;
  moment->has_onset = self->tonality > ONSET_TONALITY && new_power > ONSET_SHARE * moment->power;
  memmove (self->earlier + 1, self->earlier, (N_EARLIER - 1) * sizeof now);
  self->earlier[0] = now;
  self->n_moments++;
}

gboolean
tierce_ear_hear (TierceEar *self, const float **samples, gsize *n_samples, TierceMoment *moment)
{
  const gsize window = tierce_stft_get_window (self->stft);
  const gsize hop = tierce_stft_get_hop (self->stft);
  const gsize count = MIN (*n_samples, window - self->n_samples);

  memcpy (self->samples + self->n_samples, *samples, count * sizeof (float));
  self->n_samples += count;
  *samples += count;
  *n_samples -= count;
  if (self->n_samples < window)
    return FALSE;
  make_moment (self, moment);
  self->n_samples -= hop;
  memmove (self->samples, self->samples + hop, self->n_samples * sizeof (float));
  return TRUE;
}

void
tierce_ear_take_note (TierceEar *self, gboolean sounds, float gain)
{
  self->gain = gain;
  for (int band = 0; !sounds && band < N_BANDS; band++)
    self->quietest.bands[band] =
        NOISE_GROWTH
        * fmaxf (self->quietest.bands[band], NOISE_JUMP * self->earlier[0].bands[band]);
}
