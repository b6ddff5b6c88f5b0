import { expect, onTestFinished, test, vi } from 'vitest';

const system = vi.hoisted(() => ({ sleptSec: 0 }));
vi.mock('node:os', () => ({ uptime: () => performance.now() / 1000 + system.sleptSec }));
const { sleptMs } = await import('../../../src-main/devices/host-clock.ts');

test('sleep is counted, and setting the date is not', () => {
  const realNow = Date.now;
  const moveDate = (sec) => vi.spyOn(Date, 'now').mockImplementation(() => realNow() + 1000 * sec);
  onTestFinished(() => vi.restoreAllMocks());
  moveDate(3600);
  expect(sleptMs()).toBe(0);
  system.sleptSec = 60;
  moveDate(3660);
  expect(sleptMs() / 1000).toBeCloseTo(60, 0);
  moveDate(0);
  expect(sleptMs() / 1000).toBeCloseTo(60, 0);
});
