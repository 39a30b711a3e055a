import { type ChartDefinition, type Context, type Definition, viewsOf } from './definition.js';
import { extendDefinition } from './extend.js';
import { fault, rejectUnknown, rejectUnknownKeys } from './faults.js';
import { type Field, type Frame, field, type Meaning } from './fields.js';
import type { NodeId } from './node-id.js';
import type { ParameterValues } from './parameters.js';
import type { RouteView } from './property.js';
import { withChart } from './real-machine.js';
import { including, type ValueSet, valueSet } from './tables.js';

/** A flood to all nodes; a flood that ends at `dest`; the relays in `path`; or the next hops of the view `routes`. */
export type Way = 'everyone' | 'flood' | 'path' | 'route';

export interface MessageDeclaration<W extends Way = Way, F = Readonly<Record<string, Field>>> {
  readonly travels: W;
  readonly fields?: F;
  readonly means?: Meaning;
  /** As for a frame. */
  readonly certifiedBy?: string;
}

/** The fields that a message has beside its own. */
export type Addresses<W extends Way> = W extends 'everyone'
  ? { readonly origin: NodeId }
  : { readonly origin: NodeId; readonly dest: NodeId; readonly path: readonly NodeId[] };

type Message = Frame & Addresses<'path'>;

interface Tools {
  readonly self: NodeId;
  readonly context: Context;
  readonly params: ParameterValues;
  readonly event: { readonly from: NodeId; readonly frame: Message };
  readonly set: (change: Context) => void;
  readonly raise: (event: object) => void;
  readonly broadcast: (frame: Frame) => void;
  readonly unicast: (to: NodeId, frame: Frame) => void;
  readonly relay: (frame: Frame, to?: NodeId) => void;
}

const WAYS: readonly Way[] = ['everyone', 'flood', 'path', 'route'];
/** In a long simulation, a node starts afresh once it remembers this many floods of one type. */
const MAX_REMEMBERED = 200;

export const postedEvent = (type: string): string => `${type}Posted`;

function chartOf(definition: Definition, type: string, way: Way): ChartDefinition['config'] {
  const isFlood = way === 'everyone' || way === 'flood';
  const memory = `${type}Seen`;

  function nextHop({ self, context, params }: Tools, { dest, path }: Message): NodeId | undefined {
    if (way === 'path') return path[path.indexOf(self) + 1] ?? dest;
    const routes = viewsOf({ definition, params }).routes!({ self, context, params } as never) as RouteView[];
    return routes.find((route) => route.valid && route.dest === dest)?.next;
  }

  function send(tools: Tools): void {
    const { self, event, broadcast, unicast } = tools;
    const path = way === 'everyone' ? undefined : (way === 'path' && event.frame.path) || [];
    const frame = { ...event.frame, origin: self, path } as Message;
    const to = !isFlood && nextHop(tools, frame);
    if (isFlood) broadcast(frame);
    else if (to) unicast(to, frame);
  }

  /** Copies of a flood differ only in their path. */
  function isFirstCopy({ context, event, set }: Tools): boolean {
    const seen = context[memory] as ValueSet<unknown>;
    const more = including(seen, [{ ...event.frame, path: undefined }]);
    if (more !== seen)
      set({ [memory]: more.inAnyOrder.length > MAX_REMEMBERED ? valueSet(more.inAnyOrder.slice(-1)) : more });
    return more !== seen;
  }

  function passOn(tools: Tools): void {
    const { self, event, raise, relay } = tools;
    const { from, frame } = event;
    if (frame.origin === self || (isFlood && !isFirstCopy(tools))) return;
    if (way === 'everyone' || frame.dest === self) raise({ type: `${type}Arrived`, from, frame });
    if (way === 'everyone') relay(frame);
    if (way === 'everyone' || frame.dest === self) return;
    // A node that stands on the path twice would send it round for ever.
    const visits = frame.path.filter((node) => node === self).length;
    if (visits !== (way === 'path' ? 1 : 0)) return;
    const to = isFlood ? undefined : nextHop(tools, frame);
    if (isFlood || to) relay(way === 'path' ? frame : { ...frame, path: [...frame.path, self] }, to);
  }

  const forget = ({ set }: Tools): void => set({ [memory]: valueSet() });
  return {
    on: {
      [postedEvent(type)]: { actions: send },
      [type]: { actions: passOn },
      ...(isFlood && { newRound: { actions: forget } }),
    },
  };
}

export function withMessage(base: Definition, type: string, declaration: MessageDeclaration): Definition {
  const { id } = base;
  rejectUnknownKeys(id, declaration, ['travels', 'fields', 'means', 'certifiedBy']);
  const { travels, fields, ...rest } = declaration;
  if (base.kind !== 'protocol') throw fault(id, 'only a protocol declares messages.');
  rejectUnknown(id, 'way to travel', travels, WAYS);
  if (travels === 'route' && !base.views.routes)
    throw fault(id, `${type} travels by the view "routes", so declare that first.`);
  const path = { ...field.path, isPerHop: travels !== 'path' };
  const addresses = travels === 'everyone' ? { origin: field.node } : { origin: field.node, dest: field.node, path };
  const extended = extendDefinition(base, {
    id,
    frames: { [type]: { ...rest, fields: { ...(addresses as Record<string, Field>), ...fields } } },
    events: { [postedEvent(type)]: {}, [`${type}Arrived`]: {} },
    context: travels === 'everyone' || travels === 'flood' ? { [`${type}Seen`]: valueSet() } : {},
  });
  const chart = { name: `${type}Carrier`, owner: id, config: chartOf(extended, type, travels), delays: {} };
  return { ...extended, charts: withChart(extended.charts, chart) };
}
