import type { MarkerLinks, VisitStatus } from '../../src-shared/api/types.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/study/settings.ts';
import { openMarkerInlet, openMarkerOutlet } from '../devices/lsl/markers.ts';
import { markersBetween } from './protocol-markers.ts';

type Wanted = Pick<Settings, 'lslOutlet' | 'lslMarkerStream'>;

/** The LSL marker outlet and inlet, which work with any headset. A fault in them never touches the recording. */
export class MarkerBridge {
  links: MarkerLinks = { isSending: false, inlet: null, fault: null };

  readonly #onMarker: (text: string, atMs: number) => void;
  readonly #onChange: () => void;
  #outlet: Awaited<ReturnType<typeof openMarkerOutlet>> | null = null;
  #inlet: Awaited<ReturnType<typeof openMarkerInlet>> | null = null;
  #work = Promise.resolve();
  #last: VisitStatus | null = null;

  constructor(onMarker: (text: string, atMs: number) => void, onChange: () => void) {
    this.#onMarker = onMarker;
    this.#onChange = onChange;
  }

  /** Opens and closes streams to match. One that is already open stays, so that its readers keep it. */
  configure(wanted: Wanted): Promise<void> {
    return (this.#work = this.#work
      .then(() => this.#apply(wanted))
      .then(
        () => this.#update({ fault: null }),
        (error: unknown) => this.#update({ fault: messageOf(error) }),
      ));
  }

  /** Sends what has happened since the last call. */
  follow(visit: VisitStatus, timeOfSampleMs: (sample: number) => number): void {
    const before = this.#last?.sessionId === visit.sessionId ? this.#last : null;
    this.#last = visit;
    if (!this.#outlet) return;
    for (const { text, sample } of markersBetween(before, visit))
      this.#outlet.push(text, timeOfSampleMs(sample));
  }

  close(): Promise<void> {
    return this.configure({ lslOutlet: false, lslMarkerStream: '' });
  }

  async #apply({ lslOutlet, lslMarkerStream: name }: Wanted): Promise<void> {
    if (lslOutlet !== (this.#outlet !== null)) {
      const outlet = this.#outlet;
      this.#outlet = lslOutlet ? await openMarkerOutlet() : null;
      await outlet?.close();
      this.#update({ isSending: lslOutlet });
    }
    if (name === (this.#inlet ? this.links.inlet?.name : '')) return;
    await this.#inlet?.close();
    this.#inlet = null;
    const setConnected = (isConnected: boolean): void =>
      this.#update({ inlet: name === '' ? null : { name, isConnected } });
    setConnected(false);
    if (name !== '') this.#inlet = await openMarkerInlet(name, this.#onMarker, setConnected);
  }

  #update(changes: Partial<MarkerLinks>): void {
    const links = { ...this.links, ...changes };
    if (JSON.stringify(links) === JSON.stringify(this.links)) return;
    this.links = links;
    this.#onChange();
  }
}
