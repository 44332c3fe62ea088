core_benchmarks = [
  'appendix-a',
  'bell-tables',
  'catalogue',
  'kernels',
  'organ',
  'rhythm',
  'scales',
  'separate',
]
foreach name : core_benchmarks
  program = executable('bench-' + name, 'bench-' + name + '.c',
    link_with: support,
    dependencies: core_dep,
  )
  benchmark(name, program, timeout: 1800)
endforeach

cli_benchmarks = [
  'blind',
  'cancel',
  'compare',
  'drums',
  'hour',
  'marks',
  'paint',
  'scenarios',
  'solver',
]
foreach name : cli_benchmarks
  benchmark(name, python, args: [files('bench_' + name + '.py'), tierce_cli], timeout: 1800)
endforeach

# The window looks for its settings schema one folder above itself, or where this points.
benchmark('window', with_desktop,
  args: executable('bench-window', 'bench-window.c', link_with: support, dependencies: ui_dep),
  env: {'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'resources'},
  timeout: 600,
)
