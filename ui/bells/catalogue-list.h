/* The rows of the catalogue window: recordings, or the hits of a search. */
#pragma once

#include <adwaita.h>

#include "core/bells/catalogue.h"

/* Gives @view its model and its rows. A row's button activates "catalogue.remove" with "(ayb)": its
 * path, and whether its notes are corrected. */
void tierce_catalogue_list_set_up (GtkListView *view);

/* Rows that stay the same are left alone, so that the list keeps its place while it grows. */
void tierce_catalogue_list_set_entries (GtkListView *view, const GArray *entries);

/* NULL past the end. */
const TierceEntry *tierce_catalogue_list_get_entry (GtkListView *view, guint position);
