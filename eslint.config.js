import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// Bottom first. A folder imports only from those before it.
const LAYERS = [
  'base',
  'hardware',
  'max',
  'link',
  'formats',
  'site',
  'recovery',
  'files',
  'operator',
  'rehearsal',
  'console',
  'sharing',
  'cli',
];
// The folders of operator/, likewise.
const OPERATOR_LAYERS = [
  'narration',
  'secrecy',
  'traffic',
  'monitor',
  'session',
  'seat',
  'language',
  'planning',
  'checklist',
  'faults',
  'views',
  'commands',
];
const LAST_PURE_LAYER = LAYERS.indexOf('recovery');
const FRONT_ENDS = ['console', 'sharing', 'cli'];
const THROUGH_VIEWS = 'Ask a view in site/, recovery/ or operator/ about the machines.';

/** `folder` is the layer, or a folder inside it that must also keep out of the `siblingsAbove`. */
function layerRules(layer, folder = layer, siblingsAbove = []) {
  const height = LAYERS.indexOf(layer);
  const pure = height <= LAST_PURE_LAYER;
  const banned = [
    ...[...LAYERS.slice(height + 1), ...siblingsAbove].map((above) => ({
      regex: `^(\\.\\./)+${above}/`,
      message: `${folder}/ is below ${above}/.`,
    })),
    ...(FRONT_ENDS.includes(layer)
      ? [{ regex: '^(\\.\\./)+(hardware/|max/|link/|site/state)', message: THROUGH_VIEWS }]
      : []),
    ...(layer === 'console' ? [] : [{ regex: '^blessed', message: 'Only console/ draws.' }]),
    ...(pure
      ? [
          {
            regex: '^node:(fs|os|process|timers)',
            message: 'The emulation never sees the computer that it runs on.',
          },
        ]
      : []),
  ];
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: banned }],
      ...(FRONT_ENDS.includes(layer) && {
        'no-restricted-properties': [
          'error',
          { object: 'site', property: 'state', message: THROUGH_VIEWS },
          { property: 'quickState', message: THROUGH_VIEWS },
        ],
        'no-restricted-syntax': [
          'error',
          {
            selector: "MemberExpression[object.property.name='site'][property.name='state']",
            message: THROUGH_VIEWS,
          },
        ],
      }),
      ...(pure && {
        'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'setTimeout', 'setInterval'],
        'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
      }),
    },
  };
}

export default [
  { ignores: ['dist/'] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  // Control characters are what a terminal program reads and guards against.
  { rules: { 'no-control-regex': 'off' } },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: 'readonly', process: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...LAYERS.map((layer) => layerRules(layer)),
  ...OPERATOR_LAYERS.map((folder, at) =>
    layerRules('operator', `operator/${folder}`, OPERATOR_LAYERS.slice(at + 1)),
  ),
];
