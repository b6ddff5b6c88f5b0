import { describe } from 'vitest';
import { cyton } from '../../../src-main/devices/cyton/driver.ts';
import { startCyton } from '../../emulators/cyton.js';
import { hasSocat } from '../../emulators/pty.js';
import { meetsDriverContract } from './contract.js';

describe.skipIf(!hasSocat)('over a pseudo-terminal', () => {
  meetsDriverContract('Cyton', cyton, startCyton);
  meetsDriverContract('Cyton with Daisy', cyton, (options) => startCyton({ ...options, daisy: true }));
});
