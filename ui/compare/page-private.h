/* What page.c and actions.c share. */
#pragma once

#include "ui/compare/form.h"
#include "ui/compare/page.h"
#include "ui/compare/session.h"

#define TIERCE_TYPE_COMPARE_PAGE (tierce_compare_page_get_type ())
G_DECLARE_FINAL_TYPE (TierceComparePage, tierce_compare_page, TIERCE, COMPARE_PAGE, GtkBox)

struct _TierceComparePage
{
  GtkBox parent_instance;
  TierceWorkspace *workspace;
  TierceCompareSession *session;
  TierceCompareForm *form;
  GtkWidget *spectrogram;
  gboolean updating;
  gboolean was_running;

  GtkStack *upper;
  GtkWidget *sound_slot;
  AdwBin *chart_slot;
  GtkWidget *toolbar;
  GtkWidget *sound_buttons;
  GtkLabel *choice_label;
  GtkDropDown *metric;
  GtkStack *lower;
  AdwStatusPage *empty;
  GtkWidget *add_button;
  GtkWidget *results;
  AdwBin *table_slot;
  GtkLabel *footer;
};

/* actions.c */

void tierce_compare_page_install_actions (GtkWidgetClass *widget_class);
void tierce_compare_page_enable_actions (TierceComparePage *self);
void tierce_compare_page_accept_drops (TierceComparePage *self);
