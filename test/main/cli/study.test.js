import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { folderWith, FORMS, PLAN, VARIABLES } from '../../support/study.js';

test('a second site runs the study from its file: roster, allocation, a visit, the schedule and the flow', async () => {
  const files = folderWith({
    'plan.json': {
      format: 'stillwave-study',
      formatVersion: 1,
      plan: { ...PLAN, hidesGroups: true },
      variables: VARIABLES,
      protocols: [FORMS],
    },
    'roster.csv': 'Subject,Sex,Age\nP1,f,30\nP2,M,41\n',
    'answers.json': { gad7: [1, 1, 1, 1, 1, 1, 3] },
  });
  const [lead, site] = [temporaryFolder(), temporaryFolder()];
  const at = (name) => join(files, name);
  const plan = await cliJson(lead, 'plan', '--import', at('plan.json'), '--export', at('shared.json'));
  expect(await cliJson(site, 'plan', '--import', at('shared.json'))).toEqual(plan);
  expect((await cliJson(site, 'participants', '--import', at('roster.csv')))[0]).toMatchObject({
    code: 'P1',
    variables: { sex: 'F', age: 30 },
    sessions: [],
  });
  expect(await cliJson(site, 'allocate', 'P1')).toEqual({ code: 'P1', group: null });
  await runCli(site, [
    'record',
    '--device',
    'simulator',
    '--speed',
    '20',
    '--participant',
    'P1',
    '--visit',
    'pre',
    '--answers',
    at('answers.json'),
  ]);
  await cliJson(site, 'enter', 'P2', '--status', 'excluded', '--reason', 'Declined');
  const [first] = await cliJson(site, 'schedule', '--show-groups');
  expect(first).toMatchObject({
    group: expect.stringMatching(/Exposure|Control/),
    visits: [{ state: 'done', session: 1 }, { state: 'planned' }],
  });
  expect(await cliJson(site, 'flow', '--out', at('flow.svg'))).toMatchObject({
    excluded: [{ reason: 'Declined', count: 1 }],
    arms: [{ group: null, count: 1 }],
  });
  expect(readFileSync(at('flow.svg'), 'utf8')).toContain('Simulated data');
  await cliJson(site, 'assign', '1', 'post');
  expect(await cliJson(site, 'table', '--columns', 'visit,gad7,age')).toEqual([
    { participant: 'P1', session: 1, data: 'simulated', visit: 'Post', gad7: 9, age: 30 },
  ]);
}, 60_000);
