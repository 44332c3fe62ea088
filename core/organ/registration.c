#include "core/organ/registration.h"

#include <math.h>

#include "core/organ/organ-file.h"

#define LEAST_AMPLITUDE 0.03f
/* These keep a project of any length within what a container holds. */
#define MAX_ACTIVATIONS (1 << 25)
#define MAX_SPANS (1 << 24)

#define ACTIVATION_COLUMNS (sizeof (TierceActivation) / sizeof (float))

/* A span's row in a file. A float is too short for a position, so that takes two. */
enum
{
  SPAN_STOP,
  SPAN_KIND,
  SPAN_START_SECONDS,
  SPAN_START_FRAMES,
  SPAN_END_SECONDS,
  SPAN_END_FRAMES,
  SPAN_COLUMNS
};

struct _TierceRegistration
{
  TierceOrgan *organ;
  guint rate;
  TierceSpan whole;
  gboolean is_outdated;
  TierceSpans *spans[TIERCE_MAX_STOPS][TIERCE_N_SPAN_KINDS];
  GArray *activations; /* Copies share them. */
};

static guint
count_stops (const TierceRegistration *self)
{
  return tierce_organ_get_n_stops (self->organ);
}

TierceRegistration *
tierce_registration_new (const TierceOrgan *organ, const TierceRecording *recording)
{
  TierceRegistration *self = g_atomic_rc_box_new0 (TierceRegistration);

  self->organ = tierce_organ_copy (organ);
  self->rate = tierce_recording_get_rate (recording);
  self->whole = tierce_recording_get_span (recording);
  self->activations = g_array_new (FALSE, FALSE, sizeof (TierceActivation));
  for (guint stop = 0; stop < count_stops (self); stop++)
    {
      tierce_organ_set_pipes (self->organ, stop, NULL);
      for (int kind = 0; kind < TIERCE_N_SPAN_KINDS; kind++)
        self->spans[stop][kind] = tierce_spans_new ();
    }
  return self;
}

TierceRegistration *
tierce_registration_copy (const TierceRegistration *self)
{
  TierceRegistration *copy = g_atomic_rc_box_dup (sizeof *self, (gpointer) self);

  copy->organ = tierce_organ_ref (self->organ);
  copy->activations = g_array_ref (self->activations);
  for (guint stop = 0; stop < count_stops (self); stop++)
    for (int kind = 0; kind < TIERCE_N_SPAN_KINDS; kind++)
      copy->spans[stop][kind] = tierce_spans_copy (self->spans[stop][kind]);
  return copy;
}

TierceRegistration *
tierce_registration_ref (const TierceRegistration *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
clear_registration (gpointer data)
{
  TierceRegistration *self = data;

  for (guint stop = 0; stop < count_stops (self); stop++)
    for (int kind = 0; kind < TIERCE_N_SPAN_KINDS; kind++)
      tierce_spans_free (self->spans[stop][kind]);
  tierce_organ_unref (self->organ);
  g_array_unref (self->activations);
}

void
tierce_registration_unref (TierceRegistration *self)
{
  g_atomic_rc_box_release_full (self, clear_registration);
}

static TierceSpan
make_span (const TierceRegistration *self, double start_seconds, double end_seconds)
{
  const TierceSpan span = { llround (start_seconds * self->rate),
                            llround (end_seconds * self->rate) };

  return tierce_span_intersect (span, self->whole);
}

void
tierce_registration_add_verdict (const TierceVerdict *verdict, gpointer registration)
{
  TierceRegistration *self = registration;
  const TierceSpan span = make_span (self, verdict->start_seconds, verdict->end_seconds);

  for (guint stop = 0; stop < count_stops (self); stop++)
    {
      const float *amplitudes = tierce_matrix_row (verdict->activations, stop);

      if (verdict->sounding[stop])
        tierce_spans_join (self->spans[stop][TIERCE_SPANS_SOUNDING], span);
      if (verdict->unsure[stop])
        tierce_spans_join (self->spans[stop][TIERCE_SPANS_UNSURE], span);
      for (int key = 0; key < TIERCE_N_KEYS; key++)
        if (amplitudes[key] >= LEAST_AMPLITUDE && self->activations->len < MAX_ACTIVATIONS)
          {
            const TierceActivation activation = { (float) verdict->start_seconds,
                                                  (float) verdict->end_seconds, (float) stop,
                                                  (float) key, amplitudes[key] };

            g_array_append_val (self->activations, activation);
          }
    }
}

void
tierce_registration_correct (TierceRegistration *self, guint stop, TierceSpan span, gboolean sounds)
{
  g_return_if_fail (stop < count_stops (self));

  span = tierce_span_intersect (span, self->whole);
  if (span.start > span.end)
    return;
  (sounds ? tierce_spans_join : tierce_spans_subtract) (self->spans[stop][TIERCE_SPANS_SOUNDING],
                                                        span);
  tierce_spans_subtract (self->spans[stop][TIERCE_SPANS_UNSURE], span);
  tierce_spans_join (self->spans[stop][TIERCE_SPANS_CORRECTED], span);
}

void
tierce_registration_keep_corrections (TierceRegistration *self, const TierceRegistration *earlier)
{
  for (guint old = 0; old < count_stops (earlier); old++)
    {
      const TierceSpans *corrected = earlier->spans[old][TIERCE_SPANS_CORRECTED];
      const TierceSpans *sounding = earlier->spans[old][TIERCE_SPANS_SOUNDING];
      const int stop =
          tierce_organ_find_stop (self->organ, tierce_organ_get_stop (earlier->organ, old));

      for (guint i = 0; stop >= 0 && i < tierce_spans_get_count (corrected); i++)
        {
          const TierceSpan span = tierce_spans_get (corrected, i);

          tierce_registration_correct (self, (guint) stop, span, FALSE);
          for (guint j = tierce_spans_search (sounding, span.start);
               j < tierce_spans_get_count (sounding)
               && tierce_spans_get (sounding, j).start < span.end;
               j++)
            tierce_registration_correct (
                self, (guint) stop, tierce_span_intersect (span, tierce_spans_get (sounding, j)),
                TRUE);
        }
    }
}

void
tierce_registration_outdate (TierceRegistration *self)
{
  self->is_outdated = TRUE;
}

gboolean
tierce_registration_is_outdated (const TierceRegistration *self)
{
  return self->is_outdated;
}

const TierceOrgan *
tierce_registration_get_organ (const TierceRegistration *self)
{
  return self->organ;
}

guint
tierce_registration_get_rate (const TierceRegistration *self)
{
  return self->rate;
}

TierceSpan
tierce_registration_get_whole (const TierceRegistration *self)
{
  return self->whole;
}

const TierceSpans *
tierce_registration_get_spans (const TierceRegistration *self, guint stop, TierceSpanKind kind)
{
  g_return_val_if_fail (stop < count_stops (self), NULL);

  return self->spans[stop][kind];
}

TierceSpans *
tierce_registration_dup_playing (const TierceRegistration *self, guint division)
{
  TierceSpans *playing = tierce_spans_new ();

  for (guint stop = 0; stop < count_stops (self); stop++)
    if (tierce_organ_get_division_of (self->organ, stop) == division)
      tierce_spans_add_all (playing, self->spans[stop][TIERCE_SPANS_SOUNDING]);
  return playing;
}

const TierceActivation *
tierce_registration_get_activations (const TierceRegistration *self, TierceSpan span, gsize *count)
{
  const TierceActivation *all = (const TierceActivation *) self->activations->data;
  gsize first = 0;

  for (gsize high = self->activations->len; first < high;)
    {
      const gsize middle = first + (high - first) / 2;

      if ((double) all[middle].end_seconds * self->rate > (double) span.start)
        high = middle;
      else
        first = middle + 1;
    }
  *count = 0;
  while (first + *count < self->activations->len
         && (double) all[first + *count].start_seconds * self->rate < (double) span.end)
    ++*count;
  return *count > 0 ? all + first : NULL;
}

/* For each division, the moment whose stops to show: @position, or the last before a short rest. */
static void
find_moments (const TierceRegistration *self, gint64 position, gint64 moments[TIERCE_MAX_DIVISIONS])
{
  TierceSpan rests[TIERCE_MAX_DIVISIONS];

  for (guint division = 0; division < TIERCE_MAX_DIVISIONS; division++)
    rests[division] = (TierceSpan){ G_MININT32, G_MAXINT64 / 2 };
  for (guint stop = 0; stop < count_stops (self); stop++)
    {
      const TierceSpans *spans = self->spans[stop][TIERCE_SPANS_SOUNDING];
      const guint next = tierce_spans_search (spans, position);
      TierceSpan *rest = &rests[tierce_organ_get_division_of (self->organ, stop)];

      if (next > 0)
        rest->start = MAX (rest->start, tierce_spans_get (spans, next - 1).end);
      if (next < tierce_spans_get_count (spans))
        rest->end = MIN (rest->end, tierce_spans_get (spans, next).start);
    }
  for (guint division = 0; division < TIERCE_MAX_DIVISIONS; division++)
    moments[division] = rests[division].end > position
                                && (double) tierce_span_length (rests[division])
                                       <= TIERCE_LAMP_REST_SECONDS * self->rate
                            ? rests[division].start - 1
                            : position;
}

void
tierce_registration_get_lamps (const TierceRegistration *self, gint64 position, TierceLamps *lamps)
{
  gsize count = 0;
  const TierceActivation *activations =
      tierce_registration_get_activations (self, (TierceSpan){ position, position + 1 }, &count);
  gboolean plays[TIERCE_MAX_DIVISIONS] = { 0 };
  gint64 moments[TIERCE_MAX_DIVISIONS];

  *lamps = (TierceLamps){ 0 };
  find_moments (self, position, moments);
  for (guint stop = 0; stop < count_stops (self); stop++)
    {
      const guint division = tierce_organ_get_division_of (self->organ, stop);
      const TierceSpan moment = { moments[division], moments[division] + 1 };

      lamps->sounding[stop] =
          tierce_spans_overlap (self->spans[stop][TIERCE_SPANS_SOUNDING], moment);
      lamps->unsure[stop] = tierce_spans_overlap (self->spans[stop][TIERCE_SPANS_UNSURE], moment);
      plays[division] |= lamps->sounding[stop];
    }
  /* The keys stay when the user swaps one stop of a division for another. */
  for (gsize i = 0; i < count; i++)
    {
      const guint division =
          tierce_organ_get_division_of (self->organ, (guint) activations[i].stop);

      lamps->held[division][(int) activations[i].key] |=
          plays[division] && activations[i].amplitude >= TIERCE_HELD_AMPLITUDE;
    }
}

static void
write_rows (TierceContainer *container, JsonObject *object, const char *key, const char *name,
            const GArray *rows, gsize n_columns)
{
  g_autoptr (TierceMatrix) matrix = tierce_matrix_new (rows->len, n_columns);

  json_object_set_int_member (object, key, rows->len);
  if (rows->len == 0)
    return;
  memcpy (matrix->values, rows->data, tierce_matrix_get_size (matrix) * sizeof (float));
  tierce_container_add_matrix (container, name, matrix);
}

static TierceMatrix *
read_rows (TierceContainer *container, JsonObject *object, const char *key, const char *name,
           gint64 max_rows, gsize n_columns)
{
  const gint64 n_rows = tierce_container_read_int (container, object, key, 0, max_rows);

  return n_rows > 0 ? tierce_container_read_matrix (container, name, (gsize) n_rows, n_columns)
                    : NULL;
}

void
tierce_registration_write (const TierceRegistration *self, TierceContainer *container,
                           JsonObject *object)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, SPAN_COLUMNS * sizeof (float));

  for (guint stop = 0; stop < count_stops (self); stop++)
    for (int kind = 0; kind < TIERCE_N_SPAN_KINDS; kind++)
      for (guint i = 0; i < tierce_spans_get_count (self->spans[stop][kind]); i++)
        {
          const TierceSpan span = tierce_spans_get (self->spans[stop][kind], i);
          const lldiv_t start = lldiv (span.start, self->rate);
          const lldiv_t end = lldiv (span.end, self->rate);
          const float row[SPAN_COLUMNS] = { (float) stop,      (float) kind,     (float) start.quot,
                                            (float) start.rem, (float) end.quot, (float) end.rem };

          g_array_append_vals (rows, row, 1);
        }
  tierce_organ_write_stops (self->organ, tierce_json_add_object (object, "organ"));
  json_object_set_int_member (object, "rate", self->rate);
  if (self->is_outdated)
    json_object_set_boolean_member (object, "outdated", TRUE);
  write_rows (container, object, "n_spans", "registration-spans", rows, SPAN_COLUMNS);
  write_rows (container, object, "n_activations", "registration-activations", self->activations,
              ACTIVATION_COLUMNS);
}

static gboolean
read_spans (TierceRegistration *self, const TierceMatrix *rows, double rate)
{
  for (gsize i = 0; rows != NULL && i < rows->n_rows; i++)
    {
      const float *row = tierce_matrix_row (rows, i);
      const double start_seconds = row[SPAN_START_SECONDS] + row[SPAN_START_FRAMES] / rate;
      const double end_seconds = row[SPAN_END_SECONDS] + row[SPAN_END_FRAMES] / rate;

      if (row[SPAN_STOP] >= (float) count_stops (self) || row[SPAN_KIND] >= TIERCE_N_SPAN_KINDS
          || start_seconds > end_seconds || end_seconds > TIERCE_MAX_HOURS * 3600.0)
        return FALSE;
      tierce_spans_add (self->spans[(int) row[SPAN_STOP]][(int) row[SPAN_KIND]],
                        make_span (self, start_seconds, end_seconds));
    }
  return TRUE;
}

static gboolean
read_activations (TierceRegistration *self, const TierceMatrix *rows)
{
  if (rows != NULL)
    g_array_append_vals (self->activations, rows->values, (guint) rows->n_rows);
  for (guint i = 0; i < self->activations->len; i++)
    {
      const TierceActivation *activation = &g_array_index (self->activations, TierceActivation, i);

      if (activation->stop >= (float) count_stops (self) || activation->key >= TIERCE_N_KEYS
          || activation->start_seconds > activation->end_seconds
          || activation->end_seconds > 2 * TIERCE_MAX_HOURS * 3600.0f)
        return FALSE;
    }
  return TRUE;
}

TierceRegistration *
tierce_registration_read (TierceContainer *container, JsonObject *object,
                          const TierceRecording *recording)
{
  g_autoptr (TierceOrgan) organ = tierce_organ_read_stops (
      container, tierce_container_read_object (container, object, "organ"));
  const gint64 rate =
      tierce_container_read_int (container, object, "rate", TIERCE_MIN_RATE, TIERCE_MAX_RATE);
  g_autoptr (TierceMatrix) spans =
      read_rows (container, object, "n_spans", "registration-spans", MAX_SPANS, SPAN_COLUMNS);
  g_autoptr (TierceMatrix) activations =
      read_rows (container, object, "n_activations", "registration-activations", MAX_ACTIVATIONS,
                 ACTIVATION_COLUMNS);
  TierceRegistration *self = tierce_registration_new (organ, recording);

  self->is_outdated = tierce_container_read_flag (container, object, "outdated");
  if (!read_spans (self, spans, (double) rate) || !read_activations (self, activations))
    tierce_container_reject (container, "registration");
  return self;
}
