#include <math.h>
#include <signal.h>
#include <stdio.h>

#include "app/cli/cli.h"
#include "core/audio/device.h"
#include "core/audio/microphone.h"
#include "core/organ/live.h"
#include "core/organ/organ-file.h"
#include "core/project/take.h"

#define POLL_MICROSECONDS 20000

typedef struct
{
  char *organ_path;
  char *device;
  char *seconds_text;
  char *take_path;
  gboolean lists_devices;
  gboolean force;

  TierceOrgan *organ;
  double max_seconds;
  TierceRecording *take;
  gboolean told[TIERCE_MAX_STOPS];
} Job;

static void
job_clear (Job *job)
{
  g_free (job->organ_path);
  g_free (job->device);
  g_free (job->seconds_text);
  g_free (job->take_path);
  g_clear_pointer (&job->organ, tierce_organ_unref);
  g_clear_pointer (&job->take, tierce_recording_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static void
print_line (const Job *job, double seconds)
{
  char time[G_ASCII_DTOSTR_BUF_SIZE];
  JsonArray *stops = json_array_new ();
  g_autoptr (JsonNode) node = json_node_new (JSON_NODE_ARRAY);

  json_node_take_array (node, stops);
  for (guint i = 0; i < tierce_organ_get_n_stops (job->organ); i++)
    if (job->told[i])
      {
        g_autofree char *label = tierce_organ_dup_label (job->organ, i);

        json_array_add_string_element (stops, label);
      }

  g_autofree char *list = json_to_string (node, FALSE);

  /* JSON is UTF-8 in every locale, so this does not go through g_print(). */
  printf ("{\"time\":%s,\"stops\":%s}\n", g_ascii_formatd (time, sizeof time, "%.2f", seconds),
          list);
  (void) fflush (stdout);
}

static void
tell (Job *job, const TierceLamps *lamps, double seconds)
{
  if (memcmp (job->told, lamps->sounding, sizeof job->told) == 0)
    return;
  memcpy (job->told, lamps->sounding, sizeof job->told);
  print_line (job, seconds);
}

static gboolean
listen_to_device (Job *job, GError **error)
{
  g_autoptr (TierceMicrophone) microphone = tierce_microphone_open (job->device);
  g_autoptr (GArray) block = g_array_new (FALSE, FALSE, sizeof (float));
  g_autoptr (TierceLive) live = NULL;
  gboolean going = TRUE;
  gboolean has_clipped = FALSE;
  double seconds = 0.0;

  while (going && seconds < job->max_seconds && cli_get_caught_signal () == 0 && !ferror (stdout))
    {
      float peak = 0.0f;
      TierceLamps lamps;

      g_usleep (POLL_MICROSECONDS);
      going = tierce_microphone_read (microphone, block, &peak, error);
      if (!going || block->len == 0)
        continue;

      const guint rate = tierce_microphone_get_rate (microphone);

      if (live == NULL)
        {
          live = tierce_live_new (job->organ, rate);
          job->take = job->take_path != NULL ? tierce_recording_new (rate, 1) : NULL;
          cli_note (_ ("Listening. Press Ctrl-C to stop."));
          print_line (job, 0.0);
        }
      if (peak >= TIERCE_CLIPPING_AMPLITUDE && !has_clipped)
        {
          has_clipped = TRUE;
          tierce_warn (cli_warnings (), _ ("The input is too loud, and clips. Turn it down."));
          cli_flush_warnings ();
        }
      seconds += (double) block->len / rate;
      tierce_live_feed (live, (const float *) block->data, block->len);
      going = tierce_live_get_lamps (live, &lamps, error)
              && (job->take == NULL
                  || tierce_recording_append (job->take, (const float *) block->data, block->len,
                                              error));
      tell (job, &lamps, seconds);
    }
  if (!going)
    tell (job, &(TierceLamps){ 0 }, seconds);
  return going;
}

/* Ctrl-C is how a take ends, so it does not cancel this. */
static gboolean
keep_take (const Job *job, GError **error)
{
  if (job->take == NULL)
    return TRUE;

  g_autofree char *project_path = tierce_take_get_project_path (job->take_path);
  g_autofree char *name = g_filename_display_name (project_path);

  if (!tierce_take_write_sound (job->take, job->take_path, error)
      || !tierce_take_write_project (job->take_path, job->organ, project_path, NULL, error))
    return FALSE;
  cli_note (_ ("Wrote %s"), name);
  return TRUE;
}

/* Before the playing, and not after it. */
static gboolean
check_take_path (const Job *job, GError **error)
{
  g_autofree char *project_path = tierce_take_get_project_path (job->take_path);
  g_autoptr (TierceOutput) trial = tierce_output_new (job->force);

  if (!g_str_has_suffix (job->take_path, TIERCE_TAKE_EXTENSION))
    return cli_usage_error (error, _ ("The name after --record must end in .flac."));
  return tierce_output_add (trial, job->take_path, error) != NULL
         && tierce_output_add (trial, project_path, error) != NULL;
}

static void
list_devices (void)
{
  g_auto (GStrv) names = tierce_device_list (TIERCE_DIRECTION_INPUT);

  for (char **name = names; *name != NULL; name++)
    g_print ("%s\n", *name);
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  g_auto (Job) job = { .max_seconds = INFINITY };
  g_autoptr (GError) failure = NULL;
  const GOptionEntry entries[] = {
    { "organ", 0, 0, G_OPTION_ARG_FILENAME, &job.organ_path, N_ ("The organ, from “organ learn”"),
      N_ ("FILE") },
    { "device", 0, 0, G_OPTION_ARG_STRING, &job.device,
      N_ ("The input to listen through (default: the system's)"), N_ ("NAME") },
    { "list-devices", 0, 0, G_OPTION_ARG_NONE, &job.lists_devices,
      N_ ("Print the names of the inputs, and end") },
    { "seconds", 0, 0, G_OPTION_ARG_STRING, &job.seconds_text, N_ ("End after so long"), "N" },
    { "record", 0, 0, G_OPTION_ARG_FILENAME, &job.take_path,
      N_ ("Keep the sound, and a project with its stops beside it"), N_ ("TAKE.flac") },
    { "force", 'f', 0, G_OPTION_ARG_NONE, &job.force, N_ ("Replace files that exist") },
    G_OPTION_ENTRY_NULL,
  };

  if (!cli_parse (context, arguments, entries, NULL, error)
      || !cli_read_number ("--seconds", job.seconds_text, 0.1, TIERCE_MAX_HOURS * 3600.0,
                           &job.max_seconds, error))
    return FALSE;
  if (cli_get_options ()->n_inputs > 0)
    return cli_usage_error (error,
                            _ ("“listen” takes no file. For a recording, use “organ identify”."));
  if (job.lists_devices)
    {
      list_devices ();
      return TRUE;
    }
  if (job.organ_path == NULL)
    return cli_usage_error (error, _ ("Name the organ, with --organ FILE."));
  if ((job.take_path != NULL && !check_take_path (&job, error))
      || (job.organ = tierce_organ_load (job.organ_path, error)) == NULL
      || !tierce_organ_check_taught (job.organ, error))
    return FALSE;

  /* A reader that goes away ends the listening, and the take is still kept. */
  (void) signal (SIGPIPE, SIG_IGN);

  const gboolean listened = listen_to_device (&job, error);
  const gboolean kept = keep_take (&job, listened ? error : &failure);

  if (failure != NULL)
    cli_report_error (failure);
  tierce_microphones_wait ();
  return listened && kept;
}

const CliCommand cli_organ_listen_command = {
  "listen",
  N_ ("--organ ORGAN [--device NAME]"),
  N_ ("Print the stops that a microphone hears, as they change"),
  N_ ("Each line is like {\"time\":1.25,\"stops\":[\"Principal 8\"]}. The first comes when the "
      "microphone is open."),
  run,
};
