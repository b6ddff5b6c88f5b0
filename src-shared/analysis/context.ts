import type { Words } from '../messages/message.ts';
import type { SampleBlock, Span } from '../signal/signal.ts';
import type { Period, StreamHeader, StreamSignal } from '../signal/stream.ts';
import type { Session } from '../study/session/session.ts';

/** A file may have no review. */
export type Reviewed = Pick<Session, 'channels' | 'sampleRateHz' | 'gaps'> &
  Partial<Pick<Session, 'annotations' | 'review'>>;

/** A session, or a file described like one. */
export type Source = Reviewed &
  Pick<Session, 'id' | 'sampleCount' | 'phases' | 'preprocessed'> & { streams?: StreamHeader[] };

/** The newest samples, with NaN for those that were lost or not seen, and the session as far as it is stored. */
export interface LiveWindow {
  block: Float32Array[];
  /** Where the block ends, on the session's clock. */
  endSample?: number;
  session: Source;
}

/** Scores by class, or why there are none. */
export type LiveEstimate = number[] | 'bad-signal' | 'no-baseline';

export interface Progress {
  stage: Words;
  done: number;
  total: number;
}

export interface CacheEntry {
  key: string;
  values: Float64Array;
}

/** What a job needs from the thread that started it. */
export interface JobContext {
  /** All channels of a session (or of a file, under a number of the caller's choice). */
  readSamples(sessionId: number, span: Span): Promise<SampleBlock>;
  /** Those that the heart and the skin are measured from. */
  readStreams(sessionId: number, period: Period): Promise<StreamSignal[]>;
  /** Null for each key that the cache lacks. */
  readCache(keys: string[]): Promise<(Float64Array | null)[]>;
  writeCache(entries: CacheEntry[]): Promise<void>;
  /** For live estimates: hands over the last one, and waits for the next window. */
  nextLive?(last: LiveEstimate | null): Promise<LiveWindow>;
  /** Absent on one core. */
  pool?: Pool;
  /** Gives back the memory of the pool's workers. */
  endPool?(): void;
  report(progress: Progress): void;
}

/** How that which all inputs share gets to a worker, where it is not plain data. */
export interface Packing<Shared> {
  pack(shared: Shared): object;
  unpack(packed: never, context: JobContext): Shared;
}

/** Its input and output must survive being posted, and may not depend on which worker runs it. */
export interface Task<Shared, Input, Output> extends Packing<Shared> {
  name: string;
  run(shared: Shared, input: Input): Promise<Output>;
}

export type Pool = <Shared, Input, Output>(
  task: Task<Shared, Input, Output>,
  shared: Shared,
  inputs: readonly Input[],
  onDone: (count: number) => void,
) => Promise<Output[]>;

/** Outputs come in the order of the inputs. Without a pool, the tasks run here. */
export async function runTasks<Shared, Input, Output>(
  context: JobContext,
  task: Task<Shared, Input, Output>,
  shared: Shared,
  inputs: readonly Input[],
  onDone: (count: number) => void,
): Promise<Output[]> {
  onDone(0);
  if (context.pool) return context.pool(task, shared, inputs, onDone);
  const outputs: Output[] = [];
  for (const input of inputs) onDone(outputs.push(await task.run(shared, input)));
  return outputs;
}
