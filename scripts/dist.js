// `npm run dist`: builds this system's installers into release/.
import { build } from 'electron-builder';

const homepage = process.env.STILLWAVE_HOMEPAGE;

await build({ publish: 'never', ...(homepage && { config: { extraMetadata: { homepage } } }) });
