#pragma once

#include <adwaita.h>

#define TIERCE_TYPE_APPLICATION (tierce_application_get_type ())
G_DECLARE_FINAL_TYPE (TierceApplication, tierce_application, TIERCE, APPLICATION, AdwApplication)

TierceApplication *tierce_application_new (void);
