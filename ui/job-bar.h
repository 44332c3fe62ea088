/* A job's name and progress, with a button to cancel it. It hides when there is no job. */
#pragma once

#include <adwaita.h>

#include "core/project/job.h"

#define TIERCE_TYPE_JOB_BAR (tierce_job_bar_get_type ())
G_DECLARE_FINAL_TYPE (TierceJobBar, tierce_job_bar, TIERCE, JOB_BAR, GtkBox)

/* @job may be NULL. */
void tierce_job_bar_set_job (TierceJobBar *self, TierceJob *job);
