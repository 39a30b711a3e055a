// The protocol's stamps as an attacker's tools: tried on what it hears, and run again on the frames that it forges.
import type { Context, NodeEvent } from '../../model/definition.js';
import type { Frame } from '../../model/fields.js';
import type { NodeId } from '../../model/node-id.js';
import type { Stamped } from '../../model/repertoire.js';
import { fastDriver } from '../driver.js';
import { Macrostep } from '../macrostep.js';
import { type Local, noEffects, type Program } from '../reaction.js';

type Fields = Record<string, unknown>;

/** What a stamp made, and how to make it again. */
export interface Stamping {
  readonly frame: Frame;
  readonly names: readonly string[];
  /** Absent if it read nothing of the frame that a forger could change. */
  readonly again?: Stamped;
}

/** A stand-in for an object, which copies into `read` the fields that are asked for. */
function watching<V extends object>(object: V, read: Fields): V {
  const get = (_: V, name: string | symbol): unknown => {
    if (typeof name === 'string' && Object.hasOwn(object, name)) read[name] = Reflect.get(object, name);
    return Reflect.get(object, name);
  };
  return new Proxy({ ...object }, { get });
}

/** `program` is an honest node's. A stamp that was not meant for such an event or frame may throw, and then makes nothing. */
export function stampedBy(program: Program, self: NodeId, how: Stamped, frame: Frame, to = () => how.to): Fields {
  const local = { self, context: how.context as Context, charts: [] };
  const run = new Macrostep(program, local, noEffects(), { driver: fastDriver, choose: () => 0 });
  const rule = program.protocol.definition.stamps[how.stamp]![how.way]!;
  // The addressee is a getter, so that `to` is called only if the stamp reads it.
  const asked = (scope: object): unknown =>
    rule(Object.defineProperty(scope, 'to', { get: to, enumerable: true, configurable: true }) as never);
  try {
    return Object(run.ask({ rule: asked }, how.event as NodeEvent, { frame }));
  } catch {
    return {};
  }
}

/** Runs each stamp of the draft's type in turn. */
export function stampings(
  program: Program,
  { self, context }: Local,
  event: NodeEvent,
  draft: Frame,
  way: Stamped['way'],
  to: NodeId | undefined,
): Stamping[] {
  let frame = draft;
  const runs = program.protocol.definition.stamps.flatMap((declared, stamp) => {
    if (declared.type !== draft.type || !declared[way]) return [];
    const read = { frame: {}, context: {}, event: {} as Fields, heard: {}, to: undefined as NodeId | undefined };
    const heard = event.frame ? { ...event, frame: watching(event.frame as Frame, read.heard) } : event;
    const seen = { event: watching(heard, read.event), context: watching(context, read.context) };
    const addressee = (): NodeId | undefined => {
      read.to = to;
      return to;
    };
    const how = { stamp, way, makes: [], came: {}, ...seen };
    const made = stampedBy(program, self, how, watching(frame, read.frame), addressee);
    if (read.event.frame) read.event.frame = read.heard;
    frame = { ...frame, ...made };
    return { stamp, read, frame, names: Object.keys(made) };
  });
  return runs.map(({ stamp, read, frame, names }, i) => {
    const makes = runs.slice(i).flatMap((run) => run.names);
    const inputs = Object.entries(read.frame);
    const came = Object.fromEntries(inputs.filter(([name]) => way === 'relayed' && makes.includes(name)));
    const again = { stamp, way, makes, came, event: read.event, context: read.context, to: read.to };
    const readsFrame = inputs.some(([name]) => name !== 'type' && !makes.includes(name));
    return { frame, names, again: readsFrame ? again : undefined };
  });
}
