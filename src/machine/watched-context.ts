// A context that tells which of its variables are read, and goes on telling once a rule has set some.
import type { Context } from '../model/definition.js';

const COPY = Symbol('copy');
const BARE = Symbol('bare');

/** `onRead` gets no name when all variables are read. */
export function watching(onRead: (name?: string) => void): (context: Context) => Context {
  const noting = <V>(name: string | symbol | undefined, value: V): V => {
    if (typeof name !== 'symbol') onRead(name);
    return value;
  };
  const traps: ProxyHandler<Context> = {
    get: (context, name) =>
      name === BARE ? context : name === COPY ? watch({ ...context }) : noting(name, Reflect.get(context, name)),
    has: (context, name) => noting(name, name in context),
    getOwnPropertyDescriptor: (context, name) => noting(name, Reflect.getOwnPropertyDescriptor(context, name)),
    ownKeys: (context) => noting(undefined, Reflect.ownKeys(context)),
  };
  const watch = (context: Context): Context => new Proxy(context, traps);
  return watch;
}

export const copyOf = (context: Context): Record<string, unknown> =>
  (context as { [COPY]?: Context })[COPY] ?? { ...context };

/** The variables of a watched context, to be read in secret. Nothing if it is not watched. */
export const unwatched = (context: Context): Context | undefined => (context as { [BARE]?: Context })[BARE];
