#include "ui/job-bar.h"

#include <glib/gi18n.h>

#include "ui/widgets.h"

#define UPDATE_MILLISECONDS 80

struct _TierceJobBar
{
  GtkBox parent_instance;
  GtkLabel *label;
  GtkProgressBar *bar;
  TierceJob *job;
  guint update_source;
};

G_DEFINE_FINAL_TYPE (TierceJobBar, tierce_job_bar, GTK_TYPE_BOX)

static gboolean
update (gpointer user_data)
{
  TierceJobBar *self = user_data;
  const double fraction = tierce_job_get_fraction (self->job);
  /* Translators: as in "Separating 62 %". */
  g_autofree char *text =
      g_strdup_printf (_ ("%s %d %%"), tierce_job_get_label (self->job), (int) (100.0 * fraction));

  gtk_label_set_text (self->label, text);
  gtk_progress_bar_set_fraction (self->bar, fraction);
  return G_SOURCE_CONTINUE;
}

void
tierce_job_bar_set_job (TierceJobBar *self, TierceJob *job)
{
  g_set_object (&self->job, job);
  g_clear_handle_id (&self->update_source, g_source_remove);
  gtk_widget_set_visible (GTK_WIDGET (self), job != NULL);
  if (job != NULL && update (self))
    self->update_source = g_timeout_add (UPDATE_MILLISECONDS, update, self);
}

static void
cancel (TierceJobBar *self)
{
  if (self->job != NULL)
    tierce_job_cancel (self->job);
}

static void
tierce_job_bar_dispose (GObject *object)
{
  TierceJobBar *self = TIERCE_JOB_BAR (object);

  g_clear_handle_id (&self->update_source, g_source_remove);
  g_clear_object (&self->job);
  G_OBJECT_CLASS (tierce_job_bar_parent_class)->dispose (object);
}

static void
tierce_job_bar_class_init (TierceJobBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = tierce_job_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "job-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceJobBar, label);
  gtk_widget_class_bind_template_child (widget_class, TierceJobBar, bar);
  gtk_widget_class_bind_template_callback (widget_class, cancel);
}

static void
tierce_job_bar_init (TierceJobBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
