/* The activations under the spectrogram, the spectra beside it, and the names of the components. */
#pragma once

#include "ui/explore/component-lane.h"

#define TIERCE_TYPE_ACTIVATION_ROWS (tierce_activation_rows_get_type ())
G_DECLARE_FINAL_TYPE (TierceActivationRows, tierce_activation_rows, TIERCE, ACTIVATION_ROWS,
                      TierceComponentLane)

#define TIERCE_TYPE_SPECTRA (tierce_spectra_get_type ())
G_DECLARE_FINAL_TYPE (TierceSpectra, tierce_spectra, TIERCE, SPECTRA, TierceComponentLane)

#define TIERCE_TYPE_COMPONENT_NAMES (tierce_component_names_get_type ())
G_DECLARE_FINAL_TYPE (TierceComponentNames, tierce_component_names, TIERCE, COMPONENT_NAMES,
                      TierceComponentLane)
