// Replaces functions of Node's own modules for one piece of work. Whatever else runs meanwhile gets the originals.
import { AsyncLocalStorage } from 'node:async_hooks';
import { syncBuiltinESMExports } from 'node:module';

export type Handler = (args: unknown[], original: (...args: unknown[]) => unknown) => unknown;
export type Interception = readonly [owner: object, names: readonly string[], handler: Handler];

const inForce = new AsyncLocalStorage<readonly Interception[]>();
const replaced: { owner: object; name: string; original: unknown; proxy: unknown }[] = [];
let running = 0;

function replace(owner: object, name: string): void {
  if (replaced.some((each) => each.owner === owner && each.name === name)) return;
  const original = Reflect.get(owner, name);
  const apply = (target: () => unknown, self: unknown, args: unknown[]): unknown => {
    const call = (...given: unknown[]): unknown => Reflect.apply(target, self, given);
    const handler = inForce.getStore()?.find((each) => each[0] === owner && each[1].includes(name))?.[2];
    return handler ? handler(args, call) : call(...args);
  };
  const proxy = new Proxy(original, { apply });
  replaced.push({ owner, name, original, proxy });
  Reflect.set(owner, name, proxy);
}

export async function intercepting<R>(interceptions: readonly Interception[], work: () => Promise<R>): Promise<R> {
  for (const [owner, names] of interceptions) for (const name of names) replace(owner, name);
  syncBuiltinESMExports();
  running++;
  try {
    return await inForce.run([...interceptions, ...(inForce.getStore() ?? [])], work);
  } finally {
    if (--running === 0) {
      // What the caller has put there meanwhile, such as a test's fake timer, stays.
      for (const { owner, name, original, proxy } of replaced.splice(0))
        if (Reflect.get(owner, name) === proxy) Reflect.set(owner, name, original);
      syncBuiltinESMExports();
      inForce.disable();
    }
  }
}
