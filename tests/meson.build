support = static_library('test-support', 'support/appendix-a.c', 'support/fixtures.c',
  dependencies: core_dep,
)

foreach name : [
  'base/files',
  'base/parallel',
  'base/spans',
  'audio/mixer',
  'audio/recording',
  'dsp/stft',
  'factor/kernels',
  'factor/nmf',
  'formats/labels',
  'picture/picture',
  'project/project',
  'separate/marks',
  'separate/paper',
  'separate/separation',
]
  parts = name.split('/')
  program = executable('test-' + parts[1], parts[0] / 'test-' + parts[1] + '.c',
    link_with: support,
    dependencies: core_dep,
  )
  test(parts[1], program, suite: parts[0], protocol: 'tap', timeout: 300)
endforeach

bench_appendix = executable('bench-appendix-a', 'bench/bench-appendix-a.c', link_with: support, dependencies: core_dep)
