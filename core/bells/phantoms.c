/* Checking each new bell again, on the notes that it has been given. */
#include <math.h>

#include "core/bells/finder-private.h"
#include "core/bells/profiles.h"
#include "core/dsp/median.h"

/* What a new bell must show on its final notes. */
#define LEAST_FINAL_EVIDENCE 0.47f
#define SUSTAIN_WEIGHT 0.25f
#define FINAL_LEVEL_WEIGHT 0.4f
#define OWN_BIN_WEIGHT 1.5f /* Against the other bells that sound in it. */
#define TOGETHER_FRAMES 10
#define TOGETHER_SHARE 0.7f

/* A bell as its notes show it. */
typedef struct
{
  guint n_blows;
  float level;
  float sustain;
  TierceNaming naming;
  float harmonic_fit;
} Record;

static Record
examine (const TierceFinder *self, guint bell)
{
  const TierceTemplate *template = tierce_template (self->templates, bell);
  g_autofree int *frames = g_new (int, self->blows->len);
  g_autofree float *levels = g_new (float, self->blows->len);
  g_autofree float *sustains = g_new (float, self->blows->len);
  TierceSpectrum own_bins = { 0 };
  guint count = 0;

  for (guint i = 0; i < self->blows->len; i++)
    {
      const TierceBlow *blow = tierce_blow (self->blows, i);

      if (blow->bell != bell)
        continue;
      frames[count] = blow->frame;
      levels[count] = blow->level / self->passage->reference;
      sustains[count++] =
          tierce_passage_measure_sustain (self->passage, blow->frame, &template->shape);
      for (guint k = 0; k < self->templates->len; k++)
        tierce_spectrum_add (&own_bins,
                             (k == bell ? OWN_BIN_WEIGHT : -1.0f)
                                 * tierce_matrix_row (self->activations, blow->frame)[k],
                             &tierce_template (self->templates, k)->shape);
    }

  const TiercePeaks peaks = tierce_peaks_find (self->passage, frames, count, &own_bins);

  return (Record){ count, tierce_median (levels, count), tierce_median (sustains, count),
                   tierce_peaks_name (&peaks, self->profile, 0.0),
                   tierce_peaks_fit_harmonics (&peaks) };
}

/* Returns: for each template, how many of its blows come together with one of @bell. */
static guint *
count_meetings (const TierceFinder *self, guint bell)
{
  guint *meetings = g_new0 (guint, self->activations->n_columns);

  for (guint i = 0; i < self->blows->len; i++)
    for (guint j = 0; j < self->blows->len && tierce_blow (self->blows, i)->bell == bell; j++)
      if (ABS (tierce_blow (self->blows, i)->frame - tierce_blow (self->blows, j)->frame)
          < TOGETHER_FRAMES)
        meetings[tierce_blow (self->blows, j)->bell]++;
  return meetings;
}

/* The late or early partials of one bell can pass for a second, which then sounds with the first:
 * nearly always, or often and under the same name. */
static gboolean
is_satellite (const TierceFinder *self, const Record *records, guint bell)
{
  g_autofree guint *meetings = count_meetings (self, bell);
  const Record *own = &records[bell];

  for (guint k = 0; k < self->activations->n_columns; k++)
    {
      const gboolean is_tied =
          meetings[k] >= 2
          && (float) meetings[k] >= TOGETHER_SHARE * (float) MAX (own->n_blows, records[k].n_blows);
      const gboolean is_double =
          2 * meetings[k] >= own->n_blows
          && tierce_pitches_agree (own->naming.pitch_hz, records[k].naming.pitch_hz);

      if (records[k].level > own->level && (is_tied || is_double))
        return TRUE;
    }
  return FALSE;
}

void
tierce_finder_drop_phantoms (TierceFinder *self)
{
  const guint count = self->templates->len;
  g_autofree Record *records = g_new (Record, count);
  g_autofree float *sustains = g_new (float, count);
  guint n_heard = 0;

  for (guint k = 0; k < count; k++)
    {
      records[k] = examine (self, k);
      if (records[k].n_blows > 0)
        sustains[n_heard++] = records[k].sustain;
    }

  const float usual_sustain = tierce_median (sustains, n_heard);

  for (guint k = count; k-- > self->n_given;)
    {
      const Record *record = &records[k];
      TierceTemplate *template = tierce_template (self->templates, k);
      const TierceTemplate *namesake =
          tierce_templates_find (self->templates, record->naming.pitch_hz);
      const float fit = record->naming.fit / self->vote;
      const float evidence =
          fit + SUSTAIN_WEIGHT * log2f (CLAMP (record->sustain / usual_sustain, 0.01f, 1.0f))
          + FINAL_LEVEL_WEIGHT * (MIN (record->level, TIERCE_LOUD_LEVEL) - TIERCE_LOUD_LEVEL);

      const gboolean is_phantom =
          record->n_blows == 0 || evidence < LEAST_FINAL_EVIDENCE
          || record->harmonic_fit > record->naming.fit + TIERCE_INHARMONIC_MARGIN
          || is_satellite (self, records, k);

      if (is_phantom)
        g_array_remove_index (self->templates, k);
      else if (namesake == NULL && fit > template->fit)
        template->pitch_hz = record->naming.pitch_hz;
    }
}
