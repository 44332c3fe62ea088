#include "ui/organ/waterfall.h"

#include <math.h>

#include "core/dsp/stft.h"
#include "core/picture/axis.h"
#include "ui/widgets.h"

#define WINDOW_SECONDS 0.16
#define HOPS 4
#define N_COLUMNS 750
#define N_ROWS 200
#define FLOOR_DB (-92.0f)
#define CEILING_DB (-12.0f)
#define TICK_PIXELS 26.0

static const TierceFrequencyAxis axis = { TIERCE_SCALE_LOG, 40.0, 12000.0 };

struct _TierceWaterfall
{
  GtkWidget parent_instance;
  guint rate;
  TierceStft *stft;
  TierceStftFrame *frame;
  GArray *waiting; /* Samples that a later window needs. */
  guint32 *pixels;
};

G_DEFINE_FINAL_TYPE (TierceWaterfall, tierce_waterfall, GTK_TYPE_WIDGET)

static gsize
find_bin (const TierceWaterfall *self, gsize edge)
{
  const double hz = tierce_frequency_axis_get_hz (&axis, (double) edge / N_ROWS);

  return (gsize) lround (hz * (double) tierce_stft_get_window (self->stft) / self->rate);
}

static void
add_column (TierceWaterfall *self, const float *samples)
{
  const gsize n_bins = tierce_stft_get_n_bins (self->stft);
  g_autofree float *power = g_new (float, n_bins);

  tierce_stft_frame_measure (self->frame, samples, 1, power);
  memmove (self->pixels, self->pixels + 1, ((gsize) N_COLUMNS * N_ROWS - 1) * sizeof (guint32));
  for (gsize row = 0; row < N_ROWS; row++)
    {
      const gsize first = find_bin (self, row);
      const gsize end = MAX (find_bin (self, row + 1), first + 1);
      float peak = 1e-20f;

      for (gsize bin = first; bin < MIN (end, n_bins); bin++)
        peak = fmaxf (peak, power[bin]);
      self->pixels[(N_ROWS - row) * N_COLUMNS - 1] =
          0xff000000u
          | tierce_colour_map_get (TIERCE_COLOUR_MAP_EMBER,
                                   (10.0f * log10f (peak) - FLOOR_DB) / (CEILING_DB - FLOOR_DB));
    }
}

static void
clear_transform (TierceWaterfall *self)
{
  g_clear_pointer (&self->frame, tierce_stft_frame_free);
  g_clear_pointer (&self->stft, tierce_stft_free);
}

void
tierce_waterfall_add (TierceWaterfall *self, const float *samples, gsize n_samples, guint rate)
{
  const gsize window = tierce_stft_choose_window (WINDOW_SECONDS, rate);
  gsize start = 0;

  if (rate != self->rate)
    {
      clear_transform (self);
      self->rate = rate;
      self->stft = tierce_stft_new (window, window / HOPS);
      self->frame = tierce_stft_frame_new (self->stft);
    }
  g_array_append_vals (self->waiting, samples, (guint) n_samples);
  for (; start + window <= self->waiting->len; start += window / HOPS)
    add_column (self, &g_array_index (self->waiting, float, start));
  g_array_remove_range (self->waiting, 0, (guint) start);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
tierce_waterfall_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  const int height = gtk_widget_get_height (widget);
  g_autoptr (GArray) ticks = tierce_frequency_ticks_new (&axis, TICK_PIXELS / MAX (height, 1));
  g_autoptr (GdkTexture) texture = tierce_texture_new (
      g_memdup2 (TIERCE_WATERFALL (widget)->pixels, (gsize) N_COLUMNS * N_ROWS * sizeof (guint32)),
      N_COLUMNS, N_ROWS);

  gtk_snapshot_append_texture (
      snapshot, texture,
      &GRAPHENE_RECT_INIT (0, 0, (float) gtk_widget_get_width (widget), (float) height));
  tierce_draw_box (snapshot, tierce_rgba (0, 0.7f), 0, 0, 40, height);
  for (guint i = 0; i < ticks->len; i++)
    {
      const TierceTick *tick = &g_array_index (ticks, TierceTick, i);

      tierce_draw_text (snapshot, widget, tierce_widget_get_ink (widget, 1.0f), tick->label, 34,
                        height * (1.0 - tierce_frequency_axis_get_height (&axis, tick->value)), 1.0,
                        0.5);
    }
}

static void
tierce_waterfall_finalize (GObject *object)
{
  TierceWaterfall *self = TIERCE_WATERFALL (object);

  clear_transform (self);
  g_array_unref (self->waiting);
  g_free (self->pixels);
  G_OBJECT_CLASS (tierce_waterfall_parent_class)->finalize (object);
}

static void
tierce_waterfall_class_init (TierceWaterfallClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_waterfall_finalize;
  widget_class->snapshot = tierce_waterfall_snapshot;
  gtk_widget_class_set_css_name (widget_class, "waterfall");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
tierce_waterfall_init (TierceWaterfall *self)
{
  self->waiting = g_array_new (FALSE, FALSE, sizeof (float));
  self->pixels = g_new0 (guint32, (gsize) N_COLUMNS * N_ROWS);
}
