#include "app/cli/cli.h"
#include "core/audio/decode.h"
#include "core/picture/figure.h"

#define DEFAULT_WIDTH 1400
#define DEFAULT_HEIGHT 700

enum
{
  WIDTH,
  HEIGHT,
  TRANSFORM,
  SCALE,
  WINDOW,
  RANGE,
  COLOURS,
  N_TEXTS
};

typedef struct
{
  char *texts[N_TEXTS];
  guint width;
  guint height;
  int transform;
  int scale;
  int colour_map;
  guint window;    /* 0 to suit the recording. */
  double range_db; /* Likewise. */
} Job;

static void
job_clear (Job *job)
{
  for (int i = 0; i < N_TEXTS; i++)
    g_free (job->texts[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static gboolean
draw_file (const char *input, const char *path, gpointer user_data, GError **error)
{
  const Job *job = user_data;
  const TierceProgress reading = cli_progress (_ ("Reading"));
  g_autoptr (TierceRecording) recording = tierce_decode (input, cli_warnings (), &reading, error);

  if (recording == NULL)
    return FALSE;

  TierceScene scene = { recording, tierce_look_default (recording),
                        tierce_frequency_axis_whole (job->scale,
                                                     tierce_recording_get_rate (recording)) };

  scene.look.transform = job->transform;
  scene.look.colour_map = job->colour_map;
  if (job->window > 0)
    scene.look.window = job->window;
  if (job->range_db > 0.0)
    scene.look.floor_db = scene.look.ceiling_db - job->range_db;
  if (tierce_recording_get_rms (recording) == 0.0)
    tierce_warn_at (cli_warnings (), input, 0, _ ("The recording is silent."));

  cli_set_dying_at_once (TRUE);

  g_autofree char *title = g_filename_display_basename (input);
  g_autoptr (GBytes) figure = tierce_figure_encode (
      path, &scene, tierce_recording_get_span (recording), title, job->width, job->height, error);

  cli_set_dying_at_once (FALSE);

  g_autoptr (TierceOutput) output = cli_output_new (input);

  return figure != NULL && tierce_output_add_bytes (output, path, figure, error)
         && cli_commit (output, error);
}

static gboolean
read_options (Job *job, GError **error)
{
  if (!cli_read_count ("--width", job->texts[WIDTH], TIERCE_MIN_FIGURE_PIXELS,
                       TIERCE_MAX_FIGURE_PIXELS, &job->width, error)
      || !cli_read_count ("--height", job->texts[HEIGHT], TIERCE_MIN_FIGURE_PIXELS,
                          TIERCE_MAX_FIGURE_PIXELS, &job->height, error)
      || !cli_read_choice ("--transform", job->texts[TRANSFORM], tierce_transforms, &job->transform,
                           error)
      || !cli_read_choice ("--scale", job->texts[SCALE], tierce_scales, &job->scale, error)
      || !cli_read_count ("--window", job->texts[WINDOW], TIERCE_MIN_PICTURE_WINDOW,
                          TIERCE_MAX_PICTURE_WINDOW, &job->window, error)
      || !cli_read_number ("--range", job->texts[RANGE], TIERCE_MIN_RANGE_DB, -TIERCE_LOWEST_DB,
                           &job->range_db, error)
      || !cli_read_choice ("--colours", job->texts[COLOURS], tierce_colour_maps, &job->colour_map,
                           error))
    return FALSE;
  if ((job->window & (job->window - 1)) != 0)
    return cli_usage_error (error, _ ("--window takes a power of two, such as 2048."));

  g_autoptr (GError) misnamed = NULL;

  return cli_is_batch () || tierce_canvas_check_path (cli_get_options ()->output, &misnamed)
         || cli_usage_error (error, "%s", misnamed->message);
}

static gboolean
run (GOptionContext *context, char ***arguments, GError **error)
{
  static const CliBatch batch = { tierce_audio_extensions, "png", draw_file };
  g_auto (Job) job = { .width = DEFAULT_WIDTH, .height = DEFAULT_HEIGHT };
  const GOptionEntry entries[] = {
    { "width", 0, 0, G_OPTION_ARG_STRING, &job.texts[WIDTH], N_ ("In pixels (default: 1400)"),
      "N" },
    { "height", 0, 0, G_OPTION_ARG_STRING, &job.texts[HEIGHT], N_ ("In pixels (default: 700)"),
      "N" },
    { "transform", 0, 0, G_OPTION_ARG_STRING, &job.texts[TRANSFORM],
      N_ ("stft (the default), constant-q or onsets"), N_ ("NAME") },
    { "scale", 0, 0, G_OPTION_ARG_STRING, &job.texts[SCALE],
      N_ ("Frequency axis: log (the default), linear or mel"), N_ ("NAME") },
    { "window", 0, 0, G_OPTION_ARG_STRING, &job.texts[WINDOW],
      N_ ("Samples in a window, a power of two (default: about 93 ms)"), "N" },
    { "range", 0, 0, G_OPTION_ARG_STRING, &job.texts[RANGE],
      N_ ("Decibels from the top of the colour bar to its foot (default: 70)"), "DB" },
    { "colours", 0, 0, G_OPTION_ARG_STRING, &job.texts[COLOURS],
      N_ ("ember (the default), sea, grey or ink"), N_ ("NAME") },
    G_OPTION_ENTRY_NULL,
  };

  return cli_parse (context, arguments, entries, N_ ("OUT.png"), error)
         && read_options (&job, error) && cli_run_batch (&batch, &job, error);
}

const CliCommand cli_spectrogram_command = {
  "spectrogram",
  N_ ("AUDIO… -o OUT.png"),
  N_ ("Draw a recording's spectrogram, with axes"),
  N_ ("The picture is a PNG, an SVG or a PDF, by the ending of its name. With several "
      "recordings,\nor a folder, -o names a folder for PNGs."),
  run,
};
