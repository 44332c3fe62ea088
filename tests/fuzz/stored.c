/* Projects, drafts, models, bells and organs.
 *
 * A ZIP's checksums would turn away nearly every change, so an input is instead the name of a file
 * in tests/kept, a line break, a manifest to put in it, a zero, and Patches to its matrices. */
#include <archive.h>
#include <archive_entry.h>
#include <unistd.h>

#include "core/bells/notes-file.h"
#include "core/bells/score-file.h"
#include "core/organ/likeness.h"
#include "core/organ/listener.h"
#include "core/organ/organ-file.h"
#include "core/organ/stops-file.h"
#include "core/project/draft.h"
#include "core/project/project-file.h"
#include "tests/fuzz/fuzz.h"

#define KEPT "tests/kept/"
#define KEPT_DRAFT KEPT "tune-2.draft"
#define MAX_BYTES (4 << 20)
#define HEARD_FRAMES 2048

typedef struct
{
  guint8 entry;
  guint8 word[3];
  guint8 value[4];
} Patch;

/* The linker puts this in front of the real function, so that no made-up path leads out of the
 * input's folder. */
char *real_read_path (TierceContainer *, JsonObject *,
                      const char *) __asm__("__real_tierce_container_read_path");
char *confine_path (TierceContainer *, JsonObject *,
                    const char *) __asm__("__wrap_tierce_container_read_path");

char *
confine_path (TierceContainer *container, JsonObject *object, const char *key)
{
  g_autofree char *path = g_strdelimit (real_read_path (container, object, key), "/", '_');

  return g_strconcat (g_get_tmp_dir (), "/_", path, NULL);
}

static void
patch_entry (guint8 *data, gsize n_bytes, guint entry, const Patch *patches, gsize n_patches)
{
  for (const Patch *patch = patches; patch < patches + n_patches; patch++)
    if (patch->entry % 16 == entry % 16 && n_bytes >= sizeof patch->value)
      {
        const gsize word = patch->word[0] | patch->word[1] << 8 | patch->word[2] << 16;

        memcpy (data + word % (n_bytes / 4) * 4, patch->value, sizeof patch->value);
      }
}

static void
repack (const char *kept, const char *manifest, const Patch *patches, gsize n_patches)
{
  static guint8 data[MAX_BYTES];
  static guint8 file[2 * MAX_BYTES];
  struct archive *from = archive_read_new ();
  struct archive *to = archive_write_new ();
  struct archive_entry *entry;
  gsize n_packed = 0;

  archive_read_support_format_zip_seekable (from);
  g_assert_cmpint (archive_read_open_filename (from, kept, 65536), ==, ARCHIVE_OK);
  archive_write_set_format_zip (to);
  archive_write_zip_set_compression_store (to);
  archive_write_open_memory (to, file, sizeof file, &n_packed);
  for (guint i = 0; archive_read_next_header (from, &entry) == ARCHIVE_OK; i++)
    {
      const gboolean is_manifest = g_str_equal (archive_entry_pathname (entry), "manifest.json");
      const gsize n_bytes =
          is_manifest ? strlen (manifest) : (gsize) archive_read_data (from, data, sizeof data);

      if (!is_manifest)
        patch_entry (data, n_bytes, i, patches, n_patches);
      archive_entry_set_size (entry, (la_int64_t) n_bytes);
      archive_write_header (to, entry);
      archive_write_data (to, is_manifest ? (gconstpointer) manifest : data, n_bytes);
    }
  archive_write_free (to);
  archive_read_free (from);

  g_autoptr (GBytes) packed = g_bytes_new_static (file, n_packed);

  fuzz_rewrite (packed);
}

/* Puts the stored file in place of the input. Returns: the kept file that it is made of, or NULL.
 */
static char *
expand (GBytes *bytes, const char *extension)
{
  gsize n_bytes = 0;
  const char *data = g_bytes_get_data (bytes, &n_bytes);
  g_autofree char *text = g_strndup (n_bytes > 0 ? data : "", n_bytes);
  const gsize length = MIN (strlen (text) + 1, n_bytes);
  char *manifest = strchr (text, '\n');

  if (manifest == NULL)
    return NULL;
  *manifest++ = '\0';

  g_autofree char *kept = g_strconcat (KEPT, text, NULL);

  if (strchr (text, '/') != NULL || !g_str_has_suffix (text, extension)
      || !tierce_container_sniff (kept))
    return NULL;
  repack (kept, manifest, (const Patch *) (data + length), (n_bytes - length) / sizeof (Patch));
  return g_steal_pointer (&kept);
}

static void
use_document (const TierceDocument *document, const TierceView *view)
{
  const TierceStemSet stems = tierce_document_get_stems (document, document->separation);
  const TierceSpan span = { 0, HEARD_FRAMES };

  tierce_document_is_outdated (document);
  if (tierce_stem_set_get_count (&stems) > 0)
    tierce_matrix_unref (tierce_stem_set_render (&stems, span));
  if (document->score != NULL)
    {
      g_autoptr (TierceTracks) tracks = tierce_document_make_bell_tracks (document, FALSE);

      tierce_matrix_unref (tierce_tracks_render_stereo (tracks, span));
      for (int format = 0; tierce_notes_formats[format].name != NULL; format++)
        g_bytes_unref (tierce_notes_encode (document->score, format, "Title"));
    }
  if (document->registration != NULL)
    {
      TierceLamps lamps;

      tierce_registration_get_lamps (document->registration, view->playhead, &lamps);
      g_bytes_unref (tierce_stops_encode (document->registration, TIERCE_STOPS_LABELS, "a.wav"));
      g_bytes_unref (tierce_stops_encode (document->registration, TIERCE_STOPS_CSV, "a.wav"));
    }
}

void
fuzz_project (GBytes *bytes, const char *path)
{
  g_autofree char *kept = expand (bytes, TIERCE_PROJECT_EXTENSION);
  char *dash = kept != NULL ? strrchr (kept, '-') : NULL;

  if (dash == NULL)
    return;
  *dash = '\0';

  g_autofree char *recording = g_strconcat (kept, ".flac", NULL);
  g_autoptr (GError) error = NULL;
  TierceView view;
  g_autoptr (TierceDocument) document =
      tierce_project_file_load (path, recording, &view, NULL, NULL, &error);

  if (fuzz_succeeded (document, error))
    use_document (document, &view);
}

/* The kept draft, with links to its files and @head for its own. */
static void
abandon_draft (const char *head)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "tierce/drafts",
                                              "00000000-0000-4000-8000-000000000000", NULL);
  g_autofree char *kept = g_canonicalize_filename (KEPT_DRAFT, NULL);
  g_autoptr (GDir) files = g_dir_open (kept, 0, NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  for (const char *name; (name = g_dir_read_name (files)) != NULL;)
    {
      g_autofree char *from = g_build_filename (kept, name, NULL);
      g_autofree char *to = g_build_filename (folder, name, NULL);

      unlink (to);
      g_assert_no_errno (symlink (g_str_equal (name, "draft.zip") ? head : from, to));
    }
}

/* Here the input is the manifest alone. */
void
fuzz_draft (GBytes *bytes, const char *path)
{
  g_autofree char *manifest = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  repack (KEPT_DRAFT "/draft.zip", manifest != NULL ? manifest : "", &(Patch){ 0 }, 0);
  abandon_draft (path);

  g_autoptr (GPtrArray) drafts = tierce_drafts_claim (NULL);

  if (drafts->len == 0)
    return;

  g_autoptr (GError) error = NULL;
  TierceView view;
  g_autoptr (TierceDocument) document =
      tierce_draft_read (drafts->pdata[0], KEPT "tune.flac", &view, NULL, NULL, &error);

  if (fuzz_succeeded (document, error))
    use_document (document, &view);
}

void
fuzz_model (GBytes *bytes, const char *path)
{
  g_autofree char *kept = expand (bytes, ".tierce-model");
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceModel) model = kept != NULL ? tierce_model_load (path, &error) : NULL;

  if (kept == NULL || !fuzz_succeeded (model, error))
    return;
  tierce_marks_free (tierce_model_make_marks (model, NULL, (TierceSpan){ 0, 100 }, NULL));
  g_bytes_unref (tierce_model_encode (model, NULL));
}

void
fuzz_bells (GBytes *bytes, const char *path)
{
  g_autofree char *kept = expand (bytes, ".tierce-bells");
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceScore) score = kept != NULL ? tierce_bells_load (path, &error) : NULL;

  if (kept != NULL && fuzz_succeeded (score, error))
    g_bytes_unref (tierce_bells_encode (score));
}

static void
ignore_verdict (const TierceVerdict *verdict, gpointer user_data)
{
}

void
fuzz_organ (GBytes *bytes, const char *path)
{
  g_autofree char *kept = expand (bytes, TIERCE_ORGAN_EXTENSION);
  g_autoptr (GError) error = NULL;
  g_autoptr (TierceOrgan) organ = kept != NULL ? tierce_organ_load (path, &error) : NULL;

  if (kept == NULL || !fuzz_succeeded (organ, error))
    return;

  g_autoptr (TierceListener) listener =
      tierce_listener_new (organ, 8000, TIERCE_PACE_LIVE, ignore_verdict, NULL, &error);
  float sound[HEARD_FRAMES];

  g_array_unref (tierce_organ_find_alike (organ));
  if (!fuzz_succeeded (listener, error))
    return;
  for (int i = 0; i < HEARD_FRAMES; i++)
    sound[i] = (float) (i % 30) / 30.0f - 0.5f;
  tierce_listener_feed (listener, sound, HEARD_FRAMES);
  tierce_listener_finish (listener);
}
