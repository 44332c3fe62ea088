/* The longest that the main thread is held, and the gaps in the sound, while a one-hour recording
 * is scrolled, zoomed, played, separated and explored in the real window.
 * Usage: tests/support/with-desktop bench-window [AUDIO MARKS] */
#include "core/base/init.h"
#include "core/project/explore-edits.h"
#include "tests/support/fixtures.h"
#include "tests/support/long-song.h"
#include "ui/application.h"
#include "ui/editor.h"
#include "ui/window-private.h"

#define STEP_MILLISECONDS 16
#define STEPS_PER_SWEEP 240
#define RANK 200

typedef struct
{
  const char *name;
  const char *job; /* The action whose job it lasts for; else it is one sweep. */
  gboolean explores;
} Phase;

static const Phase phases[] = {
  { "scrolling and zooming the mix" },
  { "the same, during a separation", "separate.run" },
  { "the same, with stems and activations" },
  { "the same, separating again", "separate.run" },
  { "Explore, decomposing at rank 200", "explore.decompose", TRUE },
  { "the same, lighting up components", NULL, TRUE },
  { "the same, during their grouping", "explore.group", TRUE },
  { "the same, with groups", NULL, TRUE },
};

static TierceDocument *song;
static TierceWindow *window;
static gsize phase;
static guint step;
static gint64 woke_at;
static gint64 longest_microseconds;
static double worked_until;
static double longest_work_seconds;

/* Unlike the clock's time, this does not grow with the machine's other load. */
static double
get_work_seconds (void)
{
  struct timespec now;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return (double) now.tv_sec + (double) now.tv_nsec / 1e9;
}

/* The main thread is held for as long as it does not come back to poll. */
static int
timed_poll (GPollFD *fds, guint n_fds, int timeout)
{
  const gint64 held = woke_at > 0 ? g_get_monotonic_time () - woke_at : 0;
  const int result = g_poll (fds, n_fds, timeout);
  const double worked = get_work_seconds ();

  longest_microseconds = MAX (longest_microseconds, held);
  if (woke_at > 0)
    longest_work_seconds = MAX (longest_work_seconds, worked - worked_until);
  worked_until = worked;
  woke_at = g_get_monotonic_time ();
  return result;
}

static void
begin_job (void)
{
  GtkStack *pages =
      tierce_editor_get_pages (TIERCE_EDITOR (adw_bin_get_child (window->editor_slot)));
  TierceDecompositionSettings settings = song->exploration.settings;

  if (phases[phase].explores)
    {
      settings.rank = RANK;
      tierce_edit_set_decomposition_settings (tierce_workspace_get_project (window->workspace),
                                              &settings);
      gtk_stack_set_visible_child_name (pages, "explore");
    }
  gtk_widget_activate_action (gtk_stack_get_visible_child (pages), phases[phase].job,
                              g_str_equal (phases[phase].job, "explore.group") ? "i" : NULL, 3);
}

/* As holding the Down key does. */
static void
light_next (TierceViewport *viewport)
{
  TierceView view = *tierce_viewport_get_view (viewport);

  view.explore.lit = (TierceComponentSet){ 0 };
  tierce_component_set_put (&view.explore.lit, step / 2 % RANK, TRUE);
  tierce_viewport_set_view (viewport, &view);
}

static void
end_phase (void)
{
  g_print ("%-40s %6u %11.1f %8.1f %9u\n", phases[phase].name, step,
           (double) longest_microseconds / 1000.0, longest_work_seconds * 1000.0,
           tierce_transport_get_n_dropouts (tierce_workspace_get_transport (window->workspace)));
  longest_microseconds = 0;
  longest_work_seconds = 0.0;
  step = 0;
  if (++phase == G_N_ELEMENTS (phases))
    {
      tierce_window_set_workspace (window, NULL, NULL);
      gtk_window_close (GTK_WINDOW (window));
    }
  else if (phases[phase].job != NULL)
    begin_job ();
}

static gboolean
move (gpointer user_data)
{
  TierceViewport *viewport = tierce_workspace_get_viewport (window->workspace);
  const double factor = step++ % STEPS_PER_SWEEP < STEPS_PER_SWEEP / 2 ? 1.06 : 1.0 / 1.06;

  g_assert_true (tierce_transport_is_playing (tierce_workspace_get_transport (window->workspace)));
  tierce_viewport_zoom_time (viewport, factor, 0.4);
  tierce_viewport_pan_time (viewport, 0.03);
  if (step % 8 == 0)
    tierce_viewport_zoom_frequency (viewport, factor, 0.5);
  if (phases[phase].explores && phases[phase].job == NULL)
    light_next (viewport);
  if (phases[phase].job != NULL ? tierce_workspace_get_job (window->workspace) == NULL
                                : step == STEPS_PER_SWEEP)
    end_phase ();
  return phase < G_N_ELEMENTS (phases);
}

static void
begin_moving (gpointer user_data)
{
  g_print ("%-40s %6s %11s %8s %9s\n", "", "moves", "longest ms", "CPU ms", "dropouts");
  g_main_context_set_poll_func (NULL, timed_poll);
  g_timeout_add (STEP_MILLISECONDS, move, NULL);
}

static void
load_song (GtkApplication *application)
{
  TierceView view = tierce_view_default (song->recording);

  tierce_view_toggle_unfolded (&view, 1);

  g_autoptr (TierceProject) project = tierce_project_new (song, NULL);
  g_autoptr (TierceWorkspace) workspace = tierce_workspace_new (project, &view);

  window = TIERCE_WINDOW (gtk_application_get_windows (application)->data);
  tierce_window_set_workspace (window, workspace, NULL);
  tierce_transport_play (tierce_workspace_get_transport (workspace));
  g_timeout_add_once (1500, begin_moving, NULL);
}

int
main (int argc, char **argv)
{
  tierce_init ();

  g_autofree char *folder = g_dir_make_tmp ("tierce-bench-XXXXXX", NULL);
  g_autoptr (TierceApplication) application = tierce_application_new ();

  song = long_song_new (argv, 60, folder);
  remove_folder (folder);
  g_signal_connect_after (application, "activate", G_CALLBACK (load_song), NULL);
  return g_application_run (G_APPLICATION (application), 1, argv);
}
