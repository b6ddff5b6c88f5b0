// Times within a session are sample indices; dates are ISO 8601 in UTC.
export const initial = `
CREATE TABLE participants (
  id INTEGER PRIMARY KEY,
  code TEXT NOT NULL UNIQUE COLLATE NOCASE,
  created_at TEXT NOT NULL
) STRICT;

CREATE TABLE sessions (
  -- Never reused, because results and models name their sessions.
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  -- The same in every copy of the workspace. For an import it is derived from the content.
  uid TEXT NOT NULL UNIQUE,
  -- NULL until the import that is writing it has finished.
  participant_id INTEGER REFERENCES participants ON DELETE CASCADE,
  protocol_json TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('recording', 'complete', 'stopped', 'interrupted')),
  data_kind TEXT NOT NULL CHECK (data_kind IN ('measured', 'replayed', 'simulated')),
  source TEXT NOT NULL,
  preprocessed INTEGER NOT NULL,
  channels_json TEXT NOT NULL,
  sample_rate_hz REAL NOT NULL,
  sample_count INTEGER NOT NULL,
  started_at TEXT,
  -- What reviewers have added besides annotations; NULL until one does.
  review_json TEXT,
  -- Where the protocol stands, without its answers. This and the rest are NULL for imports.
  run_json TEXT,
  -- When that was so, which gives the length of an interruption.
  saved_at TEXT,
  -- How to reach the headset again.
  device_json TEXT
) STRICT;
CREATE INDEX sessions_by_participant ON sessions (participant_id);

CREATE TABLE chunks (
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  start_sample INTEGER NOT NULL,
  sample_count INTEGER NOT NULL,
  -- Little-endian float32 microvolts, one channel after another.
  samples BLOB NOT NULL,
  PRIMARY KEY (session_id, start_sample)
) STRICT;

CREATE TABLE gaps (
  id INTEGER PRIMARY KEY,
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  start_sample INTEGER NOT NULL,
  sample_count INTEGER NOT NULL,
  reason TEXT NOT NULL
) STRICT;
CREATE INDEX gaps_by_session ON gaps (session_id, start_sample);

CREATE TABLE phases (
  id INTEGER PRIMARY KEY,
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  name TEXT NOT NULL,
  trial INTEGER,
  attempt INTEGER NOT NULL,
  start_sample INTEGER NOT NULL,
  sample_count INTEGER NOT NULL,
  complete INTEGER NOT NULL
) STRICT;
CREATE INDEX phases_by_session ON phases (session_id, start_sample);

CREATE TABLE responses (
  id INTEGER PRIMARY KEY,
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  form TEXT NOT NULL,
  -- 0 outside the situations: NULL would escape the UNIQUE rule.
  trial INTEGER NOT NULL,
  attempt INTEGER NOT NULL,
  item TEXT NOT NULL,
  value ANY NOT NULL,
  carried INTEGER NOT NULL,
  sample INTEGER,
  UNIQUE (session_id, form, trial, attempt, item)
) STRICT;

CREATE TABLE annotations (
  id INTEGER PRIMARY KEY,
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  start_sample INTEGER NOT NULL,
  sample_count INTEGER NOT NULL,
  text TEXT NOT NULL,
  kind TEXT NOT NULL,
  -- NULL for all channels.
  channels_json TEXT,
  is_bad INTEGER NOT NULL
) STRICT;
CREATE INDEX annotations_by_session ON annotations (session_id, start_sample);

-- Only ever added to. An undo is an entry too.
CREATE TABLE history (
  id INTEGER PRIMARY KEY,
  session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  at TEXT NOT NULL,
  operator TEXT NOT NULL,
  action TEXT NOT NULL CHECK (action IN ('edit', 'undo', 'redo')),
  edits_json TEXT NOT NULL,
  reason TEXT NOT NULL,
  -- It came by a merge after the session had been reviewed here too, and was not applied.
  is_set_aside INTEGER NOT NULL
) STRICT;
CREATE INDEX history_by_session ON history (session_id);

CREATE TABLE results (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  created_at TEXT NOT NULL,
  evaluation_json TEXT NOT NULL
) STRICT;

CREATE TABLE models (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  created_at TEXT NOT NULL,
  evaluation_json TEXT NOT NULL,
  -- The rest of the model. It is large, so it comes last and lists never read it.
  fitted_json TEXT NOT NULL
) STRICT;

-- The lab's own. A session has its own copy of what it ran.
CREATE TABLE protocols (
  id TEXT PRIMARY KEY COLLATE NOCASE,
  protocol_json TEXT NOT NULL
) STRICT;

CREATE TABLE backups (
  path TEXT PRIMARY KEY,
  backup_json TEXT NOT NULL
) STRICT;

-- The sessions of people who withdrew, so that no merge, restore or import brings them back.
CREATE TABLE withdrawn (uid TEXT PRIMARY KEY) STRICT;

-- It has a row from an erasure until the file has been written anew.
CREATE TABLE unscrubbed (id INTEGER PRIMARY KEY) STRICT;

CREATE TABLE settings (
  key TEXT PRIMARY KEY,
  value_json TEXT NOT NULL
) STRICT;
`;
