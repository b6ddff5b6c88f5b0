import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './data.js';

/** The interpreter that `npm test` sets up with test/requirements.txt. */
export const PYTHON = join(ROOT, '.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
export const hasPython = existsSync(PYTHON);

// The packages are installed without byte code. Unless it may be kept, each start compiles SciPy and MNE again.
delete process.env.PYTHONDONTWRITEBYTECODE;
// The matrices are small, and idle BLAS threads spin.
process.env.OPENBLAS_NUM_THREADS = '1';
