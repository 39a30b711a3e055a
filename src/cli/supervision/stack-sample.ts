// Looks at the main thread's stack from another thread. The inspector is used within the process, and opens no port.
import type { Debugger } from 'node:inspector';
import { relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { inPackage } from '../../support/package.js';

/** A search runs a model's rules all the time, so one sight of a rule means nothing. */
const SAMPLES = 5;
const ANSWER_MS = 1000;
/** A look slows the main thread, so one that found nothing is not repeated at once. */
const REST_MS = 2000;

let restsUntil = 0;

const isModel = (path: string): boolean =>
  /^(\/|[a-z]:)/i.test(path) && !path.includes('node_modules') && !path.startsWith(inPackage('dist'));

/** The file, line and name of the function in a user's model that the main thread does not leave, if there is one. */
export async function placeInModel(heartbeat: Int32Array): Promise<string | undefined> {
  if (Date.now() < restsUntil) return undefined;
  const session = new (await import('node:inspector')).Session();
  const beats = Atomics.load(heartbeat, 0);
  const paths = new Map<string, string>();
  const pathOf = ({ location }: Debugger.CallFrame): string => paths.get(location.scriptId) ?? '';
  session.connectToMainThread();
  session.on('Debugger.scriptParsed', ({ params: { scriptId, url } }) =>
    paths.set(scriptId, url.startsWith('file:') ? fileURLToPath(url) : url),
  );
  session.post('Debugger.enable');

  const stack = (): Promise<Debugger.CallFrame[]> => {
    const paused = new Promise<Debugger.CallFrame[]>((resolve) =>
      session.once('Debugger.paused', ({ params }) => resolve(params.callFrames)),
    );
    session.post('Debugger.pause');
    return Promise.race([paused, setTimeout(ANSWER_MS, [])]).finally(() => session.post('Debugger.resume'));
  };
  try {
    let first: Debugger.CallFrame | undefined;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const frame = (await stack()).findLast((each) => isModel(pathOf(each)));
      first ??= frame;
      if (!frame || frame.functionName !== first!.functionName || Atomics.load(heartbeat, 0) !== beats)
        return undefined;
      await setTimeout(10);
    }
    const name = first!.functionName ? `the function ${first!.functionName}` : 'this code';
    return `${relative('.', pathOf(first!))}:${first!.location.lineNumber + 1}: ${name}`;
  } finally {
    session.disconnect();
    restsUntil = Date.now() + REST_MS;
  }
}
