#include "app/cli/cli.h"
#include "core/audio/decode.h"

static gboolean
describe_file (const char *input, const char *output, gpointer user_data, GError **error)
{
  const gboolean *json = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);
  g_autofree char *name = g_filename_display_name (input);

  if (recording == NULL)
    return FALSE;
  cli_flush_warnings ();
  cli_end_progress ();

  const guint rate = tierce_recording_get_rate (recording);
  const guint n_channels = tierce_recording_get_n_channels (recording);
  const long long n_frames = tierce_recording_get_n_frames (recording);

  if (*json)
    {
      g_autoptr (JsonObject) object = json_object_new ();

      if (cli_is_batch ())
        json_object_set_string_member (object, "file", name);
      json_object_set_int_member (object, "rate", rate);
      json_object_set_int_member (object, "channels", n_channels);
      json_object_set_int_member (object, "frames", n_frames);
      cli_print_json (object);
    }
  else
    {
      g_autofree char *length = tierce_format_time (tierce_recording_get_seconds (recording), 2);

      g_print (ngettext ("%s: %u Hz, %u channel, %lld frames (%s)\n",
                         "%s: %u Hz, %u channels, %lld frames (%s)\n", n_channels),
               name, rate, n_channels, n_frames, length);
    }
  return TRUE;
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const CliBatch batch = { tierce_audio_extensions, NULL, describe_file };
  gboolean json = FALSE;
  const GOptionEntry entries[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &json, N_ ("Print a JSON object on a line for each file") },
    G_OPTION_ENTRY_NULL,
  };

  return cli_parse (context, arguments, entries, NULL, error)
         && cli_run_batch (&batch, &json, error);
}

const CliCommand cli_info_command = {
  "info", N_ ("AUDIO…"), N_ ("Print the rate, channels and length of what decodes"), NULL, run,
};
