import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixtures.ts', 'e2e/**'];
const shells = ['**/app/**', '**/cli/**', '**/workers/**'];
const react = ['react', 'react-*', 'zustand', '@tanstack/*'];
const adapters = ['formats', 'media', 'plots', 'storage'];
const inFolder = (name) => `**/${name}/**`;

/** Imports go one way: app, cli, workers -> project -> formats, media, plots, storage -> core. */
function layer(folder, forbidden) {
  const message = `${folder} may not import this: see "Layers" in docs/architecture.md.`;
  return {
    files: [`src/${folder}/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group: forbidden, message }] }] },
  };
}

export default tseslint.config(
  { ignores: ['dist', '.cache', 'test-results', 'playwright-report', 'compatibility/releases'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.{ts,tsx}', 'workers/**/*.ts'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      'no-console': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      'max-lines': ['error', 500],
      // Only a file named *.node.ts may touch Node, so that no browser bundle picks it up by accident.
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: ['node:*', '*.node.ts'] }],
    },
  },
  {
    files: ['src/cli/**', 'src/index.ts', '**/*.node.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': 'off' },
  },
  layer('core', [...shells, ...react, ...[...adapters, 'project', 'demo'].map(inFolder)]),
  ...adapters.map((name) => layer(name, [...shells, ...react, inFolder('project'), inFolder('demo')])),
  layer('project', [...shells, ...react, inFolder('demo')]),
  layer('demo', [...shells, ...react]),
  layer('app', ['**/cli/**']),
  layer('cli', ['**/app/**', ...react]),
  {
    files: ['src/core/**'],
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'fetch'] },
  },
  {
    files: ['src/app/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
);
