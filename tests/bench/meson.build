foreach name : ['appendix-a', 'bell-tables', 'catalogue', 'kernels', 'organ', 'rhythm', 'scales', 'separate']
  program = executable('bench-' + name, 'bench-' + name + '.c',
    link_with: support,
    dependencies: core_dep,
  )
  benchmark(name, program, timeout: 1800)
endforeach

benchmark('drums', python, args: [files('bench_drums.py'), tierce_cli], timeout: 1800)
benchmark('solver', python, args: [files('bench_solver.py'), tierce_cli], timeout: 600)

# The window looks for its settings schema one folder above itself, or where this points.
benchmark('window', with_desktop,
  args: executable('bench-window', 'bench-window.c', link_with: support, dependencies: ui_dep),
  env: {'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'resources'},
  timeout: 600,
)
