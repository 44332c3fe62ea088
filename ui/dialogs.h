/* Telling the user things, and asking for files. @widget is any widget in the window. */
#pragma once

#include <adwaita.h>

#include "core/project/job.h"

/* All texts are shown as they are, never as markup. */
void tierce_show_toast (GtkWidget *widget, const char *text);
void tierce_show_message (GtkWidget *widget, const char *heading, const char *body);

/* A question with a Cancel response. Add the other responses, and present it. */
AdwMessageDialog *tierce_question_new (GtkWidget *widget, const char *heading, const char *body);

/* Asks what to do with unsaved work. @answered gets @widget, the response ("save", "discard" or
 * "close") and the dialog. */
void tierce_ask_to_save (GtkWidget *widget, GCallback answered);

/* Asks whether to replace files in the folder called @folder. @replace gets @object, a GObject. */
void tierce_ask_to_replace (GtkWidget *widget, const char *folder, GCallback replace,
                            gpointer object);

/* Shows the error of the finished @job under @failure, or else its warnings. A cancellation shows
 * nothing. Returns: whether the job succeeded. */
gboolean tierce_report_job (GtkWidget *widget, TierceJob *job, const char *failure);

typedef struct
{
  GtkFileChooserAction action;
  const char *title;
  const char *accept;
  const char *beside; /* A file whose folder to start in, or NULL. */
  const char *name;   /* To suggest when saving. A name typed with no extension gets this one's. */
  const char *filter_name;   /* NULL for no filter. */
  const char *const *filter; /* Extensions, and MIME types, which have a slash. */
} TierceFileRequest;

typedef void (*TierceFileFunc) (gpointer object, const char *path);

/* Calls @func with @object, a GObject that is kept alive, unless the user cancels. */
void tierce_choose_file (GtkWidget *widget, const TierceFileRequest *request, TierceFileFunc func,
                         gpointer object);

typedef void (*TierceFilesFunc) (gpointer object, const char *const *paths);

/* The same for one or more recordings; @title, @accept and @beside are a request's. */
void tierce_choose_recordings (GtkWidget *widget, const char *title, const char *accept,
                               const char *beside, TierceFilesFunc func, gpointer object);
