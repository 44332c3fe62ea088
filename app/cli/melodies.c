#include <math.h>

#include "app/cli/cli.h"
#include "core/bells/catalogue-add.h"

#define DEFAULT_HITS 10
#define MAX_HITS 1000000

enum
{
  ADD,
  SEARCH,
  LIST,
  REMOVE
};

static const TierceChoice verbs[] = { { "add" }, { "search" }, { "list" }, { "remove" }, { 0 } };

typedef struct
{
  char *catalogue;
  char *profile;
  char *notes;
  char *limit;
  gboolean again;
  gboolean json;
  char **words; /* Those after the verb. Not owned. */
} Job;

static void
job_clear (Job *job)
{
  g_free (job->catalogue);
  g_free (job->profile);
  g_free (job->notes);
  g_free (job->limit);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static void
print_entry (const Job *job, const TierceEntry *entry, gboolean is_hit)
{
  const TierceMatch *match = &entry->match;
  g_autofree char *name = g_filename_display_name (entry->path);
  g_autofree char *plain_name = tierce_clean_name (name);
  g_autofree char *start = tierce_format_time (match->start_seconds, 2);
  g_autofree char *end = tierce_format_time (match->end_seconds, 2);
  g_autoptr (JsonObject) object = json_object_new ();

  json_object_set_string_member (object, "file", name);
  json_object_set_string_member (object, "origin", tierce_origins[entry->origin].name);
  json_object_set_int_member (object, "notes", entry->n_notes);
  if (is_hit)
    {
      json_object_set_double_member (object, "score", match->score);
      json_object_set_double_member (object, "start_s", match->start_seconds);
      json_object_set_double_member (object, "end_s", match->end_seconds);
    }
  if (job->json)
    cli_print_json (object);
  else if (is_hit)
    g_print ("%3d %%\t%s\t%s\t%s\n", (int) floor (100.0 * match->score), start, end, plain_name);
  else
    g_print ("%u\t%s\t%s\n", entry->n_notes, tierce_origins[entry->origin].name, plain_name);
}

static gboolean
show (const Job *job, gboolean is_search, GError **error)
{
  g_autofree char *text = g_strjoinv (" ", job->words);
  g_autoptr (GError) failure = NULL;
  guint limit = DEFAULT_HITS;
  TierceQuery query;

  if (!is_search && job->words[0] != NULL)
    return cli_usage_error (error, _ ("“list” takes only options."));
  if (is_search && !tierce_query_parse (&query, text, &failure))
    return cli_usage_error (error, "%s", failure->message);
  if (!cli_read_count ("--limit", job->limit, 1, MAX_HITS, &limit, error))
    return FALSE;

  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (job->catalogue, FALSE, error);

  if (catalogue == NULL)
    return FALSE;

  g_autoptr (GArray) entries = is_search
                                   ? tierce_catalogue_search (catalogue, &query, limit, NULL, error)
                                   : tierce_catalogue_list (catalogue, error);

  if (entries == NULL)
    return FALSE;
  for (guint i = 0; i < entries->len; i++)
    print_entry (job, &g_array_index (entries, TierceEntry, i), is_search);
  if (entries->len == 0)
    cli_note ("%s", is_search ? _ ("No recording has this tune.") : _ ("The catalogue is empty."));
  return TRUE;
}

static void
report_file (const TierceAddTally *tally, const GError *failure, gpointer user_data)
{
  if (failure != NULL)
    cli_report_error (failure);
}

static gboolean
fail_some (guint n_failed, guint n_inputs, GError **error)
{
  return n_failed == 0
         || tierce_fail (error, TIERCE_ERROR_INVALID,
                         ngettext ("%u of %u inputs failed.", "%u of %u inputs failed.", n_failed),
                         n_failed, n_inputs);
}

static gboolean
add (const Job *job, GError **error)
{
  const TierceProgress progress = cli_progress (_ ("Adding"));
  TierceAddTally tally = { 1, 1 };
  int profile = 0;

  if (!cli_read_choice ("--profile", job->profile, tierce_bell_profiles, &profile, error))
    return FALSE;
  if (job->notes != NULL && job->words[1] != NULL)
    return cli_usage_error (error, _ ("--notes takes one recording."));

  const TierceAddOptions options = { { .profile = profile }, job->again, report_file };
  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (job->catalogue, TRUE, error);

  if (catalogue == NULL
      || (job->notes != NULL
          && !tierce_catalogue_add_corrections (catalogue, job->words[0], job->notes,
                                                cli_warnings (), error)))
    return FALSE;

  const gboolean finished =
      job->notes != NULL
      || tierce_catalogue_add (catalogue, (const char *const *) job->words, &options, &tally,
                               cli_warnings (), &progress, error);
  g_autoptr (JsonObject) object = json_object_new ();

  if (tally.n_added + tally.n_skipped > 0)
    cli_note (_ ("Added: %u. Already there: %u."), tally.n_added, tally.n_skipped);
  json_object_set_int_member (object, "added", tally.n_added);
  json_object_set_int_member (object, "skipped", tally.n_skipped);
  json_object_set_int_member (object, "failed", tally.n_failed);
  if (job->json)
    cli_print_json (object);
  return finished && fail_some (tally.n_failed, tally.n_files, error);
}

static gboolean
remove_entries (const Job *job, GError **error)
{
  g_autoptr (TierceCatalogue) catalogue = tierce_catalogue_open (job->catalogue, FALSE, error);
  guint n_failed = 0;

  if (catalogue == NULL)
    return FALSE;
  for (char **path = job->words; *path != NULL; path++)
    {
      g_autoptr (GError) failure = NULL;

      if (!tierce_catalogue_remove (catalogue, *path, &failure))
        {
          cli_report_error (failure);
          n_failed++;
        }
    }
  return fail_some (n_failed, g_strv_length (job->words), error);
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_auto (Job) job = { 0 };
  const GOptionEntry entries[] = {
    { "catalogue", 'c', 0, G_OPTION_ARG_FILENAME, &job.catalogue,
      N_ ("The catalogue, which “add” makes if need be"), N_ ("FILE") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &job.json, N_ ("Print JSON, an object on each line") },
    { "profile", 0, 0, G_OPTION_ARG_STRING, &job.profile,
      N_ ("add: auto (the default), clock, church, hand or bar"), N_ ("NAME") },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &job.again,
      N_ ("add: read unchanged files again; corrected notes stay") },
    { "notes", 0, 0, G_OPTION_ARG_FILENAME, &job.notes,
      N_ ("add: take the recording's corrected notes from CSV or MIDI"), N_ ("FILE") },
    { "limit", 0, 0, G_OPTION_ARG_STRING, &job.limit, N_ ("search: print the best N (default: 10)"),
      "N" },
    G_OPTION_ENTRY_NULL,
  };

  if (!cli_parse (context, arguments, entries, NULL, error))
    return FALSE;

  const int verb = tierce_choice_find (verbs, cli_get_options ()->inputs[0]);

  if (verb < 0)
    return cli_usage_error (error, _ ("Say what to do: add, search, list or remove."));
  job.words = cli_get_options ()->inputs + 1;
  if (job.catalogue == NULL || *job.catalogue == '\0')
    return cli_usage_error (error, _ ("Name the catalogue, with --catalogue FILE."));
  if (verb != ADD && (job.profile != NULL || job.notes != NULL || job.again))
    return cli_usage_error (error, _ ("--profile, --notes and --force go with “add”."));
  if (verb != SEARCH && job.limit != NULL)
    return cli_usage_error (error, _ ("--limit goes with “search”."));
  if (verb == SEARCH || verb == LIST)
    return show (&job, verb == SEARCH, error);
  if (job.words[0] == NULL)
    return cli_usage_error (error, _ ("Name at least one file."));
  return verb == ADD ? add (&job, error) : remove_entries (&job, error);
}

const CliCommand cli_melodies_command = {
  "melodies",
  N_ ("add|search|list|remove … --catalogue FILE"),
  N_ ("Keep a catalogue of bell recordings, and find tunes in it"),
  N_ ("  add FILE|FOLDER…   Transcribe recordings; import CSV and MIDI. Run it again to resume.\n"
      "  search NOTES…      Find a tune in any key and tempo: \"C D E C\", \"g4 f#4 Bb4\",\n"
      "                     or \"440Hz 494Hz 523Hz\"\n"
      "  list               Print every entry\n"
      "  remove FILE…       Forget these entries; their files stay"),
  run,
};
