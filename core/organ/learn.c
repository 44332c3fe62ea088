#include "core/organ/learn.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>

#include "core/audio/decode.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/pitch.h"
#include "core/organ/sample-set.h"
#include "core/organ/scale.h"
#include "core/organ/stop-list.h"
#include "core/organ/stop-names.h"

#define MIN_PIPES 4
#define MIN_CLARITY 0.7
#define MAX_LISTED_CHARACTERS 120
#define MAX_PITCH_SEMITONES                                                                        \
  2.6 /* Beyond this it is not the organ's pitch, but the stop's feet.                             \
       */

/* Clipping leaves many samples at full scale. Those beyond it, in a float file, are sound. */
#define CLIPPED_LEVEL 0.999f
#define CLIPPED_SHARE 0.002

static gboolean
is_clipped (const TierceRecording *scale, TierceSpan span)
{
  const gint64 n_frames = MIN (tierce_span_length (span), tierce_recording_get_rate (scale));
  const gsize n_samples = (gsize) n_frames * tierce_recording_get_n_channels (scale);
  g_autofree float *samples =
      tierce_recording_dup (scale, (TierceSpan){ span.start, span.start + n_frames });
  gsize count = 0;

  for (gsize i = 0; i < n_samples; i++)
    count += fabsf (samples[i]) >= CLIPPED_LEVEL && fabsf (samples[i]) <= 1.0f;
  return (double) count > CLIPPED_SHARE * (double) n_frames;
}

static void
warn_of_clipping (const TierceStop *stop, const TierceRecording *scale, const GArray *notes,
                  GPtrArray *warnings)
{
  guint count = 0;

  for (guint i = 0; i < notes->len; i++)
    count += is_clipped (scale, g_array_index (notes, TierceScaleNote, i).span);
  if (count > 0)
    tierce_warn (warnings,
                 ngettext ("%s: %u note is clipped. Record the scale again at a lower level.",
                           "%s: %u notes are clipped. Record the scale again at a lower level.",
                           count),
                 stop->name, count);
}

static void
warn_of_fit (const TierceStop *stop, const TierceScaleFit *fit, const GArray *notes,
             GPtrArray *warnings)
{
  const double off = fit->pitch_semitones;
  g_autofree char *stated = tierce_format_feet (stop->feet);
  g_autofree char *heard = tierce_format_feet (stop->feet * exp2 (-round (off) / 12.0));
  g_autofree char *start = tierce_format_key (g_array_index (notes, TierceScaleNote, 0).key);

  if (stop->feet > 0.0 && fabs (off) > MAX_PITCH_SEMITONES)
    tierce_warn (warnings, _ ("%s is listed as %s, but sounds like %s. Check its feet."),
                 stop->name, stated, heard);
  else if (fabs (off) > 0.5 && fabs (off) <= MAX_PITCH_SEMITONES)
    tierce_warn (warnings,
                 _ ("%s seems to be tuned to A = %.0f Hz, so its scale was taken to start on %s."),
                 stop->name, tierce_key_to_hz (TIERCE_A4_KEY + off), start);
  if (fit->clarity < MIN_CLARITY)
    tierce_warn (warnings,
                 _ ("%s: much of the recording does not sound like a scale of single notes on this "
                    "stop, so its pipes may be learnt wrongly."),
                 stop->name);
  if (fit->is_octave_guessed)
    tierce_warn (
        warnings,
        _ ("%s: the sound does not tell the octave, so the scale was taken to start on %s. "
           "If it did not, play it again over the whole compass."),
        stop->name, start);
  if (fit->n_outside > 0)
    tierce_warn (
        warnings,
        ngettext ("%s: %u note lies outside the compass and was left out. Check the stop’s "
                  "feet and compass.",
                  "%s: %u notes lie outside the compass and were left out. Check the stop’s "
                  "feet and compass.",
                  fit->n_outside),
        stop->name, fit->n_outside);
}

char *
tierce_learn_list_missing (const TierceStop *stop)
{
  GString *list = g_string_new (NULL);

  for (int key = stop->first_key; key <= stop->last_key; key++)
    {
      const int first = key;

      if (tierce_pipes_was_heard (stop->pipes, key))
        continue;
      while (key < stop->last_key && !tierce_pipes_was_heard (stop->pipes, key + 1))
        key++;

      g_autofree char *from = tierce_format_key (first);
      g_autofree char *to = tierce_format_key (key);

      g_string_append_printf (list, "%s%s", list->len > 0 ? ", " : "", from);
      if (key > first)
        g_string_append_printf (list, "–%s", to);
    }
  return g_string_free (list, FALSE);
}

static void
warn_of_missing (TierceStop stop, const TiercePipes *pipes, GPtrArray *warnings)
{
  const guint count =
      (guint) (stop.last_key - stop.first_key + 1) - tierce_pipes_count_heard (pipes);

  stop.pipes = pipes;

  g_autofree char *all = tierce_learn_list_missing (&stop);
  g_autofree char *keys = tierce_shorten (all, MAX_LISTED_CHARACTERS);

  if (count > 0)
    tierce_warn (
        warnings,
        ngettext ("%s: %u pipe was not heard, and is filled in from its neighbours: %s",
                  "%s: %u pipes were not heard, and are filled in from their neighbours: %s",
                  count),
        stop.name, count, keys);
}

static gboolean
check_enough (const TierceStop *stop, const GArray *notes, const TierceScaleFit *fit,
              GError **error)
{
  gboolean is_heard[TIERCE_N_KEYS] = { FALSE };
  int count = 0;

  for (guint i = 0; i < notes->len; i++)
    is_heard[g_array_index (notes, TierceScaleNote, i).key] = TRUE;
  for (int key = 0; key < TIERCE_N_KEYS; key++)
    count += is_heard[key];
  if (count >= MIN (MIN_PIPES, stop->last_key - stop->first_key + 1))
    return TRUE;
  if (fit->n_outside >= MIN_PIPES)
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("The notes of this scale lie outside the compass of %s. Check the stop’s "
           "feet and compass."),
        stop->name);
  return tierce_fail (error, TIERCE_ERROR_INVALID,
                      _ ("Too few pipes of %s were heard. Draw this stop alone, and play up the "
                         "keyboard, holding each key for about a second."),
                      stop->name);
}

TiercePipes *
tierce_learn_stop (const TierceStop *stop, const TierceRecording *scale, GPtrArray *warnings,
                   const TierceProgress *progress, GError **error)
{
  const TierceProgress following = tierce_progress_slice (progress, 0.0, 0.4);
  const TierceProgress measuring = tierce_progress_slice (progress, 0.4, 1.0);
  TierceScaleFit fit;
  g_autoptr (GArray) notes = tierce_scale_follow (scale, stop, &fit, &following, error);
  g_autoptr (TiercePipes) pipes = tierce_pipes_new ();

  if (notes == NULL || !check_enough (stop, notes, &fit, error)
      || !tierce_pipes_measure (pipes, scale, (const TierceScaleNote *) notes->data, notes->len,
                                &measuring, error))
    return NULL;
  warn_of_clipping (stop, scale, notes, warnings);
  warn_of_fit (stop, &fit, notes, warnings);
  warn_of_missing (*stop, pipes, warnings);
  return g_steal_pointer (&pipes);
}

typedef struct
{
  TiercePipes *pipes;
  GPtrArray *warnings;
  GError *error;
} Result;

typedef struct
{
  const TierceStopList *list;
  const TierceProgress *progress;
  GThread *caller;
  atomic_uint n_done;
  Result results[TIERCE_MAX_STOPS];
} Lessons;

/* Only the calling thread may report, so it does for all. */
static void
report_lessons (double fraction, gpointer user_data)
{
  const Lessons *self = user_data;

  if (g_thread_self () == self->caller)
    tierce_progress_step (self->progress, (double) self->n_done / self->list->scales->len, NULL);
}

static void
learn_listed_stop (gsize index, gpointer user_data)
{
  Lessons *self = user_data;
  Result *result = &self->results[index];
  const char *path = self->list->scales->pdata[index];
  const TierceProgress progress = tierce_progress_make (
      self->progress != NULL ? self->progress->cancellable : NULL, report_lessons, self);
  g_autoptr (TierceRecording) scale = NULL;

  result->warnings = tierce_warnings_new ();
  if (path != NULL)
    scale = tierce_decode (path, result->warnings, &progress, &result->error);
  if (scale != NULL)
    result->pipes = tierce_learn_stop (tierce_organ_get_stop (self->list->organ, (guint) index),
                                       scale, result->warnings, &progress, &result->error);
  self->n_done++;
}

/* A slip in a file's name is told before any time is spent. */
static gboolean
check_scales (const TierceStopList *list, const char *path, GError **error)
{
  for (guint i = 0; i < list->scales->len; i++)
    if (list->scales->pdata[i] != NULL && !g_file_test (list->scales->pdata[i], G_FILE_TEST_EXISTS))
      {
        tierce_fail_to_read (error, list->scales->pdata[i], ENOENT);
        tierce_error_name_line (error, path, list->lines[i]);
        return FALSE;
      }
  return TRUE;
}

/* One bad scale leaves its stop untaught. Returns: how many there were. */
static guint
collect_results (Lessons *self, const char *path, GPtrArray *warnings)
{
  const TierceStopList *list = self->list;
  guint n_failed = 0;

  for (guint i = 0; i < list->scales->len; i++)
    {
      const char *name = tierce_organ_get_stop (list->organ, i)->name;
      g_autoptr (TiercePipes) pipes = self->results[i].pipes;
      g_autoptr (GPtrArray) own = self->results[i].warnings;
      g_autoptr (GError) error = self->results[i].error;

      tierce_organ_set_pipes (list->organ, i, pipes);
      for (guint j = 0; j < own->len; j++)
        tierce_warn (warnings, "%s", (const char *) own->pdata[j]);
      if (list->scales->pdata[i] == NULL)
        tierce_warn_at (warnings, path, list->lines[i], _ ("%s names no scale, and is not taught."),
                        name);
      else if (error != NULL && !tierce_error_is_cancelled (error))
        {
          tierce_warn_at (warnings, path, list->lines[i], _ ("%s is not taught. %s"), name,
                          error->message);
          n_failed++;
        }
    }
  return n_failed;
}

static TierceOrgan *
learn_list (const char *path, GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceStopList) list = tierce_stop_list_load (path, warnings, error);
  Lessons lessons = { list, progress, g_thread_self () };

  if (list == NULL || !check_scales (list, path, error))
    return NULL;
  tierce_parallel_for (list->scales->len, learn_listed_stop, &lessons);

  const guint n_failed = collect_results (&lessons, path, warnings);

  if (!tierce_progress_step (progress, 1.0, error))
    return NULL;
  if (n_failed > 0 && tierce_organ_count_taught (list->organ) == 0)
    {
      tierce_fail (error, TIERCE_ERROR_INVALID, _ ("No stop could be learnt from its scale."));
      tierce_error_name_file (error, path);
      return NULL;
    }
  return tierce_organ_ref (list->organ);
}

TierceOrgan *
tierce_learn_organ (const char *path, GPtrArray *warnings, const TierceProgress *progress,
                    GError **error)
{
  return tierce_sample_set_sniff (path) ? tierce_sample_set_learn (path, warnings, progress, error)
                                        : learn_list (path, warnings, progress, error);
}
