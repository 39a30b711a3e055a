// Keeps chance, the clock and later callbacks out of a model's reach while its code runs.

import { createRequire } from 'node:module';
import process from 'node:process';
import { ModelError } from '../model/model-error.js';
import { type Interception, intercepting } from '../support/intercept.js';
import { enter } from '../support/pulse.js';

type Source = readonly [owner: object, name: string, what: string];

const SOME_RULE = { text: "a function of a model's file" };

let depth = 0;
/** Remembered, since a model may catch the error. */
let breach: ModelError | undefined;

function refuse(what: string): never {
  breach = new ModelError('nondeterminism', `it uses ${what}. For chance use \`choose\`, and for time a timer.`);
  throw breach;
}

const SOURCES: readonly Source[] = [
  [Math, 'random', 'Math.random'],
  [Date, 'now', 'the clock'],
  [performance, 'now', 'the clock'],
];

const TRAPS: readonly (readonly [object, string, unknown])[] = [
  ...SOURCES.map(([owner, name, what]) => [owner, name, () => refuse(what)] as const),
  [globalThis, 'Date', new Proxy(Date, { construct: () => refuse('the clock'), apply: () => refuse('the clock') })],
];

/** Runs a model's code. */
export function sealed<R>(work: () => R): R {
  if (depth > 0) return work();
  const originals = TRAPS.map(([owner, name]) => Reflect.get(owner, name));
  for (const [owner, name, trap] of TRAPS) Reflect.set(owner, name, trap);
  depth++;
  breach = undefined;
  const leave = enter(SOME_RULE);
  try {
    const result = work();
    if (breach) throw breach;
    return result;
  } finally {
    depth--;
    leave?.();
    for (const [i, [owner, name]] of TRAPS.entries()) Reflect.set(owner, name, originals[i]);
  }
}

/**
 * For work that loads or runs a user's model. That may keep its own reference to a source, or import one from Node, so
 * these are wrapped until the work is done. Outside `sealed` they work as before.
 */
export function watchingSources<R>(work: () => Promise<R>): Promise<R> {
  const crypto: typeof import('node:crypto') = createRequire(import.meta.url)('node:crypto');
  const random = ['randomInt', 'randomBytes', 'randomUUID', 'randomFillSync', 'generateKeySync', 'generateKeyPairSync'];
  const webCrypto = Object.getPrototypeOf(crypto.webcrypto);
  const sources: readonly Source[] = [
    ...SOURCES,
    ...random.map((name): Source => [crypto, name, `crypto.${name}`]),
    ...['getRandomValues', 'randomUUID'].map((name): Source => [webCrypto, name, `crypto.${name}`]),
    [process.hrtime, 'bigint', 'the clock'],
    ...['hrtime', 'uptime', 'cpuUsage'].map((name): Source => [process, name, 'the clock']),
    ...['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'].map((name): Source => [globalThis, name, name]),
  ];
  const watch = ([owner, name, what]: Source): Interception => [
    owner,
    [name],
    (args, original) => (depth > 0 ? refuse(what) : original(...args)),
  ];
  return intercepting(sources.map(watch), work);
}
