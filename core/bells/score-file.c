#include "core/bells/score-file.h"

#include <glib/gi18n.h>

#include "core/audio/recording.h"

#define MAX_ID (G_MAXINT / 2)
#define MAX_ONSET ((gint64) 1 << 48)
#define MAX_SPECTRUM_BINS 65536
#define MAX_LEVEL 1e12

static const TierceFormat bells_format = { "tierce-bells", 1,
                                           N_ ("This is not a file of Tierce bells.") };

static void
write_bell (const TierceBell *bell, TierceContainer *container, JsonObject *object)
{
  g_autofree char *matrix_name = g_strdup_printf ("bell-%u", bell->id);
  JsonArray *partials = tierce_json_add_array (object, "partials");

  json_object_set_int_member (object, "id", bell->id);
  json_object_set_string_member (object, "name", bell->name != NULL ? bell->name : "");
  json_object_set_double_member (object, "pitch_hz", bell->pitch_hz);
  json_object_set_boolean_member (object, "kept", bell->is_kept);
  json_object_set_boolean_member (object, "deleted", bell->is_deleted);
  json_object_set_int_member (object, "merged_into", bell->merged_into);
  json_object_set_int_member (object, "bins",
                              bell->spectrum != NULL ? (gint64) bell->spectrum->n_columns : 0);
  if (bell->spectrum != NULL)
    tierce_container_add_matrix (container, matrix_name, bell->spectrum);
  for (guint i = 0; i < bell->n_partials; i++)
    {
      JsonObject *partial = tierce_json_append_object (partials);

      json_object_set_double_member (partial, "hz", bell->partials[i].hz);
      json_object_set_double_member (partial, "amplitude", bell->partials[i].amplitude);
      json_object_set_double_member (partial, "decay_s", bell->partials[i].decay_seconds);
    }
}

static TierceBell
read_bell (TierceContainer *container, JsonObject *object, guint next_id)
{
  g_autoptr (GPtrArray) partials =
      tierce_container_read_objects (container, object, "partials", TIERCE_MAX_PARTIALS);
  g_autofree char *name =
      tierce_clean_name (tierce_container_read_string (container, object, "name"));
  const gsize n_bins =
      (gsize) tierce_container_read_int (container, object, "bins", 0, MAX_SPECTRUM_BINS);
  TierceBell bell = {
    .id = (guint) tierce_container_read_int (container, object, "id", 1, next_id - 1),
    .name = *name != '\0' ? g_strdup (name) : NULL,
    .pitch_hz = tierce_container_read_double (container, object, "pitch_hz", TIERCE_MIN_BELL_HZ,
                                              TIERCE_MAX_BELL_HZ),
    .n_partials = partials->len,
    .is_kept = tierce_container_read_boolean (container, object, "kept"),
    .is_deleted = tierce_container_read_boolean (container, object, "deleted"),
    .merged_into = (guint) tierce_container_read_int (container, object, "merged_into", 0, MAX_ID),
  };
  g_autofree char *matrix_name = g_strdup_printf ("bell-%u", bell.id);

  if (n_bins > 0)
    bell.spectrum = tierce_container_read_matrix (container, matrix_name, 1, n_bins);
  for (guint i = 0; i < partials->len; i++)
    bell.partials[i] = (TiercePartial){
      tierce_container_read_double (container, partials->pdata[i], "hz", 0.0, TIERCE_MAX_RATE),
      (float) tierce_container_read_double (container, partials->pdata[i], "amplitude", 0.0,
                                            MAX_LEVEL),
      (float) tierce_container_read_double (container, partials->pdata[i], "decay_s", 0.0,
                                            MAX_LEVEL),
    };
  return bell;
}

static void
write_notes (const GArray *notes, JsonArray *array)
{
  for (guint i = 0; i < notes->len; i++)
    {
      const TierceNote *note = &g_array_index (notes, TierceNote, i);
      JsonObject *object = tierce_json_append_object (array);

      json_object_set_int_member (object, "id", note->id);
      json_object_set_int_member (object, "onset", note->onset);
      json_object_set_int_member (object, "bell", note->bell_id);
      json_object_set_double_member (object, "confidence", note->confidence);
      json_object_set_double_member (object, "strength", note->strength);
      json_object_set_boolean_member (object, "confirmed", note->is_confirmed);

      JsonArray *alternatives = tierce_json_add_array (object, "alternatives");

      for (gsize j = 0; j < TIERCE_N_ALTERNATIVES && note->alternatives[j] != 0; j++)
        json_object_set_int_member (tierce_json_append_object (alternatives), "bell",
                                    note->alternatives[j]);
    }
}

static void
read_notes (TierceContainer *container, JsonObject *parent, const char *key, guint next_id,
            GArray *notes)
{
  g_autoptr (GPtrArray) objects =
      tierce_container_read_objects (container, parent, key, TIERCE_MAX_NOTES);

  for (guint i = 0; i < objects->len; i++)
    {
      JsonObject *object = objects->pdata[i];
      g_autoptr (GPtrArray) alternatives =
          tierce_container_read_objects (container, object, "alternatives", TIERCE_N_ALTERNATIVES);
      TierceNote note = {
        .id = (guint) tierce_container_read_int (container, object, "id", 1, next_id - 1),
        .onset = tierce_container_read_int (container, object, "onset", 0, MAX_ONSET),
        .bell_id = (guint) tierce_container_read_int (container, object, "bell", 1, MAX_ID),
        .confidence =
            (float) tierce_container_read_double (container, object, "confidence", 0.0, 1.0),
        .strength =
            (float) tierce_container_read_double (container, object, "strength", 0.0, MAX_LEVEL),
        .is_confirmed = tierce_container_read_boolean (container, object, "confirmed"),
      };

      for (guint j = 0; j < alternatives->len; j++)
        note.alternatives[j] = (guint) tierce_container_read_int (container, alternatives->pdata[j],
                                                                  "bell", 1, MAX_ID);
      g_array_append_val (notes, note);
    }
}

void
tierce_score_write (const TierceScore *self, TierceContainer *container, JsonObject *object)
{
  JsonArray *bells = tierce_json_add_array (object, "bells");
  JsonArray *strikes = tierce_json_add_array (object, "strikes");

  json_object_set_int_member (object, "rate", self->rate);
  if (self->is_outdated)
    json_object_set_boolean_member (object, "outdated", TRUE);
  json_object_set_int_member (object, "next_id", self->next_id);
  json_object_set_string_member (object, "profile", tierce_bell_profiles[self->profile].name);
  json_object_set_double_member (object, "beats_per_minute", self->metre.beats_per_minute);
  json_object_set_int_member (object, "beats_per_bar", self->metre.beats_per_bar);
  for (guint i = 0; i < self->bells->len; i++)
    write_bell (tierce_score_bell (self, i), container, tierce_json_append_object (bells));
  for (guint i = 0; i < self->strikes->len; i++)
    json_object_set_int_member (tierce_json_append_object (strikes), "onset",
                                g_array_index (self->strikes, gint64, i));
  write_notes (self->notes, tierce_json_add_array (object, "notes"));
  write_notes (self->rejected, tierce_json_add_array (object, "rejected"));
}

TierceScore *
tierce_score_read (TierceContainer *container, JsonObject *object)
{
  g_autoptr (GPtrArray) bells =
      tierce_container_read_objects (container, object, "bells", TIERCE_MAX_BELLS);
  g_autoptr (GPtrArray) strikes =
      tierce_container_read_objects (container, object, "strikes", G_MAXINT);
  TierceScore *self = tierce_score_new ((guint) tierce_container_read_int (
      container, object, "rate", TIERCE_MIN_RATE, TIERCE_MAX_RATE));

  self->next_id = (guint) tierce_container_read_int (container, object, "next_id", 1, MAX_ID);
  self->profile = tierce_container_read_choice (container, object, "profile", tierce_bell_profiles);
  self->is_outdated = tierce_container_read_flag (container, object, "outdated");
  self->metre.beats_per_minute =
      tierce_container_read_double (container, object, "beats_per_minute", 0.0, TIERCE_MAX_TEMPO);
  self->metre.beats_per_bar = (guint) tierce_container_read_int (container, object, "beats_per_bar",
                                                                 0, TIERCE_MAX_BEATS_PER_BAR);
  for (guint i = 0; i < bells->len; i++)
    {
      const TierceBell bell = read_bell (container, bells->pdata[i], self->next_id);

      if (tierce_score_find_bell (self, bell.id) != NULL)
        tierce_container_reject (container, "id");
      g_array_append_val (self->bells, bell);
    }
  for (guint i = 0; i < strikes->len; i++)
    {
      const gint64 onset =
          tierce_container_read_int (container, strikes->pdata[i], "onset", 0, MAX_ONSET);

      g_array_append_val (self->strikes, onset);
    }
  read_notes (container, object, "notes", self->next_id, self->notes);
  read_notes (container, object, "rejected", self->next_id, self->rejected);
  for (guint i = 0; i < self->notes->len; i++)
    if (tierce_score_find_row (self, tierce_score_note (self, i)->bell_id) < 0)
      tierce_container_reject (container, "bell");
  tierce_score_sort (self);
  return self;
}

static void
keep_only_bells (TierceScore *self)
{
  self->metre = (TierceMetre){ 0 };
  self->is_outdated = FALSE;
  g_array_set_size (self->notes, 0);
  g_array_set_size (self->rejected, 0);
  g_array_set_size (self->strikes, 0);
  for (guint i = 0; i < self->bells->len; i++)
    tierce_score_bell (self, i)->is_kept = TRUE;
}

GBytes *
tierce_bells_encode (const TierceScore *self)
{
  g_autoptr (TierceContainer) container = tierce_container_new (&bells_format);
  g_autoptr (TierceScore) bells = tierce_score_copy (self);

  keep_only_bells (bells);
  tierce_score_write (bells, container, tierce_container_get_manifest (container));
  return tierce_container_encode (container);
}

TierceScore *
tierce_bells_load (const char *path, GError **error)
{
  g_autoptr (TierceContainer) container = tierce_container_load (path, &bells_format, error);

  if (container == NULL)
    return NULL;

  g_autoptr (TierceScore) self =
      tierce_score_read (container, tierce_container_get_manifest (container));

  keep_only_bells (self);
  return tierce_container_check (container, error) ? g_steal_pointer (&self) : NULL;
}
