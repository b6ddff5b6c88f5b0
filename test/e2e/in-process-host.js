import { join } from 'node:path';
import { openCore } from '../../src-main/core.ts';
import { loadAssets } from '../../src-main/hosts/assets.ts';
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts';
import { ROOT } from '../support/data.js';

/** As `serve`, but in this process, because a host's services, such as Bluetooth bindings, cannot be handed to another. */
export async function serveInProcess(workspace, env, services) {
  const before = { ...process.env };
  Object.assign(process.env, env);
  const core = openCore(workspace, services);
  const host = await startBrowserHost(core, loadAssets(join(ROOT, 'dist', 'renderer')), 0);
  return {
    url: host.url,
    async stop() {
      await host.close();
      await core.close();
      Object.assign(process.env, before);
    },
  };
}
