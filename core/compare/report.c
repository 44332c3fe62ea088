#include "core/compare/report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/formats/table.h"

#define MAX_RESULTS (TIERCE_N_ENTRANTS * TIERCE_MAX_SWEEP * TIERCE_MAX_SWEEP)
#define MAX_NOTES 16
#define MAX_SECONDS 1e7

char *
tierce_result_dup_label (const TierceResult *result, const TierceComparison *comparison)
{
  GString *label = g_string_new (_ (tierce_entrants[result->attempt.entrant].label));

  if (result->attempt.rank > 0 && comparison->settings.ranks.count > 1)
    g_string_append_printf (label, _ (", rank %u"), result->attempt.rank);
  if (result->attempt.length > 0 && comparison->settings.lengths.count > 1)
    g_string_append_printf (label, _ (", T = %u"), result->attempt.length);
  return g_string_free (label, FALSE);
}

char *
tierce_result_format_score (const TierceResult *result, TierceMetric metric, guint place)
{
  const double tenths = round (10.0 * result->scores_db[metric][place]);
  const double spread = result->spreads_db[metric][place];
  const char *sign = tenths < 0.0 ? "−" : "";

  if (isnan (tenths))
    return g_strdup ("–");
  return isnan (spread) ? g_strdup_printf ("%s%.1f", sign, fabs (tenths) / 10.0)
                        : g_strdup_printf ("%s%.1f ±%.1f", sign, fabs (tenths) / 10.0, spread);
}

char *
tierce_comparison_summarise (const TierceComparison *self)
{
  const TierceCompareSettings *settings = &self->settings;
  GString *text = g_string_new (NULL);

  if (settings->ranks.count == 1)
    g_string_append_printf (text, _ ("rank %u · "), self->rank);
  g_string_append (text, settings->soft_masks ? _ ("soft masks") : _ ("the mix's phase"));
  if (settings->noise != TIERCE_NOISE_NONE)
    g_string_append_printf (text, _ (" · %s at %g dB"), _ (tierce_noises[settings->noise].label),
                            settings->noise_db);
  if (settings->n_seeds > 1)
    g_string_append_printf (text, ngettext (" · %u seed", " · %u seeds", settings->n_seeds),
                            settings->n_seeds);
  return g_string_free (text, FALSE);
}

typedef struct
{
  TierceMetric metric;
  int key;
  double direction;
} Sorting;

/* The lowest comes first. */
static double
get_standing (const TierceResult *result, const Sorting *sorting)
{
  double value = result->failure == NULL ? result->seconds : NAN;

  if (sorting->key != TIERCE_SORT_BY_TIME)
    value = -result->scores_db[sorting->metric][sorting->key];
  return isnan (value) ? INFINITY : sorting->direction * value;
}

static int
compare_results (gconstpointer a, gconstpointer b, gpointer sorting)
{
  const double first = get_standing (*(TierceResult *const *) a, sorting);
  const double second = get_standing (*(TierceResult *const *) b, sorting);

  return (first > second) - (first < second);
}

GPtrArray *
tierce_comparison_sort (const TierceComparison *self, TierceMetric metric, int key,
                        gboolean reversed)
{
  const guint count = self->results->len;
  GPtrArray *sorted = g_ptr_array_sized_new (count);
  Sorting sorting = { metric, key, reversed ? -1.0 : 1.0 };

  for (guint i = 0; i < count; i++)
    g_ptr_array_add (sorted, self->results->pdata[reversed ? count - 1 - i : i]);
  if (key != TIERCE_SORT_AS_RUN)
    g_ptr_array_sort_with_data (sorted, compare_results, &sorting);
  return sorted;
}

static void
append_cell (GString *file, const char *format, double value)
{
  if (isnan (value))
    g_string_append_c (file, ',');
  else
    tierce_table_append_number (file, format, value, ',');
}

static void
append_row (GString *file, const TierceResult *result, guint source, const char *name)
{
  const TierceAttempt *attempt = &result->attempt;
  g_autofree char *quoted_name = tierce_table_quote (name);
  g_autofree char *failure = tierce_table_quote (result->failure != NULL ? result->failure : "");

  g_string_append_printf (file, "%s,", tierce_entrants[attempt->entrant].name);
  append_cell (file, "%.0f", attempt->rank > 0 ? (double) attempt->rank : NAN);
  append_cell (file, "%.0f", attempt->length > 0 ? (double) attempt->length : NAN);
  g_string_append_printf (file, "%s,%s,%u,", quoted_name,
                          tierce_helps[tierce_entrant_get_help (attempt->entrant)].name,
                          result->n_runs);
  append_cell (file, "%.3f", result->failure == NULL ? result->seconds : NAN);
  for (guint metric = 0; metric < TIERCE_N_METRICS; metric++)
    {
      append_cell (file, "%.3f", result->scores_db[metric][source]);
      append_cell (file, "%.3f", result->spreads_db[metric][source]);
    }
  g_string_append_printf (file, "%s\n", failure);
}

GBytes *
tierce_comparison_encode_csv (const TierceComparison *self)
{
  GString *file = g_string_new ("method,rank,length,source,true_sources_used_for,runs,seconds,");

  for (const TierceChoice *metric = tierce_metrics; metric->name != NULL; metric++)
    g_string_append_printf (file, "%s,%s_spread,", metric->name, metric->name);
  g_string_append (file, "error\n");
  for (guint i = 0; i < self->results->len; i++)
    for (guint source = 0; source < self->n_sources; source++)
      append_row (file, self->results->pdata[i], source, self->names[source]);
  return g_string_free_to_bytes (file);
}

static void
set_number (JsonObject *object, const char *key, double value)
{
  if (isnan (value))
    json_object_set_null_member (object, key);
  else
    json_object_set_double_member (object, key, value);
}

static void
write_scores (const TierceComparison *self, const double scores[][TIERCE_MEAN + 1],
              JsonObject *object)
{
  for (guint metric = 0; metric < TIERCE_N_METRICS; metric++)
    {
      JsonObject *by_source = tierce_json_add_object (object, tierce_metrics[metric].name);

      for (guint source = 0; source < self->n_sources; source++)
        set_number (by_source, self->names[source], scores[metric][source]);
    }

  JsonObject *means = tierce_json_add_object (object, "mean");

  for (guint metric = 0; metric < TIERCE_N_METRICS; metric++)
    set_number (means, tierce_metrics[metric].name, scores[metric][TIERCE_MEAN]);
}

static void
write_result (const TierceComparison *self, const TierceResult *result, JsonObject *object)
{
  const TierceAttempt *attempt = &result->attempt;

  json_object_set_string_member (object, "name", tierce_entrants[attempt->entrant].name);
  if (attempt->rank > 0)
    json_object_set_int_member (object, "rank", attempt->rank);
  if (attempt->length > 0)
    json_object_set_int_member (object, "length", attempt->length);
  json_object_set_string_member (object, "true_sources_used_for",
                                 tierce_helps[tierce_entrant_get_help (attempt->entrant)].name);
  json_object_set_int_member (object, "runs", result->n_runs);
  json_object_set_double_member (object, "seconds", result->seconds);
  if (result->failure != NULL)
    json_object_set_string_member (object, "error", result->failure);
  write_scores (self, result->scores_db, object);
  if (result->n_runs > 1)
    write_scores (self, result->spreads_db, tierce_json_add_object (object, "spread"));
}

void
tierce_comparison_write (const TierceComparison *self, JsonObject *object)
{
  json_object_set_int_member (object, "rank", self->rank);
  json_object_set_double_member (object, "duration", self->length_seconds);
  tierce_compare_settings_write (&self->settings, object);

  JsonArray *notes = tierce_json_add_array (object, "notes");
  JsonArray *methods = tierce_json_add_array (object, "methods");

  for (guint i = 0; i < self->notes->len; i++)
    json_object_set_string_member (tierce_json_append_object (notes), "text",
                                   self->notes->pdata[i]);
  for (guint i = 0; i < self->results->len; i++)
    write_result (self, self->results->pdata[i], tierce_json_append_object (methods));
}

GBytes *
tierce_comparison_encode_json (const TierceComparison *self)
{
  g_autoptr (JsonObject) object = json_object_new ();
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);

  tierce_comparison_write (self, object);

  g_autofree char *text = json_to_string (node, TRUE);

  return g_bytes_new_take (g_strconcat (text, "\n", NULL), strlen (text) + 1);
}

static double
read_number (TierceContainer *container, JsonObject *object, const char *key)
{
  if (json_object_has_member (object, key) && json_object_get_null_member (object, key))
    return NAN;
  return tierce_container_read_double (container, object, key, -2.0 * TIERCE_MAX_METRIC_DB,
                                       2.0 * TIERCE_MAX_METRIC_DB);
}

static void
read_scores (const TierceComparison *self, TierceContainer *container, JsonObject *object,
             double scores[][TIERCE_MEAN + 1])
{
  JsonObject *means = tierce_container_read_object (container, object, "mean");

  for (guint metric = 0; metric < TIERCE_N_METRICS; metric++)
    {
      JsonObject *by_source =
          tierce_container_read_object (container, object, tierce_metrics[metric].name);

      for (guint source = 0; source < self->n_sources; source++)
        scores[metric][source] = read_number (container, by_source, self->names[source]);
      scores[metric][TIERCE_MEAN] = read_number (container, means, tierce_metrics[metric].name);
    }
}

static void
read_result (TierceComparison *self, TierceContainer *container, JsonObject *object)
{
  TierceAttempt attempt = { tierce_container_read_choice (container, object, "name",
                                                          tierce_entrants) };

  if (tierce_entrant_is_factorisation (attempt.entrant))
    attempt.rank =
        (guint) tierce_container_read_int (container, object, "rank", 1, TIERCE_MAX_COMPONENTS);
  if (tierce_entrant_is_convolutive (attempt.entrant))
    attempt.length = (guint) tierce_container_read_int (container, object, "length", 1,
                                                        TIERCE_MAX_PATTERN_LENGTH);

  TierceResult *result = tierce_comparison_add (self, attempt);

  result->n_runs =
      (guint) tierce_container_read_int (container, object, "runs", 0, TIERCE_MAX_SEEDS);
  result->seconds = tierce_container_read_double (container, object, "seconds", 0.0, MAX_SECONDS);
  if (json_object_has_member (object, "error"))
    result->failure = g_strdup (tierce_container_read_string (container, object, "error"));
  read_scores (self, container, object, result->scores_db);
  if (result->n_runs > 1)
    read_scores (self, container, tierce_container_read_object (container, object, "spread"),
                 result->spreads_db);
}

TierceComparison *
tierce_comparison_read (TierceContainer *container, JsonObject *object, const char *const *paths)
{
  g_return_val_if_fail (g_strv_length ((char **) paths) <= TIERCE_MAX_COMPARED, NULL);

  const TierceCompareSettings settings = tierce_compare_settings_read (container, object);
  TierceComparison *self = tierce_comparison_new (paths, &settings);
  g_autoptr (GPtrArray) notes =
      tierce_container_read_objects (container, object, "notes", MAX_NOTES);
  g_autoptr (GPtrArray) methods =
      tierce_container_read_objects (container, object, "methods", MAX_RESULTS);

  self->rank =
      (guint) tierce_container_read_int (container, object, "rank", 0, TIERCE_MAX_COMPONENTS);
  self->length_seconds =
      tierce_container_read_double (container, object, "duration", 0.0, MAX_SECONDS);
  for (guint i = 0; i < notes->len; i++)
    g_ptr_array_add (self->notes,
                     g_strdup (tierce_container_read_string (container, notes->pdata[i], "text")));
  for (guint i = 0; i < methods->len; i++)
    read_result (self, container, methods->pdata[i]);
  return self;
}
