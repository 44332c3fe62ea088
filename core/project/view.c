#include "core/project/view.h"

#include <glib/gi18n.h>

const TierceChoice tierce_pages[] = {
  { "separate", N_ ("Separate") }, { "explore", N_ ("Explore") }, { "bells", N_ ("Bells") },
  { "organ", N_ ("Organ") },       { "compare", N_ ("Compare") }, { 0 }
};

static const TierceChoice hearings[] = { { "recording" }, { "notes" }, { "both" }, { 0 } };

TierceView
tierce_view_default (const TierceRecording *recording)
{
  return (TierceView){
    .visible = tierce_recording_get_span (recording),
    .axis = tierce_frequency_axis_whole (TIERCE_SCALE_LOG, tierce_recording_get_rate (recording)),
    .look = tierce_look_default (recording),
  };
}

gboolean
tierce_view_is_unfolded (const TierceView *self, guint id)
{
  for (gsize i = 0; i < TIERCE_MAX_SOURCES; i++)
    if (self->unfolded_ids[i] == id)
      return TRUE;
  return FALSE;
}

/* The newest goes first, so a full list loses the oldest. */
void
tierce_view_toggle_unfolded (TierceView *self, guint id)
{
  const TierceView old = *self;
  gsize count = 0;

  memset (self->unfolded_ids, 0, sizeof self->unfolded_ids);
  if (!tierce_view_is_unfolded (&old, id))
    self->unfolded_ids[count++] = id;
  for (gsize i = 0; i < TIERCE_MAX_SOURCES && count < TIERCE_MAX_SOURCES; i++)
    if (old.unfolded_ids[i] != id)
      self->unfolded_ids[count++] = old.unfolded_ids[i];
}

void
tierce_view_write (const TierceView *self, JsonObject *parent)
{
  JsonObject *object = tierce_json_add_object (parent, "view");

  tierce_json_set_span (tierce_json_add_object (object, "visible"), self->visible);
  tierce_json_set_span (tierce_json_add_object (object, "selection"), self->selection);
  json_object_set_string_member (object, "scale", tierce_scales[self->axis.scale].name);
  json_object_set_double_member (object, "low_hz", self->axis.low_hz);
  json_object_set_double_member (object, "high_hz", self->axis.high_hz);
  json_object_set_int_member (object, "window", self->look.window);
  json_object_set_double_member (object, "floor_db", self->look.floor_db);
  json_object_set_double_member (object, "ceiling_db", self->look.ceiling_db);
  json_object_set_string_member (object, "colour_map",
                                 tierce_colour_maps[self->look.colour_map].name);
  json_object_set_string_member (object, "transform", tierce_transforms[self->look.transform].name);
  json_object_set_int_member (object, "shown", self->shown);
  json_object_set_int_member (object, "playhead", self->playhead);
  json_object_set_string_member (object, "page", tierce_pages[self->page].name);
  json_object_set_string_member (object, "hearing", hearings[self->hearing].name);
  json_object_set_boolean_member (object, "half_speed", self->half_speed);
  json_object_set_boolean_member (object, "looping", self->looping);
  json_object_set_boolean_member (object, "hears_mix", self->hears_mix);
  tierce_study_view_write (&self->study, object);

  JsonArray *unfolded = tierce_json_add_array (object, "unfolded");

  for (gsize i = 0; i < TIERCE_MAX_SOURCES && self->unfolded_ids[i] != 0; i++)
    json_object_set_int_member (tierce_json_append_object (unfolded), "id", self->unfolded_ids[i]);
}

TierceView
tierce_view_read (TierceContainer *container, JsonObject *parent)
{
  JsonObject *object = tierce_container_read_object (container, parent, "view");
  TierceView self = {
    .visible = tierce_container_read_span (
        container, tierce_container_read_object (container, object, "visible")),
    .selection = tierce_container_read_span (
        container, tierce_container_read_object (container, object, "selection")),
    .axis.scale = tierce_container_read_choice (container, object, "scale", tierce_scales),
    .axis.low_hz = tierce_container_read_double (container, object, "low_hz", 0.0, TIERCE_MAX_RATE),
    .look.window = (guint) tierce_container_read_int (
        container, object, "window", TIERCE_MIN_PICTURE_WINDOW, TIERCE_MAX_PICTURE_WINDOW),
    .look.floor_db = tierce_container_read_double (container, object, "floor_db", TIERCE_LOWEST_DB,
                                                   TIERCE_HIGHEST_DB - 1.0),
    .look.colour_map =
        tierce_container_read_choice (container, object, "colour_map", tierce_colour_maps),
    .shown =
        (int) tierce_container_read_int (container, object, "shown", TIERCE_SHOW_MIX, G_MAXINT),
    .playhead = tierce_container_read_int (container, object, "playhead", 0, G_MAXINT64),
    .looping = tierce_container_read_boolean (container, object, "looping"),
    .hears_mix = tierce_container_read_boolean (container, object, "hears_mix"),
    .study = tierce_study_view_read (container, object),
  };
  g_autoptr (GPtrArray) unfolded =
      tierce_container_read_objects (container, object, "unfolded", TIERCE_MAX_SOURCES);

  if (json_object_has_member (object, "page"))
    {
      self.page = tierce_container_read_choice (container, object, "page", tierce_pages);
      self.hearing = tierce_container_read_choice (container, object, "hearing", hearings);
      self.half_speed = tierce_container_read_boolean (container, object, "half_speed");
    }
  for (guint i = 0; i < unfolded->len; i++)
    self.unfolded_ids[i] =
        (guint) tierce_container_read_int (container, unfolded->pdata[i], "id", 1, G_MAXINT);

  self.axis.high_hz = tierce_container_read_double (container, object, "high_hz",
                                                    self.axis.low_hz + 0.01, TIERCE_MAX_RATE);
  self.look.ceiling_db = tierce_container_read_double (container, object, "ceiling_db",
                                                       self.look.floor_db + 1.0, TIERCE_HIGHEST_DB);
  /* Older projects have none. */
  if (json_object_has_member (object, "transform"))
    self.look.transform =
        tierce_container_read_choice (container, object, "transform", tierce_transforms);
  if ((self.look.window & (self.look.window - 1)) != 0)
    tierce_container_reject (container, "window");
  return self;
}
