/* Playing the synthesised organ. */
#include <math.h>

#include "core/examples/pipework-private.h"
#include "core/examples/synth.h"

#define BRIDGED_SECONDS 0.15
#define LIFT_SECONDS 0.04 /* So that a repeated note speaks again. */
#define FOREVER_SECONDS (3600.0 * TIERCE_MAX_HOURS)

typedef enum
{
  ACTION_DRAW,
  ACTION_HOLD,
  ACTION_COUPLE,
  ACTION_CLOSE_BOX,
  ACTION_TREMULANT,
} ActionKind;

typedef struct
{
  ActionKind kind;
  guint target; /* The stop that is drawn, or the division that sounds. */
  double start_seconds;
  double end_seconds;
  int key;      /* That is held, or by which a coupler transposes. */
  guint played; /* The division whose keys a coupler follows. */
} Action;

struct _TiercePerformance
{
  TierceOrgan *organ;
  GArray *actions;
};

TiercePipework
tierce_pipework_default (void)
{
  return (TiercePipework){ .rate = 22050, .room_seconds = 1.2, .gain = 1.0, .wind_rms = 0.0002 };
}

TiercePipeworkScale
tierce_pipework_scale_default (void)
{
  return (TiercePipeworkScale){
    .step = 1,
    .lead_seconds = 1.0,
    .note_seconds = 0.5,
    .gap_seconds = 0.2,
  };
}

static GArray *
plan_scale (const TiercePipework *self, const TierceStop *stop, const TiercePipeworkScale *scale)
{
  const guint step = MAX (scale->step, 1);
  const guint n_keys =
      scale->keys != NULL ? scale->n_keys : (guint) (stop->last_key - stop->first_key) / step + 1;
  GArray *notes = g_array_new (FALSE, FALSE, sizeof (TierceScaleNote));
  guint64 state = self->take_seed;
  double start = scale->lead_seconds;

  for (guint i = 0; i < n_keys; i++)
    {
      const double end =
          start + scale->note_seconds * (1.0 + scale->unevenness * tierce_pipework_stray (&state));
      const TierceScaleNote note = {
        scale->keys != NULL ? scale->keys[i] : stop->first_key + (int) (i * step),
        { llround (start * self->rate), llround (end * self->rate) },
      };

      g_array_append_val (notes, note);
      start = end + scale->gap_seconds * (1.0 + scale->unevenness * tierce_pipework_stray (&state));
    }
  return notes;
}

TierceRecording *
tierce_pipework_play_scale (const TiercePipework *self, const TierceStop *stop,
                            const TiercePipeworkScale *scale, GArray **notes, GError **error)
{
  g_autoptr (GArray) plan = plan_scale (self, stop, scale);
  const TierceScaleNote *planned = (const TierceScaleNote *) plan->data;
  g_autoptr (TierceMatrix) sound =
      tierce_pipework_new_sound (self, plan->len > 0 ? planned[plan->len - 1].span.end
                                                     : llround (scale->lead_seconds * self->rate));

  for (guint i = 0; i < plan->len; i++)
    tierce_pipework_speak (self, stop, planned[i].key, planned[i].span, sound);
  if (notes != NULL)
    *notes = g_array_ref (plan);
  return tierce_pipework_record (self, sound, error);
}

TiercePerformance *
tierce_performance_new (const TierceOrgan *organ)
{
  TiercePerformance *self = g_new0 (TiercePerformance, 1);

  self->organ = tierce_organ_ref (organ);
  self->actions = g_array_new (FALSE, FALSE, sizeof (Action));
  return self;
}

void
tierce_performance_free (TiercePerformance *self)
{
  tierce_organ_unref (self->organ);
  g_array_unref (self->actions);
  g_free (self);
}

static void
add_action (TiercePerformance *self, Action action)
{
  g_return_if_fail (action.start_seconds >= 0.0);

  action.end_seconds = MIN (action.end_seconds, FOREVER_SECONDS);
  g_array_append_val (self->actions, action);
}

void
tierce_performance_draw (TiercePerformance *self, guint stop, double start, double end)
{
  add_action (self, (Action){ ACTION_DRAW, stop, start, end });
}

void
tierce_performance_hold (TiercePerformance *self, guint division, int key, double start, double end)
{
  add_action (self, (Action){ ACTION_HOLD, division, start, end, key });
}

double
tierce_performance_add_melody (TiercePerformance *self, guint division, const char *notes,
                               double start, double beat_seconds)
{
  double end = 0.0;
  g_autoptr (GArray) melody = tierce_synth_read (notes, start, beat_seconds, &end);

  for (guint i = 0; i < melody->len; i++)
    {
      const TierceSynthNote *note = &g_array_index (melody, TierceSynthNote, i);

      tierce_performance_hold (self, division, note->key, note->start_seconds,
                               note->start_seconds + note->seconds - LIFT_SECONDS);
    }
  return end;
}

void
tierce_performance_couple (TiercePerformance *self, guint division, guint other, int semitones,
                           double start, double end)
{
  add_action (self, (Action){ ACTION_COUPLE, other, start, end, semitones, division });
}

void
tierce_performance_close_box (TiercePerformance *self, guint division, double start, double end)
{
  add_action (self, (Action){ ACTION_CLOSE_BOX, division, start, end });
}

void
tierce_performance_add_tremulant (TiercePerformance *self, guint division, double start, double end)
{
  add_action (self, (Action){ ACTION_TREMULANT, division, start, end });
}

/* The next action of @kind on @target after @last, which is NULL at first. */
static const Action *
find_action (const TiercePerformance *self, const Action *last, ActionKind kind, guint target)
{
  const Action *all = (const Action *) self->actions->data;

  for (gsize i = last != NULL ? (gsize) (last - all) + 1 : 0; i < self->actions->len; i++)
    if (all[i].kind == kind && all[i].target == target)
      return &all[i];
  return NULL;
}

static TierceSpan
get_span (const Action *action, guint rate)
{
  return (TierceSpan){ llround (action->start_seconds * rate),
                       llround (action->end_seconds * rate) };
}

static void
add_held (const TiercePerformance *self, guint division, int key, TierceSpan within, guint rate,
          TierceSpans *spans)
{
  for (const Action *hold = NULL; (hold = find_action (self, hold, ACTION_HOLD, division));)
    if (hold->key == key)
      tierce_spans_add (spans, tierce_span_intersect (get_span (hold, rate), within));
}

/* When the pipe of @stop at @key has wind. */
static TierceSpans *
dup_speech (const TiercePerformance *self, guint stop, int key, guint rate)
{
  const guint division = tierce_organ_get_division_of (self->organ, stop);
  TierceSpans *spans = tierce_spans_new ();

  for (const Action *draw = NULL; (draw = find_action (self, draw, ACTION_DRAW, stop));)
    {
      const TierceSpan drawn = get_span (draw, rate);

      add_held (self, division, key, drawn, rate, spans);
      for (const Action *link = NULL; (link = find_action (self, link, ACTION_COUPLE, division));)
        add_held (self, link->played, key - link->key,
                  tierce_span_intersect (drawn, get_span (link, rate)), rate, spans);
    }
  return spans;
}

TierceSpans *
tierce_performance_dup_spans (const TiercePerformance *self, guint stop, guint rate)
{
  const TierceStop *drawn = tierce_organ_get_stop (self->organ, stop);
  g_autoptr (TierceSpans) all = tierce_spans_new ();
  TierceSpans *bridged = tierce_spans_new ();
  TierceSpan run = { 0 };

  for (int key = drawn->first_key; key <= drawn->last_key; key++)
    {
      g_autoptr (TierceSpans) speech = dup_speech (self, stop, key, rate);

      tierce_spans_add_all (all, speech);
    }
  for (guint i = 0; i < tierce_spans_get_count (all); i++)
    {
      const TierceSpan span = tierce_spans_get (all, i);

      if (i == 0 || (double) (span.start - run.end) >= BRIDGED_SECONDS * rate)
        run.start = span.start;
      run.end = span.end;
      tierce_spans_add (bridged, run);
    }
  return bridged;
}

static void
play_stop (const TiercePipework *self, const TiercePerformance *performance, guint index,
           TierceMatrix *sound)
{
  const TierceStop *stop = tierce_organ_get_stop (performance->organ, index);

  for (int key = stop->first_key; key <= stop->last_key; key++)
    {
      g_autoptr (TierceSpans) speech = dup_speech (performance, index, key, self->rate);

      for (guint i = 0; i < tierce_spans_get_count (speech); i++)
        tierce_pipework_speak (self, stop, key, tierce_spans_get (speech, i), sound);
    }
}

static void
play_division (const TiercePipework *self, const TiercePerformance *performance, guint division,
               TierceMatrix *sound)
{
  g_autoptr (TierceMatrix) chest = tierce_matrix_new (sound->n_rows, 1);
  const Action *action = NULL;

  for (guint i = 0; i < tierce_organ_get_n_stops (performance->organ); i++)
    if (tierce_organ_get_division_of (performance->organ, i) == division)
      play_stop (self, performance, i, chest);
  while ((action = find_action (performance, action, ACTION_TREMULANT, division)) != NULL)
    tierce_pipework_shake (self, get_span (action, self->rate), chest);
  while ((action = find_action (performance, action, ACTION_CLOSE_BOX, division)) != NULL)
    tierce_pipework_enclose (self, get_span (action, self->rate), chest);
  for (gsize frame = 0; frame < sound->n_rows; frame++)
    sound->values[frame] += chest->values[frame];
}

TierceRecording *
tierce_pipework_play (const TiercePipework *self, const TiercePerformance *performance,
                      GError **error)
{
  g_autoptr (TierceMatrix) sound = NULL;
  gint64 end = 0;

  for (guint i = 0; i < performance->actions->len; i++)
    {
      const Action *action = &g_array_index (performance->actions, Action, i);

      if (action->kind == ACTION_HOLD)
        end = MAX (end, get_span (action, self->rate).end);
    }
  sound = tierce_pipework_new_sound (self, end);
  for (guint division = 0; division < tierce_organ_get_n_divisions (performance->organ); division++)
    play_division (self, performance, division, sound);
  return tierce_pipework_record (self, sound, error);
}
