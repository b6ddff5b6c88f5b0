import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_FOLDER } from '../../build-folder.ts';

export const RULE_NAME = '70-stillwave.rules';

/** In a package, beside a build, or beside the sources. */
function shippedRule(): string {
  const { resourcesPath } = process as { resourcesPath?: string };
  return (
    [resourcesPath, join(BUILD_FOLDER, '..', 'resources'), join(BUILD_FOLDER, 'resources')]
      .flatMap((folder) => (folder ? join(folder, 'udev', RULE_NAME) : []))
      .find((path) => existsSync(path)) ?? `resources/udev/${RULE_NAME}`
  );
}

/** With `tee` and not `cp`, because root cannot read inside a user's AppImage. */
export function ruleRemedy(): string {
  const quoted = `'${shippedRule().replaceAll("'", `'\\''`)}'`;
  return `Install the udev rule with "sudo tee /etc/udev/rules.d/${RULE_NAME} < ${quoted}", then plug the dongle in again.`;
}
