import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src/`. Each may import only those before it. */
const layers =
  'core dsp audio flow levels markers transform restore notes spatial processes edit diagnosis node view app cli'.split(
    ' ',
  );
const portableLayers = layers.slice(0, layers.indexOf('diagnosis') + 1);

function layerRules(layer) {
  const later = layers.slice(layers.indexOf(layer) + 1).concat('components');
  const patterns = [
    { regex: `^(\\.\\./)+(${later.join('|')})/`, message: `${layer} lies below that layer.` },
  ];
  if (layer !== 'cli' && layer !== 'node') {
    patterns.push({ regex: '^node:|/node/', message: 'Only node and cli may use Node.' });
  }
  const forbiddenGlobals = portableLayers.includes(layer)
    ? ['window', 'document', 'localStorage', 'indexedDB', 'Worker', 'process', 'Buffer']
    : [];
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...forbiddenGlobals],
    },
  };
}

export default [
  { ignores: ['dist'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.ts', 'components/**/*.ts', 'kernels/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 400],
    },
  },
  ...layers.map(layerRules),
];
