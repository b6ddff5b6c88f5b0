import { BUILD_FOLDER } from '../../build-folder.ts';
import { runElectronHost } from './host.ts';

// Not awaited: Electron holds back "ready" until its entry module has finished.
void runElectronHost(BUILD_FOLDER, process.argv);
