#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/organ/learn.h"
#include "core/organ/organ-file.h"
#include "core/organ/sample-set.h"
#include "core/organ/stop-list.h"

typedef struct
{
  char *name;
  char *base;
  char *stop;
  gboolean json;
} Job;

static void
job_clear (Job *job)
{
  g_free (job->name);
  g_free (job->base);
  g_free (job->stop);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static TierceOrgan *
learn_again (const TierceOrgan *base, const char *label, const char *path, GError **error)
{
  const TierceProgress reading = cli_progress (_ ("Reading"));
  const TierceProgress learning = cli_progress (_ ("Learning"));
  const int index = tierce_organ_find_label (base, label, error);
  g_autoptr (TierceRecording) scale =
      index >= 0 ? tierce_decode (path, cli_warnings (), &reading, error) : NULL;

  if (scale == NULL)
    return NULL;

  g_autoptr (TiercePipes) pipes = tierce_learn_stop (tierce_organ_get_stop (base, (guint) index),
                                                     scale, cli_warnings (), &learning, error);

  if (pipes == NULL)
    {
      tierce_error_name_file (error, path);
      return NULL;
    }

  TierceOrgan *organ = tierce_organ_copy (base);

  tierce_organ_set_pipes (organ, (guint) index, pipes);
  return organ;
}

static TierceOrgan *
learn (const Job *job, const char *path, GError **error)
{
  const TierceProgress progress = cli_progress (_ ("Learning"));
  g_autoptr (TierceOrgan) base = NULL;

  if (job->base != NULL && (base = tierce_organ_load (job->base, error)) == NULL)
    return NULL;
  if (job->stop != NULL)
    return learn_again (base, job->stop, path, error);

  g_autoptr (TierceOrgan) organ = tierce_learn_organ (path, cli_warnings (), &progress, error);

  if (organ == NULL || base == NULL)
    return g_steal_pointer (&organ);
  return tierce_organ_merge (base, organ, error) ? g_steal_pointer (&base) : NULL;
}

/* If @path is a list, its scales are inputs too. */
static void
protect_scales (TierceOutput *output, const char *path)
{
  g_autoptr (TierceStopList) list =
      tierce_sample_set_sniff (path) ? NULL : tierce_stop_list_load (path, NULL, NULL);

  for (guint i = 0; list != NULL && i < list->scales->len; i++)
    tierce_output_protect (output, list->scales->pdata[i]);
}

static gboolean
learn_one (const char *input, const char *path, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  g_autoptr (TierceOutput) output = cli_output_new (input);

  protect_scales (output, input);

  TierceOutputFile *file = tierce_output_add (output, path, error);
  g_autoptr (TierceOrgan) organ = file != NULL ? learn (job, input, error) : NULL;

  if (organ == NULL)
    return FALSE;
  if (job->name != NULL)
    tierce_organ_set_name (organ, job->name);

  g_autoptr (GBytes) bytes = tierce_organ_encode (organ);

  if (!tierce_output_file_write (file, bytes, error) || !cli_commit (output, error))
    return FALSE;
  if (job->json || !cli_get_options ()->quiet)
    cli_print_organ (organ, job->json);
  return TRUE;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const char *const extensions[] = { "csv", "organ", "orgue", NULL };
  const CliBatch batch = { extensions, TIERCE_ORGAN_EXTENSION, learn_one };
  g_auto (Job) job = { 0 };
  const GOptionEntry entries[] = {
    { "name", 0, 0, G_OPTION_ARG_FILENAME, &job.name, N_ ("What to call the organ"), N_ ("NAME") },
    { "organ", 0, 0, G_OPTION_ARG_FILENAME, &job.base,
      N_ ("Start from this organ, and replace or add stops"), N_ ("ORGAN") },
    { "stop", 0, 0, G_OPTION_ARG_FILENAME, &job.stop,
      N_ ("With --organ: learn only this stop again, from a recording of its scale"), N_ ("NAME") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &job.json, N_ ("Print JSON, an object on each line") },
    G_OPTION_ENTRY_NULL,
  };

  if (!cli_parse (context, arguments, entries, N_ ("ORGAN"), error))
    return FALSE;
  if (job.stop != NULL && job.base == NULL)
    return cli_usage_error (error, _ ("--stop goes with --organ."));
  if (cli_is_batch () && (job.base != NULL || job.name != NULL))
    return cli_usage_error (error, _ ("--organ and --name take one input."));
  return cli_run_batch (&batch, &job, error);
}

const CliCommand cli_organ_learn_command = {
  "learn",
  N_ ("STOPS.csv|X.organ|X.orgue -o ORGAN"),
  N_ ("Learn an organ from a scale on each stop, or from a GrandOrgue sample set"),
  N_ ("STOPS.csv has a line for each stop:\n"
      "  stop,division,feet,first_note,last_note,file\n"
      "  Principal 8,Great,8,C2,G6,scales/principal.flac\n\n"
      "To do one stop again:\n"
      "  tierce-cli organ learn oboe.flac --stop \"Oboe 8\" --organ OLD -o NEW"),
  run,
};
