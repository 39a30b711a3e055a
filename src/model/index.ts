// The author's API: all that a protocol, an attacker or a property imports.
export type { Accused } from './accusations.js';
export { type Attacker, defineAttacker, type Reply, type Request, requestKey } from './attacker.js';
export type { Chart } from './chart.js';
export type { Claim } from './claims.js';
export {
  type Field,
  type FieldKind,
  type Frame,
  type FrameDeclaration,
  type FrameRole,
  field,
  type Keys,
  roleOf,
} from './fields.js';
export { type Model, payload } from './model.js';
export { type NodeId, unusedAddress } from './node-id.js';
export { numbersIn, type Parameter, param } from './parameters.js';
export { defineProperty, type Layout, type Property, type RouteView, UNCOUNTED, type World } from './property.js';
export { defineProtocol, fromMachine, type Protocol } from './protocol.js';
export {
  type FieldOptions,
  type Made,
  type Note,
  OWN_SIGNATURE,
  ownProof,
  type Rehearsed,
  type Repertoire,
} from './repertoire.js';
export type { ActionScope, Carries, Flow, FrameOf, GuardScope, Heard, Knowledge } from './scope.js';
export { isNewer, MAX_SEQ, nextSeq } from './sequence.js';
export {
  entriesOf,
  including,
  mapTable,
  type NodeSet,
  type NodeTable,
  nodesOf,
  put,
  same,
  setOf,
  type ValueSet,
  valueSet,
  without,
} from './tables.js';
export {
  cut,
  digest,
  type Hash,
  hash,
  isSecretOf,
  type Mac,
  type Packet,
  packetKey,
  type Secret,
  type Signature,
  tokensIn,
  verifies,
} from './tokens.js';
