// Finds and binds liblsl. It logs to standard error only, and reads lsl_api.cfg once per process.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { clause, say, type Words } from '../../../src-shared/messages/message.ts';

export type Handle = bigint;
/** Receives liblsl's error code, which is 0 for none. */
type Code = Int32Array;

/** What can block returns a promise. Every timeout is given as 0, so the rest returns at once. */
export interface Liblsl {
  path: string;
  textAt(pointer: Handle): string;
  library_version(): number;
  local_clock(): number;
  destroy_string(text: Handle): void;

  create_continuous_resolver(forgetAfterSec: number): Promise<Handle | null>;
  resolver_results(resolver: Handle, infos: (Handle | null)[], capacity: number): number;
  destroy_continuous_resolver(resolver: Handle): Promise<void>;

  create_streaminfo(
    name: string,
    type: string,
    channelCount: number,
    rateHz: number,
    format: number,
    sourceId: string,
  ): Handle | null;
  get_name(info: Handle): string;
  get_type(info: Handle): string;
  get_hostname(info: Handle): string;
  get_source_id(info: Handle): string;
  get_uid(info: Handle): string;
  get_channel_count(info: Handle): number;
  get_nominal_srate(info: Handle): number;
  get_channel_format(info: Handle): number;
  get_desc(info: Handle): Handle | null;
  destroy_streaminfo(info: Handle): void;
  child(element: Handle | null, name: string): Handle | null;
  next_sibling_n(element: Handle, name: string): Handle | null;
  child_value_n(element: Handle, name: string): string;

  create_inlet(info: Handle, bufferSec: number, maxChunk: number, recover: number): Promise<Handle | null>;
  get_fullinfo(inlet: Handle, timeoutSec: 0, code: Code): Handle | null;
  open_stream(inlet: Handle, timeoutSec: 0, code: Code): void;
  time_correction(inlet: Handle, timeoutSec: 0, code: Code): number;
  pull_chunk_d(
    inlet: Handle,
    values: Float64Array,
    stampsSec: Float64Array,
    valueCount: number,
    stampCount: number,
    timeoutSec: 0,
    code: Code,
  ): number;
  pull_sample_str(inlet: Handle, texts: (Handle | null)[], count: number, timeoutSec: 0, code: Code): number;
  destroy_inlet(inlet: Handle): Promise<void>;

  create_outlet(info: Handle, chunk: number, buffered: number): Promise<Handle | null>;
  push_sample_strt(outlet: Handle, texts: string[], stampSec: number): number;
  destroy_outlet(outlet: Handle): Promise<void>;
}

const IMMEDIATE = [
  'int32_t lsl_library_version()',
  'double lsl_local_clock()',
  'void lsl_destroy_string(void *)',
  'int32_t lsl_resolver_results(void *, _Out_ void **, uint32_t)',
  'void *lsl_create_streaminfo(const char *, const char *, int32_t, double, int32_t, const char *)',
  'const char *lsl_get_name(void *)',
  'const char *lsl_get_type(void *)',
  'const char *lsl_get_hostname(void *)',
  'const char *lsl_get_source_id(void *)',
  'const char *lsl_get_uid(void *)',
  'int32_t lsl_get_channel_count(void *)',
  'double lsl_get_nominal_srate(void *)',
  'int32_t lsl_get_channel_format(void *)',
  'void *lsl_get_desc(void *)',
  'void lsl_destroy_streaminfo(void *)',
  'void *lsl_child(void *, const char *)',
  'void *lsl_next_sibling_n(void *, const char *)',
  'const char *lsl_child_value_n(void *, const char *)',
  'void *lsl_get_fullinfo(void *, double, int32_t *)',
  'void lsl_open_stream(void *, double, int32_t *)',
  'double lsl_time_correction(void *, double, int32_t *)',
  'unsigned long lsl_pull_chunk_d(void *, double *, double *, unsigned long, unsigned long, double, int32_t *)',
  'double lsl_pull_sample_str(void *, _Inout_ void **, int32_t, double, int32_t *)',
  'int32_t lsl_push_sample_strt(void *, const char **, double)',
];

/** These look up host names or wait for threads. */
const BLOCKING = [
  'void *lsl_create_continuous_resolver(double)',
  'void lsl_destroy_continuous_resolver(void *)',
  'void *lsl_create_inlet(void *, int32_t, int32_t, int32_t)',
  'void lsl_destroy_inlet(void *)',
  'void *lsl_create_outlet(void *, int32_t, int32_t)',
  'void lsl_destroy_outlet(void *)',
];

const HOW_TO_GET = say`Install it from https://github.com/sccn/liblsl/releases, with "conda install -c conda-forge liblsl" or, on macOS, with "brew install labstreaminglayer/tap/lsl". If it is in an unusual place, set STILLWAVE_LIBLSL to its file.`;

/** There is no liblsl, as opposed to one that does not work. */
export class LiblslAbsent extends UserError {}

/** The files to try, in order. A bare name is left to the system's own search. */
export function libraryPlaces(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string[] {
  if (env.STILLWAVE_LIBLSL) return [env.STILLWAVE_LIBLSL];
  const under = (folder: string | undefined, ...parts: string[]): string[] =>
    folder ? [join(folder, ...parts)] : [];
  const first = env.PYLSL_LIB ? [env.PYLSL_LIB] : [];
  if (platform === 'win32')
    return [
      ...first,
      ...under(env.CONDA_PREFIX, `Library`, 'bin', 'lsl.dll'),
      ...under(env.ProgramFiles, 'liblsl', 'bin', 'lsl.dll'),
      'lsl.dll',
    ];
  if (platform === 'darwin')
    return [
      ...first,
      ...under(env.CONDA_PREFIX, 'lib', 'liblsl.dylib'),
      ...['/opt/homebrew', '/usr/local'].flatMap((prefix) => [
        `${prefix}/lib/liblsl.dylib`,
        `${prefix}/Frameworks/lsl.framework/lsl`,
      ]),
      '/Library/Frameworks/lsl.framework/lsl',
    ];
  return [
    ...first,
    ...under(env.CONDA_PREFIX, 'lib', 'liblsl.so'),
    'liblsl.so',
    'liblsl.so.2',
    '/usr/lib/liblsl.so',
    '/usr/local/lib/liblsl.so',
  ];
}

/** Kept for good: koffi unloads a library that nothing refers to, even while its threads run. */
const loaded = new Map<string, Liblsl>();

function bind(koffi: typeof import('koffi').default, path: string): Liblsl {
  const library = koffi.load(path);
  const nameIn = (prototype: string): string => /lsl_(\w+)/.exec(prototype)![1];
  return Object.fromEntries([
    ['path', path],
    ['textAt', (pointer: Handle) => koffi.decode(pointer, 'char', -1) as string],
    ...IMMEDIATE.map((prototype) => [nameIn(prototype), library.func(prototype)]),
    ...BLOCKING.map((prototype) => [nameIn(prototype), promisify(library.func(prototype).async)]),
  ]) as Liblsl;
}

/** A failure is not remembered, so liblsl can be installed while the app runs. */
export async function loadLiblsl(): Promise<Liblsl> {
  const { default: koffi } = await import('koffi').catch((error: unknown) => {
    throw new UserError(
      say`Lab Streaming Layer needs the koffi package, which did not load (${messageOf(error)}). Install Stillwave again.`,
    );
  });
  let fault: Words | undefined;
  for (const path of libraryPlaces(process.env, process.platform)) {
    try {
      if (!loaded.has(path)) loaded.set(path, bind(koffi, path));
      return loaded.get(path)!;
    } catch (error) {
      if (existsSync(path))
        fault ??= say`The liblsl library at ${path} cannot be used (${messageOf(error)}).`;
    }
  }
  if (fault)
    throw new UserError(
      say`${fault} It may be for another system, or lack a library of its own. ${HOW_TO_GET}`,
    );
  const named = process.env.STILLWAVE_LIBLSL;
  throw new LiblslAbsent(
    say`Lab Streaming Layer needs the liblsl library, which was not found${named ? clause` at ${named}` : clause``}. ${HOW_TO_GET}`,
  );
}
