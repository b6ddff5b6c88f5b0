// Which folder may import which. In each list a part may import those before it, and never those after it.
const LAYERS = {
  'src-shared': [
    'messages/',
    '[^/]+$',
    'signal/',
    'heart/',
    'cleaning/',
    'features/',
    'statistics/',
    'learning/',
    'study/',
    'analysis/',
    'reports/',
    'figures/',
    'paper/',
    'api/',
  ],
  'src-shared/study': [
    'questionnaires/',
    'protocol/',
    'session/',
    'run/',
    'plan/',
    'variables/',
    'progress/',
    'review/',
    'released-keys',
    'settings',
    'editing/',
  ],
  'src-shared/analysis': [
    '[^/]+$',
    'extraction/',
    'artefacts/',
    'evaluation/',
    'models/',
    'measures/',
    'inference/',
    'jobs/',
  ],
  'src-main': [
    '(log|build-folder|voices)\\.ts$',
    'store/',
    'formats/',
    'devices/',
    'roster/',
    '(recording|import|export|reports|simulation)/',
    '(custody|mending)/',
    'api/',
    'core\\.ts$',
    'hosts/',
    'cli/',
  ],
  'src-renderer': [
    '(i18n|store|no-eval)\\.ts$',
    'api/',
    'state/',
    'workers/',
    'components/',
    '(plots|scales)/',
    'participant/',
    'screens/',
    'shell/',
    '(start|main)\\.tsx$',
  ],
};

const ban = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const directions = Object.entries(LAYERS).flatMap(([root, parts]) => [
  ...parts
    .slice(0, -1)
    .map((part, at) =>
      ban(
        'direction',
        'Imports point one way.',
        { path: `^${root}/${part}` },
        { path: parts.slice(at + 1).map((later) => `^${root}/${later}`) },
      ),
    ),
  ban(
    'unplaced',
    'Give a new folder its place in LAYERS.',
    { path: `^${root}/`, pathNot: parts.map((part) => `^${root}/${part}`) },
    {},
  ),
]);

export default {
  forbidden: [
    ...directions,
    ban('cycle', 'No file may come to import itself.', {}, { circular: true }),
    ban(
      'roots',
      'Only src-shared is shared.',
      { path: '^(src-\\w+)/' },
      { path: '^src-(main|renderer)/', pathNot: '^$1/' },
    ),
    ban(
      'node',
      'This code runs outside Node too.',
      { path: '^src-(shared|renderer)/' },
      { dependencyTypes: ['core'] },
    ),
    ban(
      'electron',
      'Only the Electron host may import Electron.',
      { pathNot: '^src-main/hosts/electron/' },
      { path: '(^|node_modules/)electron($|/)' },
    ),
    ban(
      'sqlite',
      'Only the store opens databases.',
      { pathNot: '^src-main/store/' },
      { path: 'better-sqlite3', dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
