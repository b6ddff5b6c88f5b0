import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results', '.venv', 'native/built']),
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  // These tests pass functions to the page.
  { files: ['test/e2e/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src-*/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Contexts are records of plain functions, and are meant to be taken apart.
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  // AssemblyScript has types of its own, which its compiler checks.
  { files: ['native/**/*.ts', 'resources/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['src-renderer/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['src-renderer/**/*.tsx'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'JSXText[value=/[a-z]{3}/]:not([value=/^\\s*Stillwave\\s*$/]), JSXAttribute[name.name=/^(aria-label|label|title|text|placeholder)$/] > Literal[value=/[a-z]{3}/]',
          message: 'Pass the text through `t`, so that it can be translated.',
        },
      ],
    },
  },
  {
    files: ['src-main/**/*.ts'],
    ignores: ['src-main/store/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'CallExpression[callee.property.name=/^(prepare|pragma)$/], CallExpression[callee.object.name="db"][callee.property.name="exec"], ImportSpecifier[imported.name=/^(headersWhere|IS_IN_BIN|ID_OF_CODE)$/]',
          message: 'All SQL is in src-main/store.',
        },
      ],
    },
  },
);
