#include "core/organ/stops-file.h"

#include <glib/gi18n.h>

#include "core/formats/labels.h"
#include "core/formats/table.h"
#include "core/organ/sheet.h"

const TierceChoice tierce_stops_formats[] = {
  { "txt", N_ ("Audacity Labels") },
  { "csv", N_ ("CSV") },
  { "pdf", N_ ("Registration Sheet (PDF)") },
  { 0 },
};

typedef struct
{
  TierceSpan span;
  guint stop;
} Entry;

int
tierce_stops_format_find (const char *path)
{
  g_autofree char *extension = tierce_path_get_extension (path);

  return tierce_choice_find (tierce_stops_formats, extension);
}

static int
compare_entries (gconstpointer a, gconstpointer b)
{
  const gint64 first = ((const Entry *) a)->span.start;
  const gint64 second = ((const Entry *) b)->span.start;

  return (first > second) - (first < second);
}

/* In order of time, and then of stops. */
static GArray *
list_entries (const TierceRegistration *registration)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (Entry));

  for (guint stop = 0;
       stop < tierce_organ_get_n_stops (tierce_registration_get_organ (registration)); stop++)
    {
      const TierceSpans *spans =
          tierce_registration_get_spans (registration, stop, TIERCE_SPANS_SOUNDING);

      for (guint i = 0; i < tierce_spans_get_count (spans); i++)
        g_array_append_vals (entries, &(Entry){ tierce_spans_get (spans, i), stop }, 1);
    }
  g_array_sort (entries, compare_entries);
  return entries;
}

static GBytes *
encode_labels (const TierceRegistration *registration)
{
  const double rate = tierce_registration_get_rate (registration);
  g_autoptr (GArray) entries = list_entries (registration);
  g_autoptr (GArray) labels = tierce_labels_new ();

  for (guint i = 0; i < entries->len; i++)
    {
      const Entry *entry = &g_array_index (entries, Entry, i);
      g_autofree char *name =
          tierce_organ_dup_label (tierce_registration_get_organ (registration), entry->stop);

      tierce_labels_add (labels, (double) entry->span.start / rate, (double) entry->span.end / rate,
                         name);
    }
  return tierce_labels_encode (labels);
}

static GBytes *
encode_csv (const TierceRegistration *registration)
{
  const double rate = tierce_registration_get_rate (registration);
  g_autoptr (GArray) entries = list_entries (registration);
  GString *file = g_string_new ("start_s,end_s,stop,division,feet,family,unsure,corrected\n");

  for (guint i = 0; i < entries->len; i++)
    {
      const Entry *entry = &g_array_index (entries, Entry, i);
      const TierceStop *stop =
          tierce_organ_get_stop (tierce_registration_get_organ (registration), entry->stop);
      g_autofree char *name = tierce_table_quote (stop->name);
      g_autofree char *division = tierce_table_quote (stop->division);

      tierce_table_append_number (file, "%.3f", (double) entry->span.start / rate, ',');
      tierce_table_append_number (file, "%.3f", (double) entry->span.end / rate, ',');
      g_string_append_printf (file, "%s,%s,", name, division);
      tierce_table_append_number (file, "%.4g", stop->feet, ',');
      g_string_append_printf (file, "%s,", tierce_families[stop->family].name);
      for (TierceSpanKind kind = TIERCE_SPANS_UNSURE; kind <= TIERCE_SPANS_CORRECTED; kind++)
        tierce_table_append_number (
            file, "%.2f",
            (double) tierce_spans_measure (
                tierce_registration_get_spans (registration, entry->stop, kind), entry->span)
                / (double) tierce_span_length (entry->span),
            kind == TIERCE_SPANS_UNSURE ? ',' : '\n');
    }
  return g_string_free_to_bytes (file);
}

GBytes *
tierce_stops_encode (const TierceRegistration *registration, TierceStopsFormat format,
                     const char *recording_path)
{
  g_autofree char *name = g_filename_display_basename (recording_path);
  g_autofree char *title = tierce_path_get_stem (name);

  if (format == TIERCE_STOPS_SHEET)
    return tierce_sheet_encode (registration, title);
  return format == TIERCE_STOPS_CSV ? encode_csv (registration) : encode_labels (registration);
}
