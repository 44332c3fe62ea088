cli_sources = files(
  'cli/batch.c',
  'cli/bells.c',
  'cli/compare.c',
  'cli/decompose.c',
  'cli/drums.c',
  'cli/example.c',
  'cli/export.c',
  'cli/factorise.c',
  'cli/info.c',
  'cli/learn.c',
  'cli/main.c',
  'cli/melodies.c',
  'cli/options.c',
  'cli/organ-identify.c',
  'cli/organ-learn.c',
  'cli/organ-listen.c',
  'cli/organ-show.c',
  'cli/organ.c',
  'cli/report.c',
  'cli/separate.c',
  'cli/spectrogram.c',
)

tierce_cli = executable('tierce-cli', cli_sources, dependencies: core_dep, install: true)
tierce = executable('tierce', 'tierce.c', dependencies: ui_dep, install: true)

if meson.can_run_host_binaries()
  custom_target('tierce-cli.1',
    output: 'tierce-cli.1',
    command: [
      find_program('python3'),
      files('../build-aux/make-manual.py'),
      tierce_cli,
      cli_manual_template,
    ],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
