<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tierce/Tierce">
    <file alias="bells-page.ui">ui/bells-page.ui</file>
    <file alias="bells-panel.ui">ui/bells-panel.ui</file>
    <file alias="catalogue-row.ui">ui/catalogue-row.ui</file>
    <file alias="catalogue-window.ui">ui/catalogue-window.ui</file>
    <file alias="compare-chart.ui">ui/compare-chart.ui</file>
    <file alias="compare-form.ui">ui/compare-form.ui</file>
    <file alias="compare-page.ui">ui/compare-page.ui</file>
    <file alias="compare-panel.ui">ui/compare-panel.ui</file>
    <file alias="compare-table.ui">ui/compare-table.ui</file>
    <file alias="drum-card.ui">ui/drum-card.ui</file>
    <file alias="editor.ui">ui/editor.ui</file>
    <file alias="explore-group.ui">ui/explore-group.ui</file>
    <file alias="explore-page.ui">ui/explore-page.ui</file>
    <file alias="explore-panel.ui">ui/explore-panel.ui</file>
    <file alias="full-item.ui">ui/full-item.ui</file>
    <file alias="full-screen.ui">ui/full-screen.ui</file>
    <file alias="hint-form.ui">ui/hint-form.ui</file>
    <file alias="job-bar.ui">ui/job-bar.ui</file>
    <file alias="live-view.ui">ui/live-view.ui</file>
    <file alias="meter.ui">ui/meter.ui</file>
    <file alias="no-organ.ui">ui/no-organ.ui</file>
    <file alias="organ-page.ui">ui/organ-page.ui</file>
    <file alias="organ-panel.ui">ui/organ-panel.ui</file>
    <file alias="paint-bar.ui">ui/paint-bar.ui</file>
    <file alias="region-bar.ui">ui/region-bar.ui</file>
    <file alias="separate-page.ui">ui/separate-page.ui</file>
    <file alias="separate-panel.ui">ui/separate-panel.ui</file>
    <file alias="short-item.ui">ui/short-item.ui</file>
    <file alias="source-row.ui">ui/source-row.ui</file>
    <file alias="take-bar.ui">ui/take-bar.ui</file>
    <file alias="teach-list.ui">ui/teach-list.ui</file>
    <file alias="teach-scale.ui">ui/teach-scale.ui</file>
    <file alias="teach-stops.ui">ui/teach-stops.ui</file>
    <file alias="teach-summary.ui">ui/teach-summary.ui</file>
    <file alias="teach-window.ui">ui/teach-window.ui</file>
    <file alias="view-options.ui">ui/view-options.ui</file>
    <file alias="welcome.ui">ui/welcome.ui</file>
    <file alias="window.ui">ui/window.ui</file>
    <file alias="zoom-buttons.ui">ui/zoom-buttons.ui</file>
    <file>gtk/help-overlay.ui</file>
    <file alias="icons/scalable/actions/tierce-box-symbolic.svg">icons/tierce-box-symbolic.svg</file>
    <file alias="icons/scalable/actions/tierce-brush-symbolic.svg">icons/tierce-brush-symbolic.svg</file>
    <file alias="icons/scalable/actions/tierce-eraser-symbolic.svg">icons/tierce-eraser-symbolic.svg</file>
    <file alias="icons/scalable/actions/tierce-harmonic-symbolic.svg">icons/tierce-harmonic-symbolic.svg</file>
    <file alias="icons/scalable/actions/tierce-select-symbolic.svg">icons/tierce-select-symbolic.svg</file>
    <file alias="icons/scalable/apps/org.tierce.Tierce.svg">icons/org.tierce.Tierce.svg</file>
    <file>style.css</file>
  </gresource>
</gresources>
