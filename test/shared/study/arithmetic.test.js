import { createContext, runInContext } from 'node:vm';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { makeProblem } from '../../../src-shared/study/run/arithmetic/problems.ts';
import { problemsOf } from '../../../src-shared/study/run/arithmetic/results.ts';
import { comparisonOf } from '../../../src-shared/study/run/arithmetic/task.ts';
import { ARITHMETIC_STRESS, stepsOf, withOptions } from '../../../src-shared/study/protocol/protocol.ts';
import { owesDisclosure } from '../../../src-shared/study/run/run-state.ts';
import { ProtocolRun } from '../../support/protocol-run.js';

const RATE_HZ = 1000;
const LEVELS = [1, 2, 3, 4];

describe('problems', () => {
  const drawn = fc.tuple(fc.constantFrom(...LEVELS), fc.nat());

  it('have the stated answer, from 0 to 9, by JavaScript’s own arithmetic', async () => {
    const context = createContext();
    await fc.assert(
      fc.property(drawn, ([level, seed]) => {
        const { text, answer } = makeProblem(level, seededRandom(seed));
        const code = text.replaceAll('−', '-').replaceAll('×', '*').replaceAll('÷', '/');
        expect(runInContext(code, context)).toBe(answer);
        expect(range(10)).toContain(answer);
      }),
      { numRuns: 1000 },
    );
  });

  it('have the shape of their level, and no answer is commoner than another', () => {
    const random = seededRandom(1);
    const [first, , , fourth] = LEVELS.map((level) => range(1000).map(() => makeProblem(level, random)));
    expect(first.filter(({ text }) => !/^\d [+−] \d$/.test(text))).toEqual([]);
    expect(fourth.filter(({ text }) => !/^(?=.*\d\d)\d\d?( [+−×÷] \d\d?){3}$/.test(text))).toEqual([]);
    expect(new Set(fourth.flatMap(({ text }) => text.match(/[+−×÷]/g))).size).toBe(4);
    // Four standard deviations about 100.
    for (const same of Map.groupBy(fourth, ({ answer }) => answer).values())
      expect(Math.abs(same.length - 100)).toBeLessThan(38);
  });
});

describe('a session', () => {
  const solve = (run, afterSec, isRight) => {
    run.wait(afterSec * RATE_HZ);
    const { number, answer } = run.state.task.shown;
    run.send('solve', { problem: number, value: (answer + (isRight ? 0 : 1)) % 10 });
    run.wait(RATE_HZ);
  };
  /** Level 1 was practised in 2 s and 4 s. */
  const practised = () => {
    const run = new ProtocolRun({ protocol: ARITHMETIC_STRESS, sampleRateHz: RATE_HZ, script: {} });
    run.goTo('practice');
    for (const sec of [2, 9, 9, 9, 4]) solve(run, sec, true);
    return run;
  };
  const limitSec = (run) => run.state.task.shown.limitSec;

  it('starts 10% under the practice time, and moves 10% after three in a row', () => {
    const run = practised().goTo('stress-1');
    expect(limitSec(run)).toBeCloseTo(2.7);
    for (const isRight of [true, true, false, true, true]) solve(run, 1, isRight);
    expect(limitSec(run)).toBeCloseTo(2.7);
    solve(run, 1, true);
    expect(limitSec(run)).toBeCloseTo(2.43);
    solve(run, 1, false);
    run.wait(2 * (2430 + RATE_HZ));
    expect(limitSec(run)).toBeCloseTo(2.673);
    expect(problemsOf(run.session).slice(-3)).toMatchObject([
      { outcome: 'wrong', sampleCount: 1000 },
      { outcome: 'timeout', sampleCount: 2430, given: null, limitSec: 2.43 },
      { outcome: 'timeout', sampleCount: 2430 },
    ]);
  });

  it('gives control no limit, and stores each response time on the sample clock', () => {
    const run = practised().goTo('control-1');
    const startSample = run.sample;
    solve(run, 41.234, true);
    expect(problemsOf(run.session).at(-1)).toMatchObject({
      startSample,
      sampleCount: 41_234,
      mode: 'control',
      outcome: 'right',
      limitSec: null,
    });
  });

  it('lets no late or doubled key answer the next problem', () => {
    const run = practised();
    const count = problemsOf(run.session).length;
    run.send('solve', { problem: run.state.task.shown.number - 1, value: 1 });
    expect(problemsOf(run.session)).toHaveLength(count);
  });

  it('keeps the invented average ahead, and insists on telling so', () => {
    for (const rightCount of [0, 25, 50]) {
      const { own, average } = comparisonOf({ doneCount: 50, rightCount });
      expect(average).toBeGreaterThan(own);
    }
    const run = practised().goTo('stress-1').wait(5).send('wind-down');
    expect([run.step.kind, owesDisclosure(run.plan, run.state)]).toEqual(['disclosure', true]);
    expect(() => run.send('skip')).toThrow('not possible');
    expect(() => run.send('next')).toThrow('fictitious');
  });
});

it.each([
  ['control-first', 'control-1 control-4 stress-1 stress-4'],
  ['stress-first', 'stress-1 stress-4 control-1 control-4'],
  ['by-level', 'control-1 stress-1 control-4 stress-4'],
])('arranges the blocks %s', (order, names) => {
  const blocks = { order, blockSec: 45, levels: [1, 4] };
  const steps = stepsOf(withOptions(ARITHMETIC_STRESS, { baseline: true, blocks }));
  expect(steps.flatMap(({ name, durationSec }) => (durationSec === 45 ? name : [])).join(' ')).toBe(names);
});
