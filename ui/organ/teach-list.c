#include <glib/gi18n.h>

#include "ui/organ/teach-steps.h"
#include "ui/widgets.h"

#define STOP_KEY "tierce-stop"

G_DECLARE_FINAL_TYPE (TierceTeachList, tierce_teach_list, TIERCE, TEACH_LIST, AdwBin)

struct _TierceTeachList
{
  AdwBin parent_instance;
  TierceLesson *lesson;
  TierceOrgan *shown;
  GtkListBox *list;
  GtkListBoxRow *rows[TIERCE_MAX_STOPS];
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (TierceTeachList, tierce_teach_list, ADW_TYPE_BIN)

char *
tierce_describe_pipes (const TierceStop *stop)
{
  const guint n_keys = (guint) (stop->last_key - stop->first_key + 1);
  guint n_heard = 0;

  if (stop->pipes == NULL)
    return g_strdup (_ ("not heard"));
  for (int key = stop->first_key; key <= stop->last_key; key++)
    n_heard += !!tierce_pipes_was_heard (stop->pipes, key);
  return g_strdup_printf (ngettext ("%u of %u pipe", "%u of %u pipes", n_keys), n_heard, n_keys);
}

static void
add_row (TierceTeachList *self, guint index, gboolean is_first)
{
  const TierceStop *stop = tierce_organ_get_stop (self->shown, index);
  g_autofree char *label = tierce_organ_dup_label (self->shown, index);
  g_autofree char *state = tierce_describe_pipes (stop);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));
  GtkListBoxRow *row = self->rows[index] = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  GtkWidget *state_label = gtk_label_new (state);

  gtk_widget_add_css_class (state_label, "caption");
  gtk_widget_add_css_class (state_label, "dim-label");
  gtk_box_append (
      box, gtk_image_new_from_icon_name (stop->pipes != NULL ? "object-select-symbolic" : NULL));
  gtk_box_append (box, tierce_label_new (stop->name, tierce_families[stop->family].name));
  gtk_box_append (box, state_label);
  tierce_widget_set_label_for (GTK_WIDGET (row), label, state);
  g_object_set_data (G_OBJECT (row), STOP_KEY, GUINT_TO_POINTER (index));
  g_object_set_data (G_OBJECT (row), "tierce-division",
                     is_first ? (gpointer) stop->division : NULL);
  gtk_list_box_append (self->list, GTK_WIDGET (row));
}

static void
add_header (GtkListBoxRow *row, GtkListBoxRow *before, gpointer user_data)
{
  const char *division = g_object_get_data (G_OBJECT (row), "tierce-division");

  if (division != NULL && gtk_list_box_row_get_header (row) == NULL)
    gtk_list_box_row_set_header (row, tierce_label_new (division, "division"));
}

static void
reveal_selected (gpointer user_data)
{
  g_autoptr (GtkListBox) list = user_data;
  GtkListBoxRow *row = gtk_list_box_get_selected_row (list);
  graphene_rect_t box;

  if (row != NULL && gtk_widget_get_mapped (GTK_WIDGET (row))
      && gtk_widget_compute_bounds (GTK_WIDGET (row), GTK_WIDGET (list), &box)
      && box.size.height > 0)
    gtk_adjustment_clamp_page (gtk_list_box_get_adjustment (list), box.origin.y,
                               box.origin.y + box.size.height);
}

static void
update (TierceTeachList *self)
{
  const TierceOrgan *organ = tierce_lesson_get_organ (self->lesson);
  const int selected = tierce_lesson_get_selected (self->lesson);

  self->updating = TRUE;
  if (organ != self->shown)
    {
      for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL;)
        gtk_list_box_remove (self->list, GTK_WIDGET (row));
      g_clear_pointer (&self->shown, tierce_organ_unref);
      self->shown = tierce_organ_ref (organ);
      for (guint division = 0; division < tierce_organ_get_n_divisions (organ); division++)
        for (guint stop = 0, count = 0; stop < tierce_organ_get_n_stops (organ); stop++)
          if (tierce_organ_get_division_of (organ, stop) == division)
            add_row (self, stop, count++ == 0);
    }
  gtk_list_box_select_row (self->list, selected >= 0 ? self->rows[selected] : NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), !tierce_lesson_is_busy (self->lesson));
  g_idle_add_once (reveal_selected, g_object_ref (self->list));
  self->updating = FALSE;
}

static void
take_selection (TierceTeachList *self, GtkListBoxRow *row)
{
  if (!self->updating && row != NULL)
    tierce_lesson_select (self->lesson,
                          GPOINTER_TO_INT (g_object_get_data (G_OBJECT (row), STOP_KEY)));
}

static void
tierce_teach_list_finalize (GObject *object)
{
  tierce_organ_unref (TIERCE_TEACH_LIST (object)->shown);
  G_OBJECT_CLASS (tierce_teach_list_parent_class)->finalize (object);
}

static void
tierce_teach_list_class_init (TierceTeachListClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_teach_list_finalize;
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass),
                                               TIERCE_RESOURCES "teach-list.ui");
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (klass), TierceTeachList, list);
  gtk_widget_class_bind_template_callback (GTK_WIDGET_CLASS (klass), take_selection);
}

static void
tierce_teach_list_init (TierceTeachList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_set_header_func (self->list, add_header, NULL, NULL);
}

GtkWidget *
tierce_teach_list_new (TierceLesson *lesson)
{
  TierceTeachList *self = g_object_new (tierce_teach_list_get_type (), NULL);

  self->lesson = lesson;
  g_signal_connect_object (lesson, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}
