// What every emulator plays, and the clock that it plays by.

/** Alpha and a hashed ripple, so that it looks like good contact and no stretch of it occurs twice. */
export function knownUv(channel, sample, sampleRateHz) {
  let bits = Math.imul(sample + 1, 0x9e3779b1) ^ Math.imul(channel + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  const ripple = ((bits ^ (bits >>> 13)) >>> 0) / 2 ** 32 - 0.5;
  return 25 * Math.sin((2 * Math.PI * 10 * sample) / sampleRateHz + channel) + 30 * ripple;
}

/**
 * A device's own clock. It calls `onPacket(number)` for packets 0, 1, 2… at their rate times `speed`, whether or not
 * anybody listens, and catches up after a delay. Returns the function that stops it.
 */
export function runDeviceClock(packetRateHz, speed, onPacket) {
  const startMs = performance.now();
  let count = 0;
  const timer = setInterval(() => {
    const due = ((performance.now() - startMs) / 1000) * packetRateHz * speed;
    while (count + 1 <= due) onPacket(count++);
  }, 8);
  return () => clearInterval(timer);
}

/**
 * Plays a trial's report in place of the known signal: calls `onFrame(channel, data)` for what came after its start, at
 * the times it came, from when `isStreaming()` first holds. Returns the function that stops it.
 */
export function runCapture({ capture: { startMs, frames } }, speed, isStreaming, onFrame) {
  const due = frames.filter(({ atMs }) => atMs >= startMs);
  let [playedMs, at] = [startMs, 0];
  return runDeviceClock(1000, speed, () => {
    if (playedMs > startMs || isStreaming()) playedMs++;
    for (; playedMs > startMs && due[at]?.atMs <= playedMs; at++)
      onFrame(due[at].channel, due[at].json ?? Buffer.from(due[at].bytes, 'base64'));
  });
}

/** The device's own number for the first of `valuesUv`, which are channel 0; -1 if they are not the known signal. */
export function findInKnown(valuesUv, { sampleRateHz, toleranceUv }) {
  for (let start = 0; start < 3600 * sampleRateHz; start++) {
    if (valuesUv.every((value, i) => Math.abs(value - knownUv(0, start + i, sampleRateHz)) <= toleranceUv))
      return start;
  }
  return -1;
}

/**
 * Compares recorded channels, NaN where lost, with what an emulator played. Each unbroken stretch of 64 samples or
 * more gives its start, its length, and `shift`: the device's sample number less the recording's. `worstErrorUv` is
 * over all their samples.
 */
export function compareWithKnown(channels, { sampleRateHz, toleranceUv, offsetUv = 0 }) {
  const stretches = [];
  let worstErrorUv = 0;
  for (let start = 0, end = 0; start < channels[0].length; start = ++end) {
    while (end < channels[0].length && !Number.isNaN(channels[0][end])) end++;
    if (end - start < 64) continue;
    const opening = Array.from(channels[0].slice(start, start + 64), (value) => value - offsetUv);
    const shift = findInKnown(opening, { sampleRateHz, toleranceUv }) - start;
    stretches.push({ start, length: end - start, shift });
    channels.forEach((values, channel) => {
      for (let i = start; i < end; i++)
        worstErrorUv = Math.max(
          worstErrorUv,
          Math.abs(values[i] - offsetUv - knownUv(channel, i + shift, sampleRateHz)),
        );
    });
  }
  return { stretches, worstErrorUv };
}
