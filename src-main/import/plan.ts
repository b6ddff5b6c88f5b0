// What each kind of data set gives the import: recordings that are opened one at a time.
import type { FileChoices, LabelColumns } from '../../src-shared/api/import.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import type { SampleBlock, Span } from '../../src-shared/signal/signal.ts';
import type { LazyStream } from '../../src-shared/signal/stream.ts';
import type { Protocol } from '../../src-shared/study/protocol/protocol.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import type { Entry, OpenContext } from '../formats/format.ts';
import type { Carried } from '../formats/study/carried.ts';
import type { FactTable } from './facts.ts';

export interface Incoming {
  session: Omit<Session, 'id' | 'participant' | 'status' | 'review' | 'identity' | 'streams'> &
    Partial<Pick<Session, 'review'>> &
    Carried;
  isOwnExport?: boolean;
  format?: string;
  read: (span: Span) => SampleBlock;
  streams?: LazyStream[];
  warnings: Words[];
  close: () => void;
}

export interface Planned {
  entry: Entry;
  /** As the data set names them; null if it does not. */
  participant: string | null;
  label: string | null;
  open(
    choices: FileChoices,
    context: Pick<OpenContext, 'scratchFolder' | 'tick'> & { protocols: Protocol[] },
  ): Promise<Incoming>;
}

export interface Plan {
  /** Goes in front of a code that is taken. */
  source: string;
  recordings: Planned[];
  /** The table that gives the labels, or could. */
  table?: LabelColumns;
  facts?: FactTable[];
  warnings: Words[];
}
