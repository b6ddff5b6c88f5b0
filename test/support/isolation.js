// Import it for its effect. No test may reach a real radio, port, network or stored secret, unless it opts in to one
// that it has set up itself.
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const nowhere = join(tmpdir(), `stillwave-absent-${randomUUID()}`);
Object.assign(process.env, {
  STILLWAVE_HEADSETS: '',
  STILLWAVE_LIBLSL: nowhere,
  STILLWAVE_CONFIG: nowhere,
  DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${nowhere}`,
});
