#include <glib/gi18n.h>

#include "core/organ/likeness.h"
#include "ui/organ/teach-steps.h"
#include "ui/widgets.h"

G_DECLARE_FINAL_TYPE (TierceTeachSummary, tierce_teach_summary, TIERCE, TEACH_SUMMARY, GtkBox)

struct _TierceTeachSummary
{
  GtkBox parent_instance;
  TierceLesson *lesson;
  TierceOrgan *shown;

  GtkLabel *heading;
  GtkLabel *untaught;
  GtkLabel *alike;
};

G_DEFINE_FINAL_TYPE (TierceTeachSummary, tierce_teach_summary, GTK_TYPE_BOX)

static void
show_alike (TierceTeachSummary *self, TierceJob *job)
{
  const TierceOrganWork *work = tierce_job_get_data (job);
  g_autoptr (GString) text = g_string_new (NULL);

  if (work->organ != self->shown)
    return;
  for (guint i = 0; i < work->found->len; i++)
    {
      g_autofree char *sentence =
          tierce_likeness_describe (&g_array_index (work->found, TierceLikeness, i), work->organ);

      g_string_append_printf (text, "%s\n", sentence);
    }
  gtk_label_set_text (self->alike, text->len > 0 ? g_strchomp (text->str)
                                   : tierce_organ_count_taught (work->organ) == 0
                                       ? _ ("That shows once they have been heard.")
                                       : _ ("None: every stop has a sound of its own."));
}

static void
update (TierceTeachSummary *self)
{
  const TierceOrgan *organ = tierce_lesson_get_organ (self->lesson);
  const guint n_stops = tierce_organ_get_n_stops (organ);

  if (organ == self->shown || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  g_autofree char *heading = g_strdup_printf (
      ngettext ("Tierce Knows %u of %u Stop", "Tierce Knows %u of %u Stops", n_stops),
      tierce_organ_count_taught (organ), n_stops);
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < n_stops; i++)
    {
      g_autofree char *label = tierce_organ_dup_label (organ, i);

      if (tierce_organ_get_stop (organ, i)->pipes == NULL)
        g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", label);
    }

  g_autofree char *untaught =
      g_strdup_printf (_ ("Not heard yet: %s. When these are drawn, other stops will light in "
                          "their place. You can save now and go on another day."),
                       names->str);

  g_clear_pointer (&self->shown, tierce_organ_unref);
  self->shown = tierce_organ_ref (organ);
  gtk_label_set_text (self->heading, heading);
  gtk_label_set_text (self->untaught, untaught);
  gtk_widget_set_visible (GTK_WIDGET (self->untaught), names->len > 0);
  gtk_label_set_text (self->alike, _ ("Comparing…"));
  g_signal_connect_object (tierce_start_finding_alike (organ), "finished", G_CALLBACK (show_alike),
                           self, G_CONNECT_SWAPPED);
}

static void
tierce_teach_summary_finalize (GObject *object)
{
  g_clear_pointer (&TIERCE_TEACH_SUMMARY (object)->shown, tierce_organ_unref);
  G_OBJECT_CLASS (tierce_teach_summary_parent_class)->finalize (object);
}

static void
tierce_teach_summary_class_init (TierceTeachSummaryClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tierce_teach_summary_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "teach-summary.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceTeachSummary, heading);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachSummary, untaught);
  gtk_widget_class_bind_template_child (widget_class, TierceTeachSummary, alike);
}

static void
tierce_teach_summary_init (TierceTeachSummary *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
tierce_teach_summary_new (TierceLesson *lesson)
{
  TierceTeachSummary *self = g_object_new (tierce_teach_summary_get_type (), NULL);

  self->lesson = lesson;
  g_signal_connect_object (lesson, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (update), NULL);
  return GTK_WIDGET (self);
}
