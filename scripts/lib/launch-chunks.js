// The window starts in two steps: main.tsx loads the language, and start.tsx then draws. Left to itself, the bundler cuts
// what start.tsx shares with later screens into dozens of files, and each costs a request at launch.

/** Whether `entry` imports the module, directly or through others, without `import()`. */
function isLoadedBy(entry, id, context, seen = new Set()) {
  if (id.endsWith(`/src-renderer/${entry}`)) return true;
  if (seen.has(id)) return false;
  seen.add(id);
  return (context.getModuleInfo(id)?.importers ?? []).some((one) => isLoadedBy(entry, one, context, seen));
}

/** The first has the higher priority, so that nothing of the second runs before the language is known. */
export const LAUNCH_CHUNKS = {
  groups: [
    {
      debugName: 'first',
      priority: 2,
      name: (id, context) =>
        !id.endsWith('/main.tsx') && isLoadedBy('main.tsx', id, context) ? 'first' : null,
    },
    {
      debugName: 'start',
      priority: 1,
      name: (id, context) => (isLoadedBy('start.tsx', id, context) ? 'start' : null),
    },
  ],
};
