import { UserError } from '../../../src-shared/errors.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { ScratchFile, type ByteSource } from '../byte-source.ts';
import { GIGABYTE } from '../files.ts';
import type { Format, OpenContext } from '../format.ts';
import type { RecordingFile } from '../recording-file.ts';
import { unpackedLimitOf } from '../wrappings/gzip.ts';
import { eeglabSetIn, readEeglab } from './eeglab.ts';
import { hdf5Variables, MAX_HDF5_BYTES, withHdf5 } from './hdf5.ts';
import { readLevel5 } from './level5.ts';
import { readMatrix } from './read-matrix.ts';
import { damagedMat, type Variables } from './values.ts';

async function openMat(source: ByteSource, context: OpenContext): Promise<RecordingFile> {
  await context.tick(0);
  const scratch = new ScratchFile(context.scratchFolder);
  const open = (variables: Variables): Promise<RecordingFile> => {
    const set = eeglabSetIn(variables);
    return set ? readEeglab(set, source.name, context) : readMatrix(variables, source.name, context.options);
  };
  try {
    const isHdf5 = source.read(512, 4).toString('latin1') === '\x89HDF';
    if (isHdf5 && source.size > MAX_HDF5_BYTES)
      throw new UserError(
        say`it is larger than the limit of ${MAX_HDF5_BYTES / GIGABYTE} GB for a MATLAB 7.3 file. Save it with -v7, or in EEGLAB as two files`,
      );
    const file = await (isHdf5
      ? withHdf5(source, damagedMat, (root, h5) =>
          open(hdf5Variables(root, h5, scratch, unpackedLimitOf(source.size), context)),
        )
      : open(await readLevel5(source, scratch, context)));
    return {
      ...file,
      close() {
        file.close();
        scratch.close();
      },
    };
  } catch (error) {
    scratch.close();
    throw error;
  }
}

export const matFile: Format = {
  name: stock('EEGLAB or MATLAB'),
  extensions: ['.set', '.mat'],
  needsWholeFile: true,
  recognises: (head) =>
    head.length >= 128 &&
    /^(MATLAB|Octave)/.test(head.toString('latin1', 0, 6)) &&
    /^(IM|MI)$/.test(head.toString('latin1', 126, 128)),
  open: openMat,
};
