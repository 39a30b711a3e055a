// What a result means that was stored without one of today's bounds.
import { DEFAULT_BOUNDS, SENDS_BEFORE } from '../network/scenario.js';
import type { Result } from './result.js';

/** Its commands too must name the bound, or they would ask another question than the one that it answers. */
export function withSends<R extends Result>(result: R): R {
  const sends = result.bounds.sends ?? SENDS_BEFORE;
  if (sends === DEFAULT_BOUNDS.sends || result.bounds.tolerate !== undefined) return result;
  const named = <T extends { readonly command?: string }>(each: T): T =>
    each.command === undefined || / --sends\b/.test(each.command)
      ? each
      : { ...each, command: `${each.command} --sends ${sends}` };
  return {
    ...named(result),
    bounds: { ...result.bounds, sends },
    ...(result.caveats && { caveats: result.caveats.map(named) }),
  };
}
