#include "ui/application.h"

#include <glib/gi18n.h>

#include "config.h"
#include "core/audio/microphone.h"
#include "core/project/job.h"
#include "ui/window.h"

#define EXIT_BAD_USAGE 2
#define CARRY_ON (-1)

struct _TierceApplication
{
  AdwApplication parent_instance;
  int example;
};

G_DEFINE_FINAL_TYPE (TierceApplication, tierce_application, ADW_TYPE_APPLICATION)

static void
tierce_application_startup (GApplication *application)
{
  static const char *const accelerators[][3] = {
    { "win.open", "<Control>o" },           { "win.save", "<Control>s" },
    { "win.save-as", "<Control><Shift>s" }, { "win.close-project", "<Control>w" },
    { "window.close", "<Control>q" },       { "separate.import-marks", "<Control>i" },
    { "win.listen", "<Control>l" },
  };

  G_APPLICATION_CLASS (tierce_application_parent_class)->startup (application);
  gtk_window_set_default_icon_name (TIERCE_APP_ID);
  for (gsize i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (application), accelerators[i][0],
                                           &accelerators[i][1]);
}

static void
tierce_application_shutdown (GApplication *application)
{
  tierce_jobs_wait ();
  tierce_microphones_wait ();
  g_settings_sync ();
  G_APPLICATION_CLASS (tierce_application_parent_class)->shutdown (application);
}

static int
tierce_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  TierceApplication *self = TIERCE_APPLICATION (application);
  const char *name = NULL;

  if (g_variant_dict_contains (options, "version"))
    {
      g_print ("tierce %s\n", TIERCE_VERSION);
      return EXIT_SUCCESS;
    }
  if (g_variant_dict_lookup (options, "example", "&s", &name)
      && (self->example = tierce_choice_find (tierce_examples, name)) < 0)
    {
      g_autofree char *names = tierce_choice_list (tierce_examples);

      g_printerr (_ ("There is no example “%s”. Choose from: %s.\n"), name, names);
      return EXIT_BAD_USAGE;
    }
  return CARRY_ON;
}

static TierceWindow *
present_window (GApplication *application)
{
  TierceWindow *window = tierce_window_new (GTK_APPLICATION (application));

  gtk_window_present (GTK_WINDOW (window));
  tierce_window_offer_recovery (window);
  return window;
}

static void
tierce_application_activate (GApplication *application)
{
  TierceWindow *window = present_window (application);

  if (TIERCE_APPLICATION (application)->example >= 0)
    tierce_window_open_example (window, TIERCE_APPLICATION (application)->example);
}

static void
tierce_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  for (int i = 0; i < n_files; i++)
    {
      g_autofree char *path =
          g_file_is_native (files[i]) ? g_file_get_path (files[i]) : g_file_get_uri (files[i]);

      tierce_window_open (present_window (application), path);
    }
}

static void
tierce_application_class_init (TierceApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  application_class->startup = tierce_application_startup;
  application_class->shutdown = tierce_application_shutdown;
  application_class->handle_local_options = tierce_application_handle_local_options;
  application_class->activate = tierce_application_activate;
  application_class->open = tierce_application_open;
}

static void
tierce_application_init (TierceApplication *self)
{
  static const GOptionEntry entries[] = {
    { "example", 0, 0, G_OPTION_ARG_STRING, NULL, N_ ("Open a built-in example, such as trio"),
      N_ ("NAME") },
    { "version", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Print the version") },
    G_OPTION_ENTRY_NULL,
  };

  self->example = -1;
  g_application_add_main_option_entries (G_APPLICATION (self), entries);
  g_application_set_option_context_parameter_string (G_APPLICATION (self), _ ("[FILE]"));
}

TierceApplication *
tierce_application_new (void)
{
  /* Each launch is a process of its own, so that one project's long job never holds up another. */
  return g_object_new (TIERCE_TYPE_APPLICATION, "application-id", TIERCE_APP_ID, "flags",
                       G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}
