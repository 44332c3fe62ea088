#include "core/picture/axis.h"

#include <glib/gi18n.h>
#include <math.h>

#define LOWEST_LOG_HZ 27.5
#define MEL_BREAK_HZ 700.0

const TierceChoice tierce_scales[] = {
  { "log", N_ ("Logarithmic") },
  { "linear", N_ ("Linear") },
  { "mel", N_ ("Mel") },
  { 0 },
};

static double
warp (TierceScale scale, double hz)
{
  return scale == TIERCE_SCALE_LINEAR
             ? hz
             : log (MAX (scale == TIERCE_SCALE_MEL ? hz + MEL_BREAK_HZ : hz, 1e-3));
}

static double
unwarp (TierceScale scale, double value)
{
  return scale == TIERCE_SCALE_LINEAR
             ? value
             : exp (value) - (scale == TIERCE_SCALE_MEL ? MEL_BREAK_HZ : 0.0);
}

TierceFrequencyAxis
tierce_frequency_axis_whole (TierceScale scale, guint rate)
{
  return (TierceFrequencyAxis){ scale, scale == TIERCE_SCALE_LOG ? LOWEST_LOG_HZ : 0.0,
                                rate / 2.0 };
}

gboolean
tierce_frequency_axis_equal (const TierceFrequencyAxis *a, const TierceFrequencyAxis *b)
{
  return a->scale == b->scale && a->low_hz == b->low_hz && a->high_hz == b->high_hz;
}

double
tierce_frequency_axis_get_height (const TierceFrequencyAxis *self, double hz)
{
  const double low = warp (self->scale, self->low_hz);

  return (warp (self->scale, hz) - low) / (warp (self->scale, self->high_hz) - low);
}

double
tierce_frequency_axis_get_hz (const TierceFrequencyAxis *self, double height)
{
  const double low = warp (self->scale, self->low_hz);

  return unwarp (self->scale, low + height * (warp (self->scale, self->high_hz) - low));
}

/* The least of 1, 2 or 5 times a power of ten that is at least @least. */
static double
round_step (double least)
{
  const double unit = pow (10.0, floor (log10 (least)));

  return unit
         * (least <= unit         ? 1.0
            : least <= 2.0 * unit ? 2.0
            : least <= 5.0 * unit ? 5.0
                                  : 10.0);
}

static void
add_if_clear (GArray *ticks, const TierceFrequencyAxis *axis, double hz, double min_gap)
{
  const double height = tierce_frequency_axis_get_height (axis, hz);
  TierceTick tick = { hz };

  if (hz < axis->low_hz || hz > axis->high_hz)
    return;
  for (guint i = 0; i < ticks->len; i++)
    if (fabs (tierce_frequency_axis_get_height (axis, g_array_index (ticks, TierceTick, i).value)
              - height)
        < min_gap)
      return;
  g_snprintf (tick.label, sizeof tick.label, hz >= 1000.0 ? "%gk" : "%g",
              hz >= 1000.0 ? hz / 1000.0 : hz);
  g_array_append_val (ticks, tick);
}

GArray *
tierce_frequency_ticks_new (const TierceFrequencyAxis *axis, double min_gap)
{
  /* The roundest values get their places first. */
  static const double mantissas[] = { 1.0, 5.0, 2.0, 3.0, 7.0, 1.5, 4.0, 6.0, 8.0 };
  GArray *ticks = g_array_new (FALSE, FALSE, sizeof (TierceTick));

  if (axis->scale != TIERCE_SCALE_LINEAR && axis->high_hz > 4.0 * axis->low_hz)
    {
      for (gsize i = 0; i < G_N_ELEMENTS (mantissas); i++)
        for (int power = 5; power >= 1; power--)
          add_if_clear (ticks, axis, mantissas[i] * pow (10.0, power),
                        i < 3 ? min_gap : 1.5 * min_gap);
      return ticks;
    }

  const double step_hz =
      round_step (axis->high_hz - tierce_frequency_axis_get_hz (axis, 1.0 - 1.5 * min_gap));

  for (gint64 n = (gint64) ceil (axis->low_hz / step_hz); (double) n * step_hz <= axis->high_hz;
       n++)
    add_if_clear (ticks, axis, (double) n * step_hz, min_gap);
  return ticks;
}

GArray *
tierce_time_ticks_new (double start_seconds, double end_seconds, double min_gap)
{
  static const double clock_steps[] = { 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400 };
  const double least = MAX ((end_seconds - start_seconds) * min_gap, 0.001);
  GArray *ticks = g_array_new (FALSE, FALSE, sizeof (TierceTick));
  double step = round_step (least);

  for (gsize i = G_N_ELEMENTS (clock_steps); least > 10.0 && i > 0 && clock_steps[i - 1] >= least;
       i--)
    step = clock_steps[i - 1];

  const guint n_decimals = step < 0.009 ? 3 : step < 0.09 ? 2 : step < 0.9 ? 1 : 0;

  for (gint64 n = (gint64) ceil (start_seconds / step); (double) n * step <= end_seconds; n++)
    {
      TierceTick tick = { (double) n * step };
      g_autofree char *label = tierce_format_time (tick.value, n_decimals);

      g_strlcpy (tick.label, label, sizeof tick.label);
      g_array_append_val (ticks, tick);
    }
  return ticks;
}

GArray *
tierce_level_ticks_new (double floor_db, double ceiling_db, double min_gap)
{
  const int step_db = (int) round_step (MAX ((ceiling_db - floor_db) * min_gap, 1.0));
  GArray *ticks = g_array_new (FALSE, FALSE, sizeof (TierceTick));

  for (int db = step_db * (int) ceil (floor_db / step_db); db <= ceiling_db; db += step_db)
    {
      TierceTick tick = { db };

      g_snprintf (tick.label, sizeof tick.label, db < 0 ? "−%d" : "%d", ABS (db));
      g_array_append_val (ticks, tick);
    }
  return ticks;
}
