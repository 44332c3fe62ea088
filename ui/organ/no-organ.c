#include "ui/organ/no-organ.h"

#include "ui/organ/choice.h"
#include "ui/widgets.h"

struct _TierceNoOrgan
{
  GtkBox parent_instance;
  GtkLabel *excuse;
};

G_DEFINE_FINAL_TYPE (TierceNoOrgan, tierce_no_organ, GTK_TYPE_BOX)

static void
update (GtkLabel *excuse)
{
  gtk_label_set_text (excuse, tierce_organ_choice_get_excuse ());
}

static void
tierce_no_organ_class_init (TierceNoOrganClass *klass)
{
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               TIERCE_RESOURCES "no-organ.ui");
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (klass), TierceNoOrgan, excuse);
}

static void
tierce_no_organ_init (TierceNoOrgan *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (tierce_organ_choice_get (), "changed", G_CALLBACK (update), self->excuse,
                           G_CONNECT_SWAPPED);
  update (self->excuse);
}
