// Type-checks and lints in one process. ESLint's rules ask for the types that the compiler has just worked out, so
// sharing its programs costs about half of `tsc` and `eslint` run apart.
import { join, resolve, sep } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import { ROOT } from './checkout.js';

const host = ts.createCompilerHost({}, true);

/** Prints the type errors of one project, and returns the ESLint settings that reuse its program. */
function checkTypes(folder) {
  const config = ts.getParsedCommandLineOfConfigFile(join(ROOT, folder, 'tsconfig.json'), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(error) {
      throw new Error(ts.formatDiagnostic(error, host));
    },
  });
  const program = ts.createProgram(config.fileNames, config.options, host);
  // src-shared is checked once, under its own settings, which allow the least.
  const isChecked = ({ fileName }) =>
    folder === 'src-shared' || !resolve(fileName).startsWith(join(ROOT, 'src-shared') + sep);
  const errors = [
    ...ts.getConfigFileParsingDiagnostics(config),
    ...program.getOptionsDiagnostics(),
    ...program.getSyntacticDiagnostics(),
    ...program.getGlobalDiagnostics(),
    ...program
      .getSourceFiles()
      .filter(isChecked)
      .flatMap((file) => program.getSemanticDiagnostics(file)),
  ];
  process.stdout.write(ts.formatDiagnostics(errors, host));
  if (errors.length > 0) process.exitCode = 1;
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    languageOptions: { parserOptions: { projectService: false, programs: [program] } },
  };
}

const eslint = new ESLint({
  cwd: ROOT,
  overrideConfig: ['src-shared', 'src-main', 'src-renderer'].map(checkTypes),
});
const results = await eslint.lintFiles('.');
process.stdout.write(await (await eslint.loadFormatter()).format(results));
if (results.some(({ messages }) => messages.length > 0)) process.exitCode = 1;
