#include "ui/timeline/viewport.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_VISIBLE_SECONDS 0.05
#define MIN_VISIBLE_HEIGHT 0.004
#define OFFSCREEN_PIXELS 100.0
#define REVEAL_MARGIN 0.05

struct _TierceViewport
{
  GObject parent_instance;
  TierceSpan whole;
  guint rate;
  TierceView view;
  TiercePatch region; /* The view's selection, with its frequencies. */
};

enum
{
  CHANGED,
  MOVED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (TierceViewport, tierce_viewport, G_TYPE_OBJECT)

static void
tierce_viewport_class_init (TierceViewportClass *klass)
{
  signals[CHANGED] = g_signal_new ("changed", TIERCE_TYPE_VIEWPORT, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
  signals[MOVED] = g_signal_new ("moved", TIERCE_TYPE_VIEWPORT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
tierce_viewport_init (TierceViewport *self)
{
}

TierceViewport *
tierce_viewport_new (const TierceRecording *recording, const TierceView *view)
{
  TierceViewport *self = g_object_new (TIERCE_TYPE_VIEWPORT, NULL);

  self->whole = tierce_recording_get_span (recording);
  self->rate = tierce_recording_get_rate (recording);
  tierce_viewport_set_view (self, view);
  return self;
}

const TierceView *
tierce_viewport_get_view (TierceViewport *self)
{
  return &self->view;
}

static gint64
limit_length (TierceViewport *self, double n_frames)
{
  return MIN ((gint64) MAX (n_frames, MIN_VISIBLE_SECONDS * self->rate), self->whole.end);
}

static TierceFrequencyAxis
limit_axis (TierceViewport *self, TierceFrequencyAxis axis)
{
  const TierceFrequencyAxis whole = tierce_frequency_axis_whole (axis.scale, self->rate);

  axis.low_hz = MAX (axis.low_hz, whole.low_hz);
  axis.high_hz = MIN (axis.high_hz, whole.high_hz);
  return axis.low_hz < axis.high_hz ? axis : whole;
}

/* The selection gets the frequencies of @band. */
static void
set_view (TierceViewport *self, const TierceView *view, TiercePatch band)
{
  const TiercePatch old_region = self->region;
  const TierceView old = self->view;
  const gint64 length = limit_length (self, (double) tierce_span_length (view->visible));
  const gint64 start = CLAMP (view->visible.start, 0, self->whole.end - length);
  TierceView *now = &self->view;

  *now = *view;
  now->visible = (TierceSpan){ start, start + length };
  now->axis = limit_axis (self, now->axis);
  now->playhead = CLAMP (now->playhead, 0, self->whole.end);
  now->selection = tierce_span_intersect (now->selection, self->whole);
  if (tierce_span_length (now->selection) == 0)
    now->selection = (TierceSpan){ 0 };
  band.span = now->selection;
  self->region = tierce_patch_has_band (band) ? band : tierce_patch_over (now->selection);

  if (!tierce_span_equal (old.visible, now->visible)
      || !tierce_frequency_axis_equal (&old.axis, &now->axis)
      || !tierce_look_equal (&old.look, &now->look) || old.page != now->page
      || old.shown != now->shown || !tierce_explore_view_equal (&old.explore, &now->explore)
      || memcmp (old.unfolded_ids, now->unfolded_ids, sizeof old.unfolded_ids) != 0)
    g_signal_emit (self, signals[CHANGED], 0);
  if (old.playhead != now->playhead || !tierce_patch_equal (old_region, self->region)
      || old.looping != now->looping || old.hears_mix != now->hears_mix || old.page != now->page
      || old.hearing != now->hearing || old.half_speed != now->half_speed)
    g_signal_emit (self, signals[MOVED], 0);
}

void
tierce_viewport_set_view (TierceViewport *self, const TierceView *view)
{
  set_view (self, view,
            tierce_span_equal (view->selection, self->view.selection)
                ? self->region
                : tierce_patch_over (view->selection));
}

TierceSpan
tierce_viewport_get_whole (TierceViewport *self)
{
  return self->whole;
}

guint
tierce_viewport_get_rate (TierceViewport *self)
{
  return self->rate;
}

double
tierce_viewport_to_seconds (TierceViewport *self, gint64 n_frames)
{
  return (double) n_frames / self->rate;
}

static double
get_length (TierceViewport *self)
{
  return (double) tierce_span_length (self->view.visible);
}

double
tierce_viewport_get_x (TierceViewport *self, gint64 position, double width)
{
  return CLAMP ((double) (position - self->view.visible.start) / get_length (self) * width,
                -OFFSCREEN_PIXELS, width + OFFSCREEN_PIXELS);
}

gint64
tierce_viewport_get_position (TierceViewport *self, double x, double width)
{
  const gint64 position =
      self->view.visible.start + llround (x / MAX (width, 1.0) * get_length (self));

  return CLAMP (position, 0, self->whole.end);
}

static void
show_time (TierceViewport *self, double start, gint64 length)
{
  TierceView view = self->view;

  view.visible = (TierceSpan){ llround (start), llround (start) + length };
  tierce_viewport_set_view (self, &view);
}

void
tierce_viewport_zoom_time (TierceViewport *self, double factor, double anchor)
{
  const gint64 length = limit_length (self, get_length (self) / factor);

  show_time (self,
             (double) self->view.visible.start + anchor * (get_length (self) - (double) length),
             length);
}

void
tierce_viewport_pan_time (TierceViewport *self, double amount)
{
  show_time (self, (double) self->view.visible.start + amount * get_length (self),
             tierce_span_length (self->view.visible));
}

/* Works in heights on the whole axis, where zooming and panning are plain arithmetic. */
static void
move_frequency (TierceViewport *self, double factor, double anchor, double amount)
{
  const TierceFrequencyAxis whole = tierce_frequency_axis_whole (self->view.axis.scale, self->rate);
  const double old_low = tierce_frequency_axis_get_height (&whole, self->view.axis.low_hz);
  const double old_size =
      tierce_frequency_axis_get_height (&whole, self->view.axis.high_hz) - old_low;
  const double size = CLAMP (old_size / factor, MIN_VISIBLE_HEIGHT, 1.0);
  const double low = CLAMP (old_low + anchor * (old_size - size) + amount * size, 0.0, 1.0 - size);
  TierceView view = self->view;

  view.axis.low_hz = tierce_frequency_axis_get_hz (&whole, low);
  view.axis.high_hz = tierce_frequency_axis_get_hz (&whole, low + size);
  /* Rounding alone must not throw the cached pictures away. */
  if (fabs (low - old_low) + fabs (size - old_size) > 1e-9)
    tierce_viewport_set_view (self, &view);
}

void
tierce_viewport_zoom_frequency (TierceViewport *self, double factor, double anchor)
{
  move_frequency (self, factor, anchor, 0.0);
}

void
tierce_viewport_pan_frequency (TierceViewport *self, double amount)
{
  move_frequency (self, 1.0, 0.0, amount);
}

void
tierce_viewport_show_all (TierceViewport *self)
{
  TierceView view = self->view;

  view.visible = self->whole;
  view.axis = tierce_frequency_axis_whole (view.axis.scale, self->rate);
  tierce_viewport_set_view (self, &view);
}

static gboolean
is_visible (TierceViewport *self, gint64 position)
{
  return position >= self->view.visible.start && position <= self->view.visible.end;
}

void
tierce_viewport_reveal (TierceViewport *self, gint64 position)
{
  if (!is_visible (self, position))
    show_time (self, (double) position - REVEAL_MARGIN * get_length (self),
               tierce_span_length (self->view.visible));
}

void
tierce_viewport_move_playhead (TierceViewport *self, gint64 position)
{
  const gboolean follows = is_visible (self, self->view.playhead);
  TierceView view = self->view;

  view.playhead = position;
  tierce_viewport_set_view (self, &view);
  if (follows)
    tierce_viewport_reveal (self, self->view.playhead);
}

void
tierce_viewport_select (TierceViewport *self, TierceSpan span)
{
  tierce_viewport_select_region (self, tierce_patch_over (span));
}

TiercePatch
tierce_viewport_get_region (TierceViewport *self)
{
  return self->region;
}

void
tierce_viewport_select_region (TierceViewport *self, TiercePatch region)
{
  TierceView view = self->view;

  view.selection = region.span;
  set_view (self, &view, region);
}

char *
tierce_viewport_name_region (TierceViewport *self, TiercePatch region)
{
  g_autofree char *start =
      tierce_format_time (tierce_viewport_to_seconds (self, region.span.start), 2);
  g_autofree char *end = tierce_format_time (tierce_viewport_to_seconds (self, region.span.end), 2);

  if (!tierce_patch_has_band (region))
    return g_strdup_printf (_ ("%s to %s"), start, end);
  return g_strdup_printf (_ ("%s to %s · %.0f to %.0f Hz"), start, end, region.low_hz,
                          MIN (region.high_hz, self->rate / 2.0));
}
