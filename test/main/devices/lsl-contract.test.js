import { afterAll, describe } from 'vitest';
import { lsl } from '../../../src-main/devices/lsl/driver.ts';
import { confineLsl, startLsl } from '../../emulators/lsl.js';
import { hasPython } from '../../support/python.js';
import { meetsDriverContract } from './contract.js';

if (hasPython) afterAll(confineLsl());

describe.skipIf(!hasPython)('with pylsl', () => meetsDriverContract('LSL', lsl, startLsl));

describe.skipIf(!hasPython)('with a sensor on pylsl', () =>
  meetsDriverContract('An ECG on LSL', lsl, (options) =>
    startLsl({ ...options, name: 'PolarBand', asEcg: true }),
  ),
);
