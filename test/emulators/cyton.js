// An OpenBCI Cyton behind its dongle. Unplugging takes the dongle away; the board goes on as it was.
import { knownUv, runCapture, runDeviceClock } from './known-signal.js';
import { openPty } from './pty.js';

const NAMES = 'Fp1 Fp2 C3 C4 P7 P8 O1 O2 F7 F8 F3 F4 T7 T8 P3 P4'.split(' ');
const INPUT_CODES = '12345678QWERTYUI';
const GAINS = [1, 2, 4, 6, 8, 12, 24];
const MAX_COUNT = 2 ** 23 - 1;
const OFFSET_UV = 20_000;
const BOARD_OFF = 'Failure: Communications timeout - Device failed to poll Host$$$';

/** Between each electrode and the skin. */
export const RESISTANCES_KOHM = [5, 12, 20, 33, 47, 100, 220, 750, 8, 15, 27, 39, 68, 150, 330, 560];

export function cytonPacket(counter, counts, endByte = 0xc0) {
  const packet = Buffer.alloc(33);
  packet[0] = 0xa0;
  packet[1] = counter % 256;
  counts.forEach((count, input) => packet.writeIntBE(count, 2 + 3 * input, 3));
  packet[32] = endByte;
  return packet;
}

/**
 * `firmware` is 1 or 3. With `streaming`, an earlier program has left the board running at another gain.
 * The result's `board` can be read and changed: `isOn`, `isStreaming`, `inputs`, `commands`,
 * and `intercept(command)`, which may return a reply to give in place of obeying.
 */
export async function startCyton({
  speed = 1,
  report,
  daisy = report?.headset.sampleRateHz === 125,
  firmware = 3,
  streaming = false,
} = {}) {
  const sampleRateHz = daisy ? 125 : 250;
  const inputCount = daisy ? 16 : 8;
  const freshInputs = (gain) =>
    Array.from({ length: inputCount }, () => ({ gain, isOff: false, hasTone: false }));
  const board = {
    isOn: true,
    isStreaming: streaming,
    inputs: freshInputs(streaming ? 2 : 24),
    commands: [],
    intercept: () => undefined,
  };
  let counter = 0;
  let partial = '';
  let resetTimer;

  const say = (text) => pty.send(Buffer.from(text));
  const confirm = (text) => board.isStreaming || firmware === 1 || say(`Success: ${text}$$$`);
  const banner = () =>
    [
      firmware === 1 ? 'OpenBCI V3 32bit Board' : 'OpenBCI V3 8-16 channel',
      'On Board ADS1299 Device ID: 0x3E',
      ...(daisy ? ['On Daisy ADS1299 Device ID: 0x3E'] : []),
      'LIS3DH Device ID: 0x33',
      ...(firmware === 1 ? [] : ['Firmware: v3.1.2']),
      '$$$',
    ].join('\n');

  function obey(command) {
    board.commands.push(command);
    const instead = board.isOn ? board.intercept(command) : BOARD_OFF;
    if (instead !== undefined) return say(instead);
    const index = INPUT_CODES.indexOf(command[1]);
    if (command === 's') board.isStreaming = false;
    else if (command === 'b') [board.isStreaming, counter] = [true, 0];
    else if (command === 'v') {
      board.inputs = freshInputs(24);
      clearTimeout(resetTimer);
      resetTimer = setTimeout(() => board.isStreaming || say(banner()), 500 / speed);
    } else if (command === 'd') {
      for (const input of board.inputs) Object.assign(input, { gain: 24, isOff: false });
      if (!board.isStreaming) say('updating channel settings to default$$$');
    } else if (command === 'C') say(`${inputCount}$$$`);
    else if (/^x.[01][0-6]\d[01]{3}X$/.test(command) && board.inputs[index]) {
      Object.assign(board.inputs[index], { isOff: command[2] === '1', gain: GAINS[command[3]] });
      confirm(`Channel set for ${index + 1}`);
    } else if (/^z.[01]{2}Z$/.test(command) && board.inputs[index]) {
      board.inputs[index].hasTone = command[3] === '1';
      counter = 0;
      confirm(`Lead off set for ${index + 1}`);
    } else if (command.length > 1) say('Failure: too few chars$$$');
  }

  const pty = await openPty((bytes) => {
    for (const character of bytes.toString('latin1')) {
      partial += character;
      if (partial.length < ({ x: 9, z: 5 }[partial[0]] ?? 1)) continue;
      const command = partial;
      partial = '';
      // Version 1 loses characters that come back to back. Only a whole command in one piece is sure to be that.
      if (firmware !== 1 || command.length === 1 || bytes.toString('latin1') !== command) obey(command);
    }
  });

  /** 6 nA at an eighth of the conversion rate, through the electrode and the board's 2.2 kΩ. */
  const toneUv = (input, conversion) =>
    6 * (RESISTANCES_KOHM[input] + 2.2) * Math.sin((Math.PI * conversion) / 4);

  function countOf(input, conversion) {
    const { gain, isOff, hasTone } = board.inputs[input];
    if (isOff) return 0;
    let uv = OFFSET_UV + knownUv(input, daisy ? Math.floor(conversion / 2) : conversion, sampleRateHz);
    if (hasTone)
      uv += daisy
        ? (toneUv(input, conversion) + toneUv(input, conversion - 1)) / 2
        : toneUv(input, conversion);
    return Math.round((uv * gain * MAX_COUNT) / 4_500_000);
  }

  const stopClock = report
    ? runCapture(
        report,
        speed,
        () => board.isStreaming,
        (channel, bytes) => channel === 'received' && pty.send(bytes),
      )
    : runDeviceClock(250, speed, (conversion) => {
        if (!board.isOn || !board.isStreaming || (daisy && conversion % 2 !== counter % 2)) return;
        const first = daisy && counter % 2 === 0 ? 8 : 0;
        const counts = [0, 1, 2, 3, 4, 5, 6, 7].map((input) => countOf(first + input, conversion));
        // The Daisy's first average is half made of nothing.
        const isInvalid = daisy && counter === 0;
        pty.send(cytonPacket(counter++, isInvalid ? counts.map((count) => count >> 1) : counts));
      });

  return {
    deviceId: `cyton:${pty.path}`,
    path: pty.path,
    channels: NAMES.slice(0, inputCount),
    sampleRateHz,
    toleranceUv: 4_500_000 / 24 / MAX_COUNT,
    offsetUv: OFFSET_UV,
    placeSec: 0,
    settings: {},
    env: {},
    board,
    mute: pty.mute,
    unmute: pty.unmute,
    unplug: pty.unplug,
    plugIn: pty.plugIn,
    async close() {
      stopClock();
      clearTimeout(resetTimer);
      await pty.close();
    },
  };
}
