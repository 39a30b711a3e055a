/** Lines for a model's file. They set `isHelper` on each thread but the first that has loaded it. */
export const IS_HELPER = `import * as files from 'node:fs';
import { threadId } from 'node:worker_threads';
const owner = new URL('owner', import.meta.url);
if (!files.existsSync(owner)) files.writeFileSync(owner, String(threadId));
const isHelper = files.readFileSync(owner, 'utf8') !== String(threadId);
`;

/** A model's file whose first answer takes so long that a job which has it starts threads. */
export const LINGERING = `import { aodv } from 'holecheck';
let isFirst = true;
export default aodv.extend({ id: 'lingering' }).provide({ guards: { trustReply: () => {
  if (isFirst) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
  isFirst = false;
  return true;
} } });`;
