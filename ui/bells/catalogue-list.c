#include "ui/bells/catalogue-list.h"

#include <glib/gi18n.h>
#include <math.h>

#include "ui/widgets.h"

G_DECLARE_FINAL_TYPE (TierceEntryItem, tierce_entry_item, TIERCE, ENTRY_ITEM, GObject)

struct _TierceEntryItem
{
  GObject parent_instance;
  TierceEntry entry;
};

G_DECLARE_FINAL_TYPE (TierceEntryRow, tierce_entry_row, TIERCE, ENTRY_ROW, GtkBox)

struct _TierceEntryRow
{
  GtkBox parent_instance;
  GtkLabel *name;
  GtkLabel *folder;
  GtkLabel *headline;
  GtkLabel *detail;
  GtkWidget *remove_button;
};

G_DEFINE_FINAL_TYPE (TierceEntryItem, tierce_entry_item, G_TYPE_OBJECT)
G_DEFINE_FINAL_TYPE (TierceEntryRow, tierce_entry_row, GTK_TYPE_BOX)

static void
tierce_entry_item_finalize (GObject *object)
{
  g_free (TIERCE_ENTRY_ITEM (object)->entry.path);
  G_OBJECT_CLASS (tierce_entry_item_parent_class)->finalize (object);
}

static void
tierce_entry_item_class_init (TierceEntryItemClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tierce_entry_item_finalize;
}

static void
tierce_entry_item_init (TierceEntryItem *self)
{
}

static void
tierce_entry_row_class_init (TierceEntryRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, TIERCE_RESOURCES "catalogue-row.ui");
  gtk_widget_class_bind_template_child (widget_class, TierceEntryRow, name);
  gtk_widget_class_bind_template_child (widget_class, TierceEntryRow, folder);
  gtk_widget_class_bind_template_child (widget_class, TierceEntryRow, headline);
  gtk_widget_class_bind_template_child (widget_class, TierceEntryRow, detail);
  gtk_widget_class_bind_template_child (widget_class, TierceEntryRow, remove_button);
}

static void
tierce_entry_row_init (TierceEntryRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
make_row (GtkSignalListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child (item, g_object_new (tierce_entry_row_get_type (), NULL));
}

static void
fill_row (GtkSignalListItemFactory *factory, GtkListItem *item)
{
  TierceEntryRow *row = TIERCE_ENTRY_ROW (gtk_list_item_get_child (item));
  const TierceEntry *entry = &TIERCE_ENTRY_ITEM (gtk_list_item_get_item (item))->entry;
  const gboolean is_hit = entry->match.score > 0.0;
  g_autofree char *path = g_filename_display_name (entry->path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *start = tierce_format_time (entry->match.start_seconds, 1);
  g_autofree char *end = tierce_format_time (entry->match.end_seconds, 1);
  g_autofree char *headline =
      is_hit ? g_strdup_printf (_ ("%d %% match"), (int) floor (100.0 * entry->match.score))
             : g_strdup_printf (ngettext ("%u note", "%u notes", entry->n_notes), entry->n_notes);
  /* Translators: two times, as in "0:04.2 to 0:07.9". */
  g_autofree char *detail = is_hit ? g_strdup_printf (_ ("%s to %s"), start, end)
                                   : g_strdup (_ (tierce_origins[entry->origin].label));
  g_autofree char *whole = g_strjoin (", ", name, headline, detail, NULL);
  g_autofree char *removal = g_strdup_printf (_ ("Remove %s"), name);

  gtk_label_set_text (row->name, name);
  gtk_label_set_text (row->folder, folder);
  gtk_label_set_text (row->headline, headline);
  gtk_label_set_text (row->detail, detail);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row->remove_button), "(^ayb)", entry->path,
                                    entry->origin == TIERCE_ORIGIN_CORRECTED);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row->remove_button), "catalogue.remove");
  tierce_widget_set_label (row->remove_button, removal);
  /* GTK 4.8 has no other way to name the widget that takes the focus. */
  tierce_widget_set_label (gtk_widget_get_parent (GTK_WIDGET (row)), whole);
}

/* The buttons take no focus, so that the arrows and Enter always mean the rows. */
static gboolean
remove_focused (GtkWidget *view, GVariant *arguments, gpointer user_data)
{
  GtkWidget *item = gtk_widget_get_focus_child (view);

  return item != NULL
         && gtk_widget_activate (
             TIERCE_ENTRY_ROW (gtk_widget_get_first_child (item))->remove_button);
}

void
tierce_catalogue_list_set_up (GtkListView *view)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkNoSelection) model =
      gtk_no_selection_new (G_LIST_MODEL (g_list_store_new (tierce_entry_item_get_type ())));
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Delete, 0),
                        gtk_callback_action_new (remove_focused, NULL, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (view), keys);
  g_signal_connect (factory, "setup", G_CALLBACK (make_row), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (fill_row), NULL);
  gtk_list_view_set_factory (view, factory);
  gtk_list_view_set_model (view, GTK_SELECTION_MODEL (model));
}

static GListModel *
get_store (GtkListView *view)
{
  return gtk_no_selection_get_model (GTK_NO_SELECTION (gtk_list_view_get_model (view)));
}

const TierceEntry *
tierce_catalogue_list_get_entry (GtkListView *view, guint position)
{
  g_autoptr (GObject) item = g_list_model_get_object (get_store (view), position);

  return item != NULL ? &TIERCE_ENTRY_ITEM (item)->entry : NULL;
}

static gboolean
shows (GtkListView *view, guint position, const GArray *entries, guint index)
{
  const TierceEntry *a = tierce_catalogue_list_get_entry (view, position);
  const TierceEntry *b = &g_array_index (entries, TierceEntry, index);

  return g_str_equal (a->path, b->path) && a->origin == b->origin && a->n_notes == b->n_notes
         && a->match.score == b->match.score && a->match.start_seconds == b->match.start_seconds
         && a->match.end_seconds == b->match.end_seconds;
}

void
tierce_catalogue_list_set_entries (GtkListView *view, const GArray *entries)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);
  guint old_end = g_list_model_get_n_items (get_store (view));
  guint new_end = entries->len;
  guint start = 0;

  while (start < MIN (old_end, new_end) && shows (view, start, entries, start))
    start++;
  while (start < MIN (old_end, new_end) && shows (view, old_end - 1, entries, new_end - 1))
    {
      old_end--;
      new_end--;
    }
  for (guint i = start; i < new_end; i++)
    {
      TierceEntryItem *item = g_object_new (tierce_entry_item_get_type (), NULL);

      item->entry = g_array_index (entries, TierceEntry, i);
      item->entry.path = g_strdup (item->entry.path);
      g_ptr_array_add (items, item);
    }
  g_list_store_splice (G_LIST_STORE (get_store (view)), start, old_end - start, items->pdata,
                       items->len);
}
