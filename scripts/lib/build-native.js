// Compiles each native/NAME.ts to WebAssembly. The result is a module with its types, native/built/NAME.js, so that the
// window, the workers and plain Node all load it by `import`.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './checkout.js';

const FOLDER = join(ROOT, 'native');
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --use abort= --outFile out.wasm'.split(' ');

const sourcesIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.ts'));

async function compile(name) {
  const { default: asc } = await import('assemblyscript/asc');
  let bytes;
  const { error, stderr } = await asc.main([name, '--baseDir', FOLDER, ...FLAGS], {
    writeFile: (_, contents) => void (bytes = contents),
  });
  if (error) throw new Error(`native/${name} does not compile:\n${stderr}`);
  return Buffer.from(bytes).toString('base64');
}

/** Only numbers cross the boundary. */
function typesOf(source) {
  const lines = [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(
    ([, name, parameters, result]) =>
      `  ${name}(${parameters.replace(/: \w+/g, ': number')}): ${result === 'void' ? result : 'number'};\n`,
  );
  return `interface Exports {\n${lines.join('')}}\ndeclare const built: { base64: string; exports?: Exports };\nexport default built;\n`;
}

export default async function buildNative() {
  const common = sourcesIn(join(FOLDER, 'lib')).map((name) => readFileSync(join(FOLDER, 'lib', name)));
  mkdirSync(join(FOLDER, 'built'), { recursive: true });
  for (const name of sourcesIn(FOLDER)) {
    const source = readFileSync(join(FOLDER, name), 'utf8');
    const stamp = `// ${createHash('sha256')
      .update([FLAGS, source, ...common].join())
      .digest('hex')}\n`;
    const output = join(FOLDER, 'built', name.replace(/\.ts$/, ''));
    if (existsSync(`${output}.js`) && readFileSync(`${output}.js`, 'utf8').startsWith(stamp)) continue;
    writeFileSync(`${output}.d.ts`, typesOf(source));
    writeFileSync(`${output}.js`, `${stamp}export default { base64: '${await compile(name)}' };\n`);
  }
}

if (import.meta.main) await buildNative();
