import type { Extended, Extension, Nothing, ParameterTable } from './declarations.js';
import { blank } from './definition.js';
import type { Frame } from './fields.js';
import { Model } from './model.js';
import type { NodeId } from './node-id.js';
import { param } from './parameters.js';
import type { Heard } from './scope.js';

/** The fields that a frame has in every scheme, if its role is `request`. */
export interface Request extends Frame {
  readonly origin: NodeId;
  readonly dest: NodeId;
  readonly id: number;
  readonly destSeq: number;
}

/** The same for the role `reply`. */
export interface Reply extends Frame {
  readonly origin: NodeId;
  readonly dest: NodeId;
  readonly seq: number;
  readonly hops: number;
}

/** An attacker meets frames by their role, and so meets every scheme. */
export interface AttackerEvents {
  readonly start: Nothing;
  readonly request: Heard<Request>;
  readonly reply: Heard<Reply>;
  readonly error: Heard<Frame>;
  readonly data: Heard<Frame>;
  readonly other: Heard<Frame>;
  readonly overheard: Heard<Frame> & { readonly to: NodeId };
  readonly linkFailure: Heard<Frame> & { readonly to: NodeId };
  /** A frame from the partner. */
  readonly tunnelled: Heard<Frame>;
  /** It has sent a frame of those that `forges` offers. */
  readonly forged: Nothing;
  readonly newRound: Nothing;
}

export interface BlankAttacker {
  readonly kind: 'attacker';
  readonly params: Nothing;
  readonly context: Nothing;
  readonly frames: Nothing;
  readonly events: AttackerEvents;
  readonly guards: Nothing;
  readonly actions: Nothing;
}

/** Any attacker, whatever its types. */
export interface Attacker {
  readonly kind: 'attacker';
  readonly id: string;
}

const EVENTS = [
  'start',
  'request',
  'reply',
  'error',
  'data',
  'other',
  'overheard',
  'linkFailure',
  'tunnelled',
  'forged',
  'newRound',
];

/** Every attacker has these. The loader and the simulator act on them, so no script needs to. */
const PARAMETERS = {
  improvise: param.flag(
    false,
    "it may fill the fields that its script leaves, and send one of the defence's own frames, as `general` would",
  ),
  startTime: param.integer(0, 'in a simulation, the second until which it is an honest node'),
  stopTime: param.limit('none', 'in a simulation, the second from which it is honest again'),
};

/** Starts an attacker. */
export function defineAttacker<
  P extends ParameterTable = Nothing,
  C extends object = Nothing,
  E extends object = Nothing,
>(declarations: Extension<BlankAttacker, P, C, E, Nothing>): Model<Extended<BlankAttacker, P, C, E, Nothing>> {
  return new Model<BlankAttacker>({ ...blank('attacker', EVENTS), parameters: PARAMETERS }).extend<P, C, E>(
    declarations,
  );
}

/** Equal for all copies of one request. */
export function requestKey({ type, origin, id }: Pick<Request, 'type' | 'origin' | 'id'>): string {
  return `${type}:${origin}#${id}`;
}
