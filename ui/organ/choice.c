#include "ui/organ/choice.h"

#include <glib/gi18n.h>

#include "ui/preferences.h"
#include "ui/widgets.h"

struct _TierceOrganChoice
{
  GObject parent_instance;
  TierceOrgan *organ;
  char *path;
  TierceJob *opening;
  gboolean remembers; /* What is being opened. */
  char *failure;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (TierceOrganChoice, tierce_organ_choice, G_TYPE_OBJECT)

static void
tierce_organ_choice_class_init (TierceOrganChoiceClass *klass)
{
  changed_signal = g_signal_new ("changed", TIERCE_TYPE_ORGAN_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
}

static void
tierce_organ_choice_init (TierceOrganChoice *self)
{
}

static void
choose (TierceOrganChoice *self, const TierceOrgan *organ, const char *path, gboolean remembers)
{
  g_clear_pointer (&self->organ, tierce_organ_unref);
  g_free (self->path);
  self->organ = tierce_organ_ref (organ);
  self->path = g_canonicalize_filename (path, NULL);
  self->opening = NULL;
  if (remembers)
    g_settings_set (tierce_preferences_get (), "organ-file", "^ay", self->path);
  g_signal_emit (self, changed_signal, 0);
}

static void
finish_opening (TierceOrganChoice *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);

  if (job != self->opening)
    return;
  if (tierce_job_get_error (job) == NULL)
    {
      choose (self, work->organ, work->path, self->remembers);
      return;
    }
  g_free (self->failure);
  self->failure = g_strdup (tierce_job_get_error (job)->message);
  self->opening = NULL;
  g_signal_emit (self, changed_signal, 0);
}

static TierceJob *
start_opening (TierceOrganChoice *self, const char *path, gboolean remembers)
{
  self->opening = tierce_start_loading_organ (path);
  self->remembers = remembers;
  g_signal_connect_swapped (self->opening, "finished", G_CALLBACK (finish_opening), self);
  g_signal_emit (self, changed_signal, 0);
  return self->opening;
}

TierceOrganChoice *
tierce_organ_choice_get (void)
{
  static TierceOrganChoice *self;

  if (self == NULL)
    {
      g_autofree char *path = NULL;

      self = g_object_new (TIERCE_TYPE_ORGAN_CHOICE, NULL);
      g_settings_get (tierce_preferences_get (), "organ-file", "^ay", &path);
      if (*path != '\0')
        start_opening (self, path, FALSE);
    }
  return self;
}

const TierceOrgan *
tierce_organ_choice_get_organ (void)
{
  return tierce_organ_choice_get ()->organ;
}

const char *
tierce_organ_choice_get_path (void)
{
  return tierce_organ_choice_get ()->path;
}

const char *
tierce_organ_choice_get_excuse (void)
{
  const TierceOrganChoice *self = tierce_organ_choice_get ();

  if (self->opening != NULL)
    return _ ("Opening the organ…");
  return self->failure != NULL ? self->failure
                               : _ ("Tierce must first hear each stop alone. Play it a scale on "
                                    "each, or give it a GrandOrgue sample set.");
}

void
tierce_organ_choice_set (const TierceOrgan *organ, const char *path)
{
  choose (tierce_organ_choice_get (), organ, path, TRUE);
}

TierceJob *
tierce_organ_choice_open (const char *path, gboolean remembers)
{
  return start_opening (tierce_organ_choice_get (), path, remembers);
}

static void
name_button (GtkMenuButton *button)
{
  const TierceOrgan *organ = tierce_organ_choice_get_organ ();
  const char *name = organ != NULL ? tierce_organ_get_name (organ) : _ ("No Organ Yet");

  gtk_label_set_text (GTK_LABEL (gtk_menu_button_get_child (button)), name);
  tierce_widget_set_label_for (GTK_WIDGET (button), _ ("Organ"), name);
}

void
tierce_organ_choice_attach (GtkMenuButton *button)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  g_menu_append (menu, _ ("_Teach a New Organ…"), "organs.teach");
  g_menu_append (menu, _ ("_Change This Organ…"), "organs.change");
  g_menu_append (menu, _ ("_Open an Organ…"), "organs.open");
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
  gtk_menu_button_set_always_show_arrow (button, TRUE);
  gtk_menu_button_set_child (button, g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                                   "max-width-chars", 18, "xalign", 0.0f, "hexpand",
                                                   TRUE, NULL));
  gtk_widget_set_hexpand (GTK_WIDGET (button), FALSE);
  gtk_widget_set_tooltip_text (GTK_WIDGET (button), _ ("The Organ to Listen For"));
  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (name_button), button,
                           G_CONNECT_SWAPPED);
  name_button (button);
}
