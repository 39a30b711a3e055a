import type { NodeId } from './node-id.js';
import type { ParameterValues } from './parameters.js';
import type { NodeSet, NodeTable } from './tables.js';
import {
  type Hash,
  type Mac,
  makeMac,
  makeSignature,
  type Packet,
  packetKey,
  packetsIn,
  type Secret,
  type Signature,
} from './tokens.js';

export type FieldKind =
  | 'seq'
  | 'hops'
  | 'id'
  | 'number'
  | 'flag'
  | 'node'
  | 'nodes'
  | 'path'
  | 'seqTable'
  | 'secret'
  | 'signature'
  | 'hash'
  | 'packet'
  | 'list'
  | 'proof';

/** For saying what a proof is when all is well, whoever could make its parts. */
export interface Keys {
  readonly signature: (signer: NodeId, message: unknown) => Signature;
  readonly mac: (one: NodeId, other: NodeId, message: unknown) => Mac;
}

export const ALL_KEYS: Keys = { signature: makeSignature, mac: makeMac };

/** A frame of any protocol, as an attacker sees it. */
export interface Frame {
  readonly type: string;
  readonly [field: string]: unknown;
}

/** One field of a frame. Attackers forge by kind, so a new field needs no attacker code. */
export interface Field<V = unknown> {
  readonly kind: FieldKind;
  readonly optional?: boolean;
  /** The parameters under which the frame has this field at all. */
  readonly when?: (params: ParameterValues) => boolean;
  /** A signature covers every field of its frame but itself and these. */
  readonly except?: readonly string[];
  /** How often a chain's seed has been hashed in a frame that passes the protocol's check. */
  readonly times?: (frame: Frame) => number;
  /** For a list: what each entry is. */
  readonly item?: Field;
  /** For a proof: its value in a frame that passes the protocol's check. */
  readonly expected?: (frame: never, keys: Keys) => unknown;
  /** What a forger writes when it has no reason to write anything else. */
  readonly usual?: V;
  /** The only values that attackers write, the usual one first. `null` leaves the field out. Verdicts say so. */
  readonly tried?: readonly (V | null)[];
  /** It changes on the way, as a time to live does, so no signature covers it. */
  readonly isPerHop?: boolean;
}

/** The kinds of field in a frame. */
export const field = {
  /** A sequence number. 0 means unknown. */
  seq: { kind: 'seq' } as Field<number>,
  hops: { kind: 'hops' } as Field<number>,
  /** A request id or the like: only ever compared for equality. */
  id: { kind: 'id' } as Field<number>,
  number: (usual: number): Field<number> => ({ kind: 'number', usual }),
  flag: { kind: 'flag' } as Field<boolean>,
  node: { kind: 'node' } as Field<NodeId>,
  nodes: { kind: 'nodes' } as Field<NodeSet>,
  path: { kind: 'path' } as Field<readonly NodeId[]>,
  /** A sequence number for each of some nodes. */
  seqTable: { kind: 'seqTable' } as Field<NodeTable<number>>,
  secret: { kind: 'secret' } as Field<Secret>,
  signature: (options: { except?: readonly string[] } = {}): Field<Signature> => ({ kind: 'signature', ...options }),
  hash: (times: (frame: Frame) => number): Field<Hash> => ({ kind: 'hash', times }),
  packet: { kind: 'packet' } as Field<Packet>,
  /** Any number of single values, or of paths, of one kind. */
  list: <V extends number | boolean | NodeId | readonly NodeId[] | Secret | Signature | Hash | Packet>(
    item: Field<V>,
  ): Field<readonly V[]> => ({ kind: 'list', item, except: item.except }),
  /**
   * Signatures, codes and digests, nested or in a list, that follow from the frame's other fields. `isProved` compares
   * the field with `expected`, and an attacker builds as much of that as it can.
   */
  proof: <V extends object, F = Frame>(expected: (frame: F, keys: Keys) => V): Field<V> => ({
    kind: 'proof',
    expected,
  }),
  /** May be left out. With `when`, attackers know of it only under the parameters that use it. */
  optional: <V>(inner: Field<V>, when?: Field['when']): Field<V> & { readonly optional: true } => ({
    ...inner,
    optional: true,
    when,
  }),
};

/** What a frame looks like to an attacker. */
export type FrameRole = 'request' | 'reply' | 'error' | 'data' | 'other';

/** What a frame means to a defence, so that attackers can abuse it without knowing the scheme by name. */
export interface Meaning {
  /** Its receivers blacklist the node, or the nodes, in this field. */
  readonly accuses?: string;
  /**
   * Its sender asks the nodes in the field `jury` (all that hear it, if that is left out) to try the node in the field
   * `suspect`. A juror sends a frame of the type `test` to the suspect, and one of the type `notice` to the sender.
   * Both copy the summons' fields of the same name.
   */
  readonly summons?: {
    readonly suspect: string;
    readonly jury?: string;
    readonly test: string;
    readonly notice: string;
  };
  /** It is a test packet, which clears its receiver if that passes it to the node in this field. */
  readonly testFor?: string;
  /** This field lists the relays between `origin` and `dest`, from the origin's side. In a request it grows at each relay. */
  readonly route?: string;
  /** It reports that the link between the nodes in these two fields is broken. */
  readonly breaks?: readonly [string, string];
}

export interface FrameDeclaration {
  /** Default: `data` if it carries a packet, else `other`. */
  readonly role?: FrameRole;
  /** For a request: the type of the frame that answers it. */
  readonly answer?: string;
  readonly means?: Meaning;
  /** An honest role. The frame's creator signs it, and it is `ignored` unless that node plays the role. */
  readonly certifiedBy?: string;
  readonly fields: Readonly<Record<string, Field>>;
}

/** The field that holds that signature. */
export const CERTIFICATE = 'certificate';

export type FrameDeclarations = Readonly<Record<string, FrameDeclaration>>;

/** The role of a type of frame. With a frame, a packet counts wherever in it that is put. */
export function roleOf({ role, fields }: FrameDeclaration, frame?: Frame): FrameRole {
  if (role) return role;
  return Object.values(fields).some(({ kind }) => kind === 'packet') || packetsIn(frame).length > 0 ? 'data' : 'other';
}

/** A frame whose fields are settled only as they are read has a method under this key, which gives a signed part unread. */
export const SIGNED_PART = Symbol('signedPart');

export function covers({ fields }: FrameDeclaration, signature: string, name: string): boolean {
  return name !== signature && !fields[signature]?.except?.includes(name) && !fields[name]?.isPerHop;
}

/** What the signature in field `name` covers. A packet counts by its key, so the signature does not give it away. */
export function signedPart(declaration: FrameDeclaration, frame: Frame, name: string): Frame {
  const { fields } = declaration;
  const unread = (frame as { [SIGNED_PART]?: (name: string) => Frame })[SIGNED_PART];
  if (unread) return unread(name);
  const part: Record<string, unknown> = {};
  for (const key of Object.keys(frame)) {
    if (!covers(declaration, name, key)) continue;
    part[key] = frame[key] && fields[key]?.kind === 'packet' ? packetKey(frame[key] as Packet) : frame[key];
  }
  return part as Frame;
}

/** What a proof may follow from: no signature, since that may cover it, and of the proofs only those before it. */
export function inputsOfProof({ fields }: FrameDeclaration, proof: string): string[] {
  const names = Object.keys(fields);
  const isInput = (name: string, i: number): boolean =>
    !isSigned(fields[name]!) && (fields[name]!.kind !== 'proof' || i < names.indexOf(proof));
  return [...names.filter(isInput), 'type'];
}

/** Whether it holds a signature over its frame, or a list of them. */
export const isSigned = ({ kind, item }: Field): boolean => (item?.kind ?? kind) === 'signature';

/** The frames without the fields that these parameters leave unused. */
export function framesUnder(frames: FrameDeclarations, params: ParameterValues): FrameDeclarations {
  const used = ({ fields }: FrameDeclaration): FrameDeclaration['fields'] =>
    Object.fromEntries(Object.entries(fields).filter(([, { when }]) => when?.(params) ?? true));
  return Object.fromEntries(Object.entries(frames).map(([type, frame]) => [type, { ...frame, fields: used(frame) }]));
}
