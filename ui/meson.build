ui_deps = [
  core_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
]

ui_sources = files(
  'application.c',
  'bells/catalogue-window.c',
  'device-menu.c',
  'dialogs.c',
  'editor.c',
  'job-bar.c',
  'preferences.c',
  'separate/actions.c',
  'separate/activation-lane.c',
  'separate/mark-actions.c',
  'separate/mark-lane.c',
  'separate/mark-pointer.c',
  'separate/page.c',
  'separate/panel.c',
  'separate/source-lane.c',
  'separate/source-row.c',
  'timeline/lane-input.c',
  'timeline/lane.c',
  'timeline/overview.c',
  'timeline/rulers.c',
  'timeline/spectrogram-lane.c',
  'timeline/tiles.c',
  'timeline/timeline.c',
  'timeline/view-options.c',
  'timeline/viewport.c',
  'transport.c',
  'welcome.c',
  'widgets.c',
  'window-files.c',
  'window.c',
  'workspace.c',
)

ui_library = static_library('tierce-ui', ui_sources, dependencies: ui_deps)
ui_dep = declare_dependency(link_with: ui_library, sources: resources, dependencies: ui_deps)
