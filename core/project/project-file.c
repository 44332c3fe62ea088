#include "core/project/project-file.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/base/input.h"
#include "core/base/output.h"
#include "core/bells/score-file.h"
#include "core/project/file-link.h"
#include "core/project/study-mix.h"
#include "core/separate/marks-file.h"

#define DECODING_PART 0.6

const TierceFormat tierce_project_format = { "tierce-project", 2,
                                             N_ ("This is not a Tierce project.") };

static const TierceChoice separated_sounds[] = {
  { "mix" }, { "pitched" }, { "old-pitched" }, { 0 }
};

static void
write_recording (const TierceDocument *document, const char *project_path, JsonObject *object)
{
  tierce_file_link_write (object, document->recording_path, project_path);
  json_object_set_string_member (object, "sha256", document->recording_hash);
  json_object_set_int_member (object, "rate", tierce_recording_get_rate (document->recording));
  json_object_set_int_member (object, "frames",
                              tierce_recording_get_n_frames (document->recording));
}

static void
write_strip (const TierceStrip *strip, JsonObject *object)
{
  json_object_set_int_member (object, "colour", strip->colour);
  json_object_set_double_member (object, "gain_db", strip->gain_db);
  json_object_set_boolean_member (object, "muted", strip->muted);
  json_object_set_boolean_member (object, "solo", strip->solo);
}

static void
write_sources (const TierceDocument *document, JsonArray *sources)
{
  tierce_marks_write (document->marks, sources);
  for (guint i = 0; i < json_array_get_length (sources); i++)
    write_strip (&document->strips[i], json_array_get_object_element (sources, i));
}

static gboolean
uses_drums (const TierceDocument *document)
{
  const TierceDrumSettings usual = tierce_drum_settings_default (TIERCE_DRUM_METHOD_BEST);

  return document->drums != NULL || document->separated != TIERCE_SEPARATED_MIX
         || !tierce_drum_settings_equal (&document->drum_settings, &usual);
}

static void
write_drums (const TierceDocument *document, TierceContainer *container, JsonObject *object)
{
  tierce_drum_settings_write (&document->drum_settings, object);
  json_object_set_string_member (object, "separated", separated_sounds[document->separated].name);
  if (document->drums == NULL)
    return;

  JsonObject *strips = tierce_json_add_object (object, "strips");

  for (gsize i = 0; i < TIERCE_N_DRUM_STEMS; i++)
    write_strip (&document->drum_strips[i],
                 tierce_json_add_object (strips, tierce_drum_stems[i].name));
  json_object_set_double_member (object, "balance", document->balance);
  json_object_set_boolean_member (object, "in_parts", document->in_parts);
  tierce_drums_write (document->drums, container, tierce_json_add_object (object, "analysis"));
}

static void
write_bells (const TierceDocument *document, TierceContainer *container, JsonObject *object)
{
  json_object_set_string_member (object, "method",
                                 tierce_bell_methods[document->bell_settings.method].name);
  json_object_set_string_member (object, "profile",
                                 tierce_bell_profiles[document->bell_settings.profile].name);
  if (document->score != NULL)
    tierce_score_write (document->score, container, tierce_json_add_object (object, "score"));
}

static gboolean
uses_organ (const TierceDocument *document, const TierceView *view)
{
  const TierceStopSettings usual = tierce_stop_settings_default ();

  return document->registration != NULL || view->page == TIERCE_PAGE_ORGAN
         || !tierce_stop_settings_equal (&document->stop_settings, &usual);
}

static void
write_organ (const TierceDocument *document, TierceContainer *container, JsonObject *object)
{
  tierce_stop_settings_write (&document->stop_settings, object);
  if (document->registration != NULL)
    tierce_registration_write (document->registration, container,
                               tierce_json_add_object (object, "registration"));
}

/* The earliest that holds all of it, so that earlier releases still open what they can. */
static int
choose_version (JsonObject *manifest, const TierceDocument *document, const TierceView *view)
{
  static const char *const later_members[] = { "compare", "drums", "explore", "organ" };
  gboolean is_later =
      (view->page != TIERCE_PAGE_SEPARATE && view->page != TIERCE_PAGE_BELLS)
      || tierce_marks_have_guidance (document->marks)
      || (document->separation != NULL && !tierce_separation_is_plain (document->separation));

  for (gsize i = 0; i < G_N_ELEMENTS (later_members); i++)
    is_later |= json_object_has_member (manifest, later_members[i]);
  return is_later ? 2 : 1;
}

TierceContainer *
tierce_project_file_pack (const TierceDocument *document, const TierceView *view, const char *path)
{
  TierceContainer *container = tierce_container_new (&tierce_project_format);
  JsonObject *manifest = tierce_container_get_manifest (container);

  write_recording (document, path, tierce_json_add_object (manifest, "recording"));
  write_sources (document, tierce_json_add_array (manifest, "sources"));
  json_object_set_int_member (manifest, "next_id", document->next_id);
  json_object_set_boolean_member (manifest, "keeps_model", document->keeps_model);
  tierce_separation_settings_write (&document->settings, manifest);
  tierce_view_write (view, manifest);
  write_bells (document, container, tierce_json_add_object (manifest, "bells"));
  if (uses_drums (document))
    write_drums (document, container, tierce_json_add_object (manifest, "drums"));
  if (document->separation != NULL)
    tierce_separation_write (document->separation, container,
                             tierce_json_add_object (manifest, "separation"));
  if (uses_organ (document, view))
    write_organ (document, container, tierce_json_add_object (manifest, "organ"));
  tierce_exploration_write (&document->exploration, &view->explore, container, manifest);
  if (document->study->is_used)
    tierce_study_write (document->study, path, tierce_json_add_object (manifest, "compare"));
  json_object_set_int_member (manifest, "version", choose_version (manifest, document, view));
  return container;
}

gboolean
tierce_project_file_save (const TierceDocument *document, const TierceView *view, const char *path,
                          GError **error)
{
  g_autoptr (TierceContainer) container = tierce_project_file_pack (document, view, path);
  g_autoptr (TierceOutput) output = tierce_output_new (TRUE);

  tierce_output_protect (output, document->recording_path);
  return tierce_container_save (container, output, path, error)
         && tierce_output_commit (output, error);
}

static char *
find_recording (TierceContainer *container, JsonObject *object, const char *project_path,
                const TierceProgress *progress, GError **error)
{
  gboolean found = FALSE;
  g_autofree char *path = tierce_file_link_read (container, object, project_path, &found);
  g_autofree char *shown = g_filename_display_name (path);

  if (!tierce_container_check (container, error))
    return NULL;
  if (found)
    return g_steal_pointer (&path);
  if (tierce_study_made_recording (container))
    return tierce_study_restore_mix (container, project_path, progress, error);
  tierce_fail (error, TIERCE_ERROR_NO_RECORDING,
               _ ("Its recording, %s, is no longer there. Put it back, or beside the project."),
               shown);
  tierce_error_name_file (error, project_path);
  return NULL;
}

static TierceStrip
read_strip (TierceContainer *container, JsonObject *object)
{
  return (TierceStrip){
    .colour = (TierceColour) tierce_container_read_int (container, object, "colour", 0, 0xffffff),
    .gain_db = tierce_container_read_double (container, object, "gain_db", TIERCE_MIN_GAIN_DB,
                                             TIERCE_MAX_GAIN_DB),
    .muted = tierce_container_read_boolean (container, object, "muted"),
    .solo = tierce_container_read_boolean (container, object, "solo"),
  };
}

static void
read_sources (TierceDocument *document, TierceContainer *container, JsonObject *manifest)
{
  g_autoptr (GPtrArray) sources =
      tierce_container_read_objects (container, manifest, "sources", TIERCE_MAX_SOURCES);
  gint64 least_id = 1;

  tierce_marks_free (document->marks);
  document->marks = tierce_marks_read (container, manifest);
  for (guint i = 0; i < sources->len; i++)
    {
      document->strips[i] = read_strip (container, sources->pdata[i]);
      least_id = MAX (least_id, tierce_marks_get (document->marks, i)->id + 1);
    }
  document->next_id =
      (guint) tierce_container_read_int (container, manifest, "next_id", least_id, G_MAXINT / 2);
}

static void
scale_onsets (GArray *notes, double factor)
{
  for (guint i = 0; i < notes->len; i++)
    g_array_index (notes, TierceNote, i).onset =
        (gint64) ((double) g_array_index (notes, TierceNote, i).onset * factor);
}

static void
read_bells (TierceDocument *document, TierceContainer *container, JsonObject *object)
{
  const guint rate = tierce_recording_get_rate (document->recording);

  document->bell_settings.method =
      tierce_container_read_choice (container, object, "method", tierce_bell_methods);
  document->bell_settings.profile =
      tierce_container_read_choice (container, object, "profile", tierce_bell_profiles);
  if (!json_object_has_member (object, "score"))
    return;

  TierceScore *score = document->score =
      tierce_score_read (container, tierce_container_read_object (container, object, "score"));

  /* The recording may have been replaced by one at another rate. */
  if (score->rate != rate)
    {
      scale_onsets (score->notes, (double) rate / score->rate);
      scale_onsets (score->rejected, (double) rate / score->rate);
      g_array_set_size (score->strikes, 0);
      score->rate = rate;
    }
}

static void
read_organ (TierceDocument *document, TierceContainer *container, JsonObject *object)
{
  document->stop_settings = tierce_stop_settings_read (container, object);
  if (json_object_has_member (object, "registration"))
    document->registration = tierce_registration_read (
        container, tierce_container_read_object (container, object, "registration"),
        document->recording);
}

static gboolean
read_study (TierceDocument *document, TierceContainer *container, JsonObject *object,
            const char *path, const TierceProgress *progress, GError **error)
{
  const TierceProgress standstill = tierce_progress_slice (progress, 1.0, 1.0);
  TierceStudy *study = tierce_study_read (container, object, path, &standstill, error);

  if (study == NULL)
    return FALSE;
  tierce_study_unref (document->study);
  document->study = study;
  return TRUE;
}

static void
read_drums (TierceDocument *document, TierceContainer *container, JsonObject *object)
{
  document->separated =
      tierce_container_read_choice (container, object, "separated", separated_sounds);
  if (!json_object_has_member (object, "analysis"))
    return;

  JsonObject *strips = tierce_container_read_object (container, object, "strips");

  for (gsize i = 0; i < TIERCE_N_DRUM_STEMS; i++)
    document->drum_strips[i] = read_strip (
        container, tierce_container_read_object (container, strips, tierce_drum_stems[i].name));
  document->balance = tierce_container_read_double (container, object, "balance", -1.0, 1.0);
  document->in_parts = tierce_container_read_boolean (container, object, "in_parts");
  document->drums = tierce_drums_read (
      container, tierce_container_read_object (container, object, "analysis"), document->recording);
}

/* The file holds no sound, so a pitched stem that was separated is rendered again. */
static gboolean
read_stems (TierceDocument *document, TierceContainer *container, JsonObject *manifest,
            const TierceProgress *progress, GError **error)
{
  const gboolean has_separation = json_object_has_member (manifest, "separation");

  if (json_object_has_member (manifest, "drums"))
    read_drums (document, container, tierce_container_read_object (container, manifest, "drums"));
  if (document->separated == TIERCE_SEPARATED_PITCHED
      && (document->drums == NULL || !has_separation))
    tierce_container_reject (container, "separated");
  if (!tierce_container_check (container, error))
    return FALSE;

  g_autoptr (TierceRecording) sound =
      document->separated == TIERCE_SEPARATED_PITCHED
          ? tierce_record_pitched_stem (document->drums, progress, error)
          : tierce_recording_ref (document->recording);

  if (sound != NULL && has_separation)
    document->separation = tierce_separation_read (
        container, tierce_container_read_object (container, manifest, "separation"), sound);
  return sound != NULL;
}

TierceDocument *
tierce_project_file_unpack (TierceContainer *container, const char *path,
                            const char *recording_path, TierceView *view, GPtrArray *warnings,
                            const TierceProgress *progress, GError **error)
{
  JsonObject *manifest = tierce_container_get_manifest (container);
  JsonObject *about = tierce_container_read_object (container, manifest, "recording");
  g_autofree char *found = recording_path != NULL
                               ? g_strdup (recording_path)
                               : find_recording (container, about, path, progress, error);
  const double decoded = json_object_has_member (manifest, "drums") ? DECODING_PART : 1.0;
  const TierceProgress decoding = tierce_progress_slice (progress, 0.0, decoded);
  const TierceProgress rendering = tierce_progress_slice (progress, decoded, 1.0);
  g_autoptr (TierceDocument) document =
      found != NULL ? tierce_document_new (found, warnings, &decoding, error) : NULL;

  if (document == NULL)
    return NULL;
  read_sources (document, container, manifest);
  document->settings = tierce_separation_settings_read (container, manifest);
  *view = tierce_view_read (container, manifest);
  if (json_object_has_member (manifest, "drums"))
    document->drum_settings = tierce_drum_settings_read (
        container, tierce_container_read_object (container, manifest, "drums"));
  if (json_object_has_member (manifest, "bells"))
    read_bells (document, container, tierce_container_read_object (container, manifest, "bells"));
  if (json_object_has_member (manifest, "organ"))
    read_organ (document, container, tierce_container_read_object (container, manifest, "organ"));
  if (json_object_has_member (manifest, "compare")
      && !read_study (document, container,
                      tierce_container_read_object (container, manifest, "compare"), path,
                      &decoding, error))
    return NULL;

  const gint64 rate =
      tierce_container_read_int (container, about, "rate", TIERCE_MIN_RATE, TIERCE_MAX_RATE);

  /* The same file can decode to another length once a decoder has been updated. */
  if (!g_str_equal (tierce_container_read_string (container, about, "sha256"),
                    document->recording_hash)
      || tierce_container_read_int (container, about, "frames", 1, G_MAXINT64)
             != tierce_recording_get_n_frames (document->recording))
    {
      tierce_marks_rescale (document->marks,
                            tierce_recording_get_rate (document->recording) / (double) rate,
                            tierce_recording_get_span (document->recording));
      if (document->score != NULL)
        document->score->is_outdated = TRUE;
      if (document->registration != NULL)
        tierce_registration_outdate (document->registration);
      *view = tierce_view_default (document->recording);
      tierce_exploration_read (&document->exploration, &view->explore, container, manifest, NULL);
      tierce_warn_at (warnings, found, 0,
                      _ ("The recording has changed since the project was saved. Marks, notes and "
                         "stops are kept, but may not fit it. Stems have to be made again."));
    }
  else if (!read_stems (document, container, manifest, &rendering, error))
    return NULL;
  else
    tierce_exploration_read (&document->exploration, &view->explore, container, manifest,
                             document->recording);
  document->keeps_model = document->separation != NULL
                          && tierce_container_read_flag (container, manifest, "keeps_model");
  return tierce_container_check (container, error) ? g_steal_pointer (&document) : NULL;
}

TierceDocument *
tierce_project_file_load (const char *path, const char *recording_path, TierceView *view,
                          GPtrArray *warnings, const TierceProgress *progress, GError **error)
{
  g_autoptr (TierceContainer) container =
      tierce_container_load (path, &tierce_project_format, error);

  if (container == NULL)
    return NULL;
  return tierce_project_file_unpack (container, path, recording_path, view, warnings, progress,
                                     error);
}
