/* Marks inside a project or a model. */
#include "core/separate/marks-file.h"
#include "core/separate/paint.h"

static void
write_region (const TierceRegion *region, JsonObject *source, const char *key)
{
  const guint count = tierce_region_get_count (region);
  JsonArray *array = count > 0 ? tierce_json_add_array (source, key) : NULL;

  for (guint i = 0; i < count; i++)
    {
      const TiercePatch *patch = &tierce_region_get_patches (region)[i];
      JsonObject *object = tierce_json_append_object (array);

      tierce_json_set_span (object, patch->span);
      json_object_set_double_member (object, "low_hz", patch->low_hz);
      json_object_set_double_member (object, "high_hz", patch->high_hz);
    }
}

static void
write_hints (TierceHints hints, JsonObject *source)
{
  if (hints.kind != TIERCE_SOURCE_ANY)
    json_object_set_string_member (source, "kind", tierce_source_kinds[hints.kind].name);
  if (hints.lowest_key != 0)
    json_object_set_int_member (source, "lowest_key", hints.lowest_key);
  if (hints.highest_key != 0)
    json_object_set_int_member (source, "highest_key", hints.highest_key);
}

void
tierce_marks_write (const TierceMarks *self, JsonArray *sources)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (self); i++)
    {
      const TierceSource *source = tierce_marks_get (self, i);
      JsonObject *object = tierce_json_append_object (sources);

      json_object_set_int_member (object, "id", source->id);
      json_object_set_string_member (object, "name", source->name);

      JsonArray *spans = tierce_json_add_array (object, "marks");

      for (guint j = 0; j < tierce_spans_get_count (source->spans); j++)
        tierce_json_set_span (tierce_json_append_object (spans),
                              tierce_spans_get (source->spans, j));
      write_region (source->bands, object, "bands");
      write_region (source->paint, object, "paint");
      write_hints (source->hints, object);
    }
}

static GArray *
read_patches (TierceContainer *container, JsonObject *source, const char *key)
{
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (TiercePatch));

  if (!json_object_has_member (source, key))
    return patches;

  g_autoptr (GPtrArray) objects =
      tierce_container_read_objects (container, source, key, TIERCE_MAX_PATCHES);

  for (guint i = 0; i < objects->len; i++)
    {
      JsonObject *object = objects->pdata[i];
      TiercePatch patch = { tierce_container_read_span (container, object) };

      patch.low_hz =
          (float) tierce_container_read_double (container, object, "low_hz", 0.0, TIERCE_TOP_HZ);
      patch.high_hz = (float) tierce_container_read_double (container, object, "high_hz",
                                                            patch.low_hz, TIERCE_TOP_HZ);
      g_array_append_val (patches, patch);
    }
  return patches;
}

static int
read_key (TierceContainer *container, JsonObject *source, const char *key, int lowest)
{
  return json_object_has_member (source, key) ? (int) tierce_container_read_int (
             container, source, key, MAX (lowest, TIERCE_LOWEST_HINT_KEY), TIERCE_HIGHEST_HINT_KEY)
                                              : 0;
}

/* Into the last source of @marks. */
static void
read_guidance (TierceContainer *container, JsonObject *object, TierceMarks *marks)
{
  const guint index = tierce_marks_get_n_sources (marks) - 1;
  TierceSource *source = tierce_marks_edit (marks, index);
  g_autoptr (GArray) bands = read_patches (container, object, "bands");
  g_autoptr (GArray) paint = read_patches (container, object, "paint");

  if (!tierce_region_add (&source->bands, (TiercePatch *) bands->data, bands->len, NULL))
    tierce_container_reject (container, "bands");
  if (!tierce_marks_paint (marks, (int) index, (TiercePatch *) paint->data, paint->len, NULL))
    tierce_container_reject (container, "paint");
  if (json_object_has_member (object, "kind"))
    source->hints.kind =
        tierce_container_read_choice (container, object, "kind", tierce_source_kinds);
  source->hints.lowest_key = read_key (container, object, "lowest_key", 0);
  source->hints.highest_key = read_key (container, object, "highest_key", source->hints.lowest_key);
}

TierceMarks *
tierce_marks_read (TierceContainer *container, JsonObject *object)
{
  g_autoptr (GPtrArray) sources =
      tierce_container_read_objects (container, object, "sources", TIERCE_MAX_SOURCES);
  TierceMarks *marks = tierce_marks_new ();

  for (guint i = 0; i < sources->len; i++)
    {
      const guint id =
          (guint) tierce_container_read_int (container, sources->pdata[i], "id", 1, G_MAXINT / 2);
      g_autofree char *name =
          tierce_clean_name (tierce_container_read_string (container, sources->pdata[i], "name"));
      g_autoptr (GPtrArray) spans =
          tierce_container_read_objects (container, sources->pdata[i], "marks", TIERCE_MAX_SPANS);

      if (tierce_marks_find (marks, id) >= 0)
        tierce_container_reject (container, "id");

      TierceSource *source = tierce_marks_add (marks, id, name, NULL);

      for (guint j = 0; j < spans->len; j++)
        tierce_spans_add (source->spans, tierce_container_read_span (container, spans->pdata[j]));
      read_guidance (container, sources->pdata[i], marks);
    }
  return marks;
}
