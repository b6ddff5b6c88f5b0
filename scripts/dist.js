// `npm run dist`: builds this system's installers into release/.
import { build } from 'electron-builder';
import manifest from '../package.json' with { type: 'json' };

const homepage = process.env.STILLWAVE_HOMEPAGE || manifest.homepage;
const skipsDeb = process.platform === 'linux' && !homepage;
if (skipsDeb) console.error('No deb is built: it needs a homepage. Name one in STILLWAVE_HOMEPAGE.');

await build({
  publish: 'never',
  ...(skipsDeb && { linux: ['AppImage'] }),
  ...(homepage && { config: { extraMetadata: { homepage } } }),
});
