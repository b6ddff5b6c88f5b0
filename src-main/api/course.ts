import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { changeCourse } from '../roster/course.ts';
import { emptyLog, overwriteWhatIsDeleted } from '../store/connection.ts';
import { addMedia, packMedia, readMedia, unpackMedia } from '../store/media.ts';
import { storedCode } from '../store/participants.ts';
import { stampNow } from '../store/stamp.ts';
import type { Context, Handlers } from './context.ts';

export function courseHandlers({ db, changed }: Context): Handlers<'course' | 'media'> {
  const whose = (code?: string): string | null => (code === undefined ? null : storedCode(db, code));
  return {
    'course.change'(request) {
      // A file that is taken out may be a recording of a voice.
      overwriteWhatIsDeleted(db);
      if (db.transaction(() => changeCourse(db, request, stampNow(db))).immediate()) emptyLog(db);
      changed(undefined);
    },
    'media.add': ({ code, name, bytes }) => addMedia(db, whose(code), name, bytes),
    'media.read'({ code = null, digest }) {
      const file = readMedia(db, code, digest);
      if (!file) throw new UserError(say`That picture, sound or video is missing from this workspace.`);
      return file;
    },
    'media.pack': ({ media }) => packMedia(db, media),
    'media.unpack': ({ media, packed }) => unpackMedia(db, media, packed),
  };
}
