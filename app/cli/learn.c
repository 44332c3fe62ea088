#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/separate/advice.h"
#include "core/separate/model.h"

/* For the advice alone, the clips are laid end to end with this length each. */
#define NOMINAL_CLIP_FRAMES 10

typedef struct
{
  char *path;
  TierceSourceSet sources;
} Clip;

static void
clip_clear (gpointer data)
{
  g_free (((Clip *) data)->path);
}

/* Reads FILE=SOURCE[,SOURCE...], and adds the sources to @all. */
static gboolean
parse_clip (const char *text, TierceMarks *all, GArray *clips, GError **error)
{
  const char *equals = strrchr (text, '=');

  if (equals == NULL || equals == text || equals[1] == '\0')
    return cli_usage_error (error,
                            _ ("--clip takes FILE=SOURCE[,SOURCE…], as in duet.wav=Flute,Cello."));

  g_auto (GStrv) names = g_strsplit (equals + 1, ",", -1);
  Clip clip = { NULL, 0 };

  for (char **given = names; *given != NULL; given++)
    {
      g_autofree char *name = tierce_clean_name (*given);

      if (*name == '\0')
        return cli_usage_error (error, _ ("A source in --clip has no name."));
      if (tierce_marks_ensure (all, name, error) == NULL)
        return FALSE;
      clip.sources |= 1u << tierce_marks_find_name (all, name);
    }
  clip.path = g_strndup (text, (gsize) (equals - text));
  g_array_append_val (clips, clip);
  return TRUE;
}

static void
mark (TierceMarks *marks, TierceSourceSet sources, TierceSpan span)
{
  for (guint i = 0; i < tierce_marks_get_n_sources (marks); i++)
    if (tierce_source_set_has (sources, i))
      tierce_spans_add (tierce_marks_edit (marks, i)->spans, span);
}

static void
advise (const TierceMarks *all, const GArray *clips)
{
  g_autoptr (TierceMarks) marks = tierce_marks_copy (all);
  gint64 end = 0;

  for (guint i = 0; i < clips->len; i++, end += NOMINAL_CLIP_FRAMES)
    mark (marks, g_array_index (clips, Clip, i).sources,
          (TierceSpan){ end, end + NOMINAL_CLIP_FRAMES });
  g_ptr_array_extend_and_steal (cli_warnings (),
                                tierce_marks_advise (marks, end, NOMINAL_CLIP_FRAMES));
}

static TierceModel *
learn (const TierceMarks *all, const GArray *clips, const TierceSeparationSettings *settings,
       GError **error)
{
  g_autoptr (GPtrArray) recordings =
      g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_recording_unref);
  g_autoptr (GPtrArray) marks = g_ptr_array_new_with_free_func ((GDestroyNotify) tierce_marks_free);
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress learning = cli_progress (_ ("Learning"));

  for (guint i = 0; i < clips->len; i++)
    {
      const Clip *clip = &g_array_index (clips, Clip, i);
      TierceRecording *recording = tierce_decode (clip->path, cli_warnings (), &reading, error);

      if (recording == NULL)
        return NULL;
      g_ptr_array_add (recordings, recording);
      if (tierce_recording_get_rms (recording) == 0.0)
        {
          tierce_fail (error, TIERCE_ERROR_INVALID,
                       _ ("The clip is silent, so there is nothing to learn from it."));
          tierce_error_name_file (error, clip->path);
          return NULL;
        }
      g_ptr_array_add (marks, tierce_marks_copy (all));
      mark (marks->pdata[i], clip->sources, tierce_recording_get_span (recording));
    }
  advise (all, clips);
  return tierce_model_learn ((const TierceRecording *const *) recordings->pdata,
                             (const TierceMarks *const *) marks->pdata, clips->len, settings,
                             &learning, error);
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_auto (GStrv) texts = NULL;
  const GOptionEntry entries[] = {
    { "clip", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &texts,
      N_ ("A recording, and the sources that play in it"), N_ ("FILE=SOURCE[,SOURCE…]") },
    G_OPTION_ENTRY_NULL,
  };
  TierceSeparationSettings settings = { 0 };
  g_autoptr (TierceMarks) all = tierce_marks_new ();
  g_autoptr (GArray) clips = g_array_new (FALSE, FALSE, sizeof (Clip));

  g_array_set_clear_func (clips, clip_clear);
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  cli_add_settings_options (context);
  if (!cli_parse (context, arguments, NULL, N_ ("MODEL"), error)
      || !cli_read_settings (&settings, error))
    return FALSE;
  if (texts == NULL || cli_get_options ()->n_inputs > 0)
    return cli_usage_error (error, _ ("Give each recording as --clip FILE=SOURCE[,SOURCE…]."));

  g_autoptr (TierceOutput) output = cli_output_new (NULL);

  for (guint i = 0; texts[i] != NULL; i++)
    {
      if (!parse_clip (texts[i], all, clips, error))
        return FALSE;
      tierce_output_protect (output, g_array_index (clips, Clip, i).path);
    }

  TierceOutputFile *file = tierce_output_add (output, cli_get_options ()->output, error);
  g_autoptr (TierceModel) model = file != NULL ? learn (all, clips, &settings, error) : NULL;

  if (model == NULL)
    return FALSE;

  g_autoptr (GBytes) bytes = tierce_model_encode (model, NULL);

  return tierce_output_file_write (file, bytes, error) && cli_commit (output, error);
}

const CliCommand cli_learn_command = {
  "learn",
  N_ ("--clip FILE=SOURCE[,SOURCE…]… -o MODEL"),
  N_ ("Learn a model of some sources from solo or mixed clips"),
  N_ ("Each source should be missing from at least one clip. Use the model with\n“tierce-cli "
      "separate --model”."),
  run,
};
