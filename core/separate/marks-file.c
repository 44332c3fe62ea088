#include "core/separate/marks-file.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/base/error.h"
#include "core/formats/labels.h"
#include "core/separate/paint.h"

/* Times that were rounded for a file may miss the recording's end by this much. */
#define END_TOLERANCE_SECONDS 0.01

/* Paint is laid on in batches of up to this many boxes. */
#define BATCH_SIZE 512

typedef struct
{
  const char *path;
  const TierceRecording *recording;
  GPtrArray *warnings;
  TierceMarks *marks;
  GArray *patches[TIERCE_MAX_SOURCES]; /* Read for each source, and not yet in @marks. */
  guint n_patches;
  gboolean adds_sources;
} Reading;

static Reading
reading_start (const char *path, const TierceRecording *recording, GPtrArray *warnings,
               TierceMarks *marks)
{
  Reading self = { path, recording, warnings, marks };

  for (guint i = 0; i < TIERCE_MAX_SOURCES; i++)
    self.patches[i] = g_array_new (FALSE, FALSE, sizeof (TiercePatch));
  return self;
}

static void
reading_clear (Reading *self)
{
  for (guint i = 0; i < TIERCE_MAX_SOURCES; i++)
    g_array_unref (self->patches[i]);
  g_clear_pointer (&self->marks, tierce_marks_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reading, reading_clear)

static gboolean
skip_point (const Reading *self, const TierceLabel *label)
{
  tierce_warn_at (self->warnings, self->path, label->line,
                  _ ("This label is a point, not a span, so it was skipped."));
  return TRUE;
}

/* Sets @span, which is empty for a label that is to be skipped. */
static gboolean
read_span (const Reading *self, const TierceLabel *label, TierceSpan *span, GError **error)
{
  const double seconds = tierce_recording_get_seconds (self->recording);
  const guint rate = tierce_recording_get_rate (self->recording);
  g_autofree char *length = tierce_format_time (seconds, 2);

  *span = (TierceSpan){ 0 };
  if (label->start_seconds == label->end_seconds)
    return skip_point (self, label);
  if (*label->text == '\0')
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The mark has no name. Name the source that plays there."));
  if (label->start_seconds >= seconds)
    return tierce_fail (error, TIERCE_ERROR_INVALID,
                        _ ("The mark starts at %.2f s, after the recording has ended at %.2f s "
                           "(%s). Are these marks for another recording?"),
                        label->start_seconds, seconds, length);
  if (label->end_seconds > seconds + END_TOLERANCE_SECONDS)
    tierce_warn_at (self->warnings, self->path, label->line,
                    _ ("The mark runs past the end of the recording, and was clipped at %s."),
                    length);

  const double end_seconds =
      label->end_seconds >= seconds - END_TOLERANCE_SECONDS ? seconds : label->end_seconds;

  *span = (TierceSpan){ llround (label->start_seconds * rate), llround (end_seconds * rate) };
  return tierce_span_length (*span) > 0 || skip_point (self, label);
}

/* The label's band during @span; empty if the recording has no such frequencies. */
static TiercePatch
read_band (const Reading *self, const TierceLabel *label, TierceSpan span)
{
  const TiercePatch patch = tierce_patch_between (
      span, CLAMP (label->low_hz, 0.0, TIERCE_TOP_HZ),
      label->high_hz < 0.0 ? TIERCE_TOP_HZ : MIN (label->high_hz, TIERCE_TOP_HZ));

  return patch.low_hz < 0.5 * tierce_recording_get_rate (self->recording) ? patch
                                                                          : (TiercePatch){ 0 };
}

static gboolean
add_mark (Reading *self, const TierceLabel *label, GError **error)
{
  TierceSpan span;

  if (!read_span (self, label, &span, error))
    return FALSE;
  if (tierce_span_length (span) == 0)
    return TRUE;

  TierceSource *source = tierce_marks_ensure (self->marks, label->text, error);
  TiercePatch patch = read_band (self, label, span);

  if (source == NULL)
    return FALSE;
  if (tierce_patch_is_empty (patch))
    {
      tierce_warn_at (self->warnings, self->path, label->line,
                      _ ("The mark's frequency range holds none of the recording's frequencies, so "
                         "it was ignored."));
      patch = tierce_patch_over (span);
    }
  g_array_append_val (self->patches[tierce_marks_find (self->marks, source->id)], patch);
  tierce_spans_add (source->spans, span);
  if (tierce_spans_get_count (source->spans) > TIERCE_MAX_SPANS / 2)
    return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                        _ ("A file can give a source no more than %d marks."),
                        TIERCE_MAX_SPANS / 2);
  return TRUE;
}

/* Where marks of a source overlap, it may sound in the band of any; so one with no band lifts the
 * limit. */
static gboolean
set_bands (TierceSource *source, const GArray *patches, GError **error)
{
  g_autoptr (GArray) limited = g_array_new (FALSE, FALSE, sizeof (TiercePatch));
  g_autoptr (GArray) open = g_array_new (FALSE, FALSE, sizeof (TiercePatch));

  for (guint i = 0; i < patches->len; i++)
    {
      const TiercePatch patch = g_array_index (patches, TiercePatch, i);

      g_array_append_val (tierce_patch_has_band (patch) ? limited : open, patch);
    }
  if (tierce_region_add (&source->bands, (TiercePatch *) limited->data, limited->len, NULL)
      && tierce_region_subtract (&source->bands, (TiercePatch *) open->data, open->len, NULL))
    return TRUE;
  return tierce_fail (error, TIERCE_ERROR_TOO_LARGE,
                      _ ("Too many marks of “%s” have a frequency range."), source->name);
}

/* "Flute" and "flute" are two sources, but more likely a slip. */
static void
warn_of_twins (const TierceMarks *marks, const char *path, GPtrArray *warnings)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    for (guint j = 0; j < i; j++)
      {
        const char *first = tierce_marks_get (marks, j)->name;
        const char *second = tierce_marks_get (marks, i)->name;
        g_autofree char *first_folded = g_utf8_casefold (first, -1);
        g_autofree char *second_folded = g_utf8_casefold (second, -1);

        if (g_str_equal (first_folded, second_folded))
          tierce_warn_at (
              warnings, path, 0,
              _ ("“%s” and “%s” are taken as two sources. If they are one, spell them alike."),
              first, second);
      }
}

static gboolean
read_labels (Reading *self, gboolean (*add) (Reading *, const TierceLabel *, GError **),
             GError **error)
{
  g_autoptr (GArray) labels = tierce_labels_load (self->path, self->warnings, error);

  for (guint i = 0; labels != NULL && i < labels->len; i++)
    {
      const TierceLabel *label = &g_array_index (labels, TierceLabel, i);

      if (!add (self, label, error))
        {
          tierce_error_name_line (error, self->path, label->line);
          return FALSE;
        }
    }
  return labels != NULL;
}

static gboolean
finish_marks (Reading *self, GError **error)
{
  if (tierce_marks_get_n_sources (self->marks) == 0)
    return tierce_fail (
        error, TIERCE_ERROR_INVALID,
        _ ("The file has no marks. Each line should give a start, an end and a source's name."));
  for (guint i = 0; i < tierce_marks_get_n_sources (self->marks); i++)
    if (!set_bands (tierce_marks_edit (self->marks, i), self->patches[i], error))
      return FALSE;
  warn_of_twins (self->marks, self->path, self->warnings);
  return TRUE;
}

TierceMarks *
tierce_marks_load_labels (const char *path, const TierceRecording *recording, GPtrArray *warnings,
                          GError **error)
{
  g_auto (Reading) reading = reading_start (path, recording, warnings, tierce_marks_new ());

  if (!read_labels (&reading, add_mark, error))
    return NULL;
  if (!finish_marks (&reading, error))
    {
      tierce_error_name_file (error, path);
      return NULL;
    }
  return g_steal_pointer (&reading.marks);
}

static gboolean
lay_paint (Reading *self, GError **error)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (self->marks); i++)
    {
      if (!tierce_marks_paint (self->marks, (int) i, (TiercePatch *) self->patches[i]->data,
                               self->patches[i]->len, error))
        return FALSE;
      g_array_set_size (self->patches[i], 0);
    }
  self->n_patches = 0;
  return TRUE;
}

/* Whether @patch would be painted over by one that was read before it, if both were in one batch.
 */
static gboolean
lies_under_batch (const Reading *self, guint index, TiercePatch patch)
{
  for (guint i = index + 1; i < tierce_marks_get_n_sources (self->marks); i++)
    for (guint j = 0; j < self->patches[i]->len; j++)
      if (!tierce_patch_is_empty (
              tierce_patch_intersect (patch, g_array_index (self->patches[i], TiercePatch, j))))
        return TRUE;
  return FALSE;
}

static gboolean
add_box (Reading *self, const TierceLabel *label, GError **error)
{
  TierceSpan span;

  if (!read_span (self, label, &span, error))
    return FALSE;
  if (tierce_span_length (span) == 0)
    return TRUE;
  if (self->adds_sources && tierce_marks_ensure (self->marks, label->text, error) == NULL)
    return FALSE;

  const int index = tierce_marks_find_name (self->marks, label->text);
  const TiercePatch patch = read_band (self, label, span);

  if (index < 0)
    {
      g_autofree char *known = tierce_marks_list_names (self->marks);

      return tierce_fail (error, TIERCE_ERROR_INVALID,
                          _ ("There is no source called “%s”. The sources are: %s."), label->text,
                          known);
    }
  if (tierce_patch_is_empty (patch))
    tierce_warn_at (self->warnings, self->path, label->line,
                    _ ("The box holds none of the recording's frequencies, so it was skipped."));
  if ((self->n_patches == BATCH_SIZE || lies_under_batch (self, (guint) index, patch))
      && !lay_paint (self, error))
    return FALSE;
  g_array_append_val (self->patches[index], patch);
  self->n_patches++;
  return TRUE;
}

TierceMarks *
tierce_marks_load_paint (const char *path, const TierceMarks *marks,
                         const TierceRecording *recording, GPtrArray *warnings, GError **error)
{
  g_auto (Reading) reading = reading_start (
      path, recording, warnings, marks != NULL ? tierce_marks_copy (marks) : tierce_marks_new ());

  reading.adds_sources = marks == NULL;
  if (!read_labels (&reading, add_box, error))
    return NULL;
  if (!lay_paint (&reading, error))
    {
      tierce_error_name_file (error, path);
      return NULL;
    }
  if (tierce_marks_count_paint (reading.marks) == 0)
    tierce_warn_at (warnings, path, 0, _ ("The file has no boxes, so nothing is painted."));
  warn_of_twins (reading.marks, path, marks == NULL ? warnings : NULL);
  return g_steal_pointer (&reading.marks);
}

static void
label_patch (GArray *labels, TiercePatch patch, guint rate, const char *name)
{
  tierce_labels_add (labels, (double) patch.span.start / rate, (double) patch.span.end / rate,
                     name);
  if (tierce_patch_has_band (patch))
    {
      TierceLabel *label = &g_array_index (labels, TierceLabel, labels->len - 1);

      label->low_hz = patch.low_hz;
      label->high_hz = patch.high_hz < TIERCE_TOP_HZ ? patch.high_hz : -1.0;
    }
}

/* A mark whose band changes becomes a label for each part. */
static void
label_mark (GArray *labels, const TierceSource *source, TierceSpan mark, guint rate)
{
  TierceRegionIter iter = tierce_region_overlapping (source->bands, mark);
  gint64 position = mark.start;

  for (const TiercePatch *patch; (patch = tierce_region_iter_next (&iter)) != NULL;)
    {
      if (patch->span.start > position)
        label_patch (labels, tierce_patch_over ((TierceSpan){ position, patch->span.start }), rate,
                     source->name);
      label_patch (labels, tierce_patch_intersect (*patch, tierce_patch_over (mark)), rate,
                   source->name);
      position = MAX (position, patch->span.end);
    }
  if (position < mark.end)
    label_patch (labels, tierce_patch_over ((TierceSpan){ position, mark.end }), rate,
                 source->name);
}

GBytes *
tierce_marks_encode_labels (const TierceMarks *self, guint rate)
{
  g_autoptr (GArray) labels = tierce_labels_new ();

  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    {
      const TierceSource *source = tierce_marks_get (self, i);

      for (guint j = 0; j < tierce_spans_get_count (source->spans); j++)
        label_mark (labels, source, tierce_spans_get (source->spans, j), rate);
    }
  return tierce_labels_encode (labels);
}

GBytes *
tierce_marks_encode_paint (const TierceMarks *self, guint rate)
{
  g_autoptr (GArray) labels = tierce_labels_new ();

  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    {
      const TierceSource *source = tierce_marks_get (self, i);

      for (guint j = 0; j < tierce_region_get_count (source->paint); j++)
        label_patch (labels, tierce_region_get_patches (source->paint)[j], rate, source->name);
    }
  return tierce_labels_encode (labels);
}
