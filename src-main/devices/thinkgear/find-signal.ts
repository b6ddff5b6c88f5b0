import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { SerialLink } from '../serial/link.ts';
import { PacketParser, type DongleState } from './packets.ts';

export interface Waits {
  /** At each baud rate. Over a second, to hear a module that sends only summaries. */
  listenMs: number;
  /** The dongle goes on searching for 10 s by itself, so a later attempt can still gain from this one. */
  searchMs: number;
}

interface Heard {
  hasRaw: boolean;
  hasSummary: boolean;
  dongle: DongleState | null;
  byteCount: number;
}

export const RAW_BAUD = 57_600;
const DONGLE_BAUD = 115_200;
const SUMMARY_BAUD = 9600;
const AUTO_CONNECT = Buffer.of(0xc2);
/** So many bytes without a packet mean the wrong baud rate. */
const NOISE_BYTES = 512;

async function listen(
  link: SerialLink,
  limitMs: number,
  isEnough: (heard: Heard) => boolean,
): Promise<Heard> {
  const parser = new PacketParser();
  const heard: Heard = { hasRaw: false, hasSummary: false, dongle: null, byteCount: 0 };
  await link.until(limitMs, (bytes) => {
    heard.byteCount += bytes.length;
    for (const reading of parser.push(bytes)) {
      if (reading.kind === 'raw') heard.hasRaw = true;
      else if (reading.kind === 'summary') heard.hasSummary = true;
      else if (reading.kind === 'dongle') heard.dongle = reading.state;
    }
    return heard.hasRaw || isEnough(heard) || undefined;
  });
  return heard;
}

const noRawData = (): UserError =>
  new UserError(
    say`This ThinkGear module sends only one summary a second and no raw EEG, as those in toys do. Use a MindWave, or have the module set to raw output at 57600 baud.`,
  );

/**
 * Resolves once raw samples come, on a link opened at `RAW_BAUD`. It listens before it sends, because a module takes
 * any byte as a change to its settings.
 */
export async function findSignal(link: SerialLink, { listenMs, searchMs }: Waits): Promise<void> {
  const isTelling = ({ dongle, byteCount }: Heard): boolean => dongle !== null || byteCount > NOISE_BYTES;
  const direct = await listen(link, listenMs, isTelling);
  if (direct.hasRaw) return;
  if (direct.hasSummary && !direct.dongle) throw noRawData();

  await link.setBaudRate(DONGLE_BAUD);
  const fast = await listen(link, listenMs, isTelling);
  if (fast.hasRaw) return;
  let dongle = fast.dongle ?? direct.dongle;
  if (dongle || direct.byteCount + fast.byteCount === 0) {
    if (dongle !== 'searching') await link.write(AUTO_CONNECT);
    const search = await listen(link, searchMs, (heard) => heard.dongle === 'not found');
    if (search.hasRaw) return;
    dongle ??= search.dongle;
  } else {
    await link.setBaudRate(SUMMARY_BAUD);
    if ((await listen(link, listenMs, (heard) => heard.hasSummary)).hasSummary) throw noRawData();
  }
  throw new UserError(
    dongle
      ? say`The MindWave dongle has found no headset. Switch the headset on, check its battery, bring it nearer, and connect again.`
      : say`No ThinkGear headset is heard on ${link.path}. Switch it on, check its battery, and check that this is its port.`,
  );
}
