import { checkClaims } from './claims.js';
import type { Declarations, ParameterTable } from './declarations.js';
import type { Definition, ProtocolTraits } from './definition.js';
import { fault, rejectUnknown, rejectUnknownKeys } from './faults.js';
import { CERTIFICATE, type Field, type FieldKind, type FrameDeclarations, field } from './fields.js';
import { withRoles } from './honest-roles.js';

export type AnyExtension = Declarations<ParameterTable, object, object> &
  Pick<ProtocolTraits<never, FrameDeclarations>, 'frames' | 'roles' | 'claims'>;

const DECLARATIONS = ['id', 'summary', 'source', 'claim', 'rules', 'assumptions', 'parameters', 'context', 'events'];
const TRAITS = {
  protocol: [
    'frames',
    'overhears',
    'blacklists',
    'knowsNeighbours',
    'authenticatesSenders',
    'thresholds',
    'timerUnitMs',
    'properties',
    'concedes',
    'claims',
    'roles',
  ],
  attacker: ['nodes', 'overhears', 'follows', 'tunnel', 'narrowings', 'drafts'],
};

const ROLES = ['request', 'reply', 'error', 'data', 'other'];
const LISTED: readonly FieldKind[] = [
  'seq',
  'hops',
  'id',
  'number',
  'flag',
  'node',
  'path',
  'secret',
  'signature',
  'hash',
  'packet',
];
const RESERVED = ['start', 'send', 'move', 'newRound', 'linkFailure', 'overheard', 'ignored', 'tunnelled'];

function checkFields(id: string, type: string, fields: FrameDeclarations[string]['fields']): void {
  if ('type' in fields) throw fault(id, `${type} has a field named "type", which is the name of the frame itself.`);
  for (const [name, { kind, item, expected } = {} as Field] of Object.entries(fields)) {
    if (kind === 'list' && !LISTED.includes(item?.kind as FieldKind))
      throw fault(id, `the list "${name}" of ${type} must hold one of: ${LISTED.join(', ')}.`);
    if (kind === 'proof' && typeof expected !== 'function')
      throw fault(id, `the proof "${name}" of ${type} needs a function that gives its value.`);
  }
  const odd = Object.keys(fields).find((name) => !fields[name]?.kind);
  if (odd === undefined) return;
  const kinds = Object.entries(field).map(([kind, made]) => (typeof made === 'function' ? `${kind}(...)` : kind));
  throw fault(id, `the field "${odd}" of ${type} has no kind. Write \`field.\` and one of: ${kinds.join(', ')}.`);
}

/** A meaning that names nothing would disarm the attackers that rely on it. */
function checkMeaning(id: string, frames: FrameDeclarations, type: string): void {
  const { means = {}, fields } = frames[type]!;
  const expectField = (name: string | undefined, ...kinds: FieldKind[]): void => {
    if (name !== undefined && kinds.includes(fields[name]?.kind as FieldKind)) return;
    throw fault(id, `the meaning of ${type} names "${name}", which is none of its ${kinds.join(' or ')} fields.`);
  };
  rejectUnknownKeys(id, means, ['accuses', 'summons', 'testFor', 'route', 'breaks']);
  if (means.route !== undefined) expectField(means.route, 'path');
  for (const end of means.breaks ?? []) expectField(end, 'node');
  if (means.accuses !== undefined) expectField(means.accuses, 'node', 'nodes');
  if (means.testFor !== undefined) expectField(means.testFor, 'node');
  if (!means.summons) return;
  const { suspect, jury, test, notice } = means.summons;
  rejectUnknownKeys(id, means.summons, ['suspect', 'jury', 'test', 'notice']);
  expectField(suspect, 'node');
  if (jury !== undefined) expectField(jury, 'nodes');
  for (const named of [test, notice]) rejectUnknown(id, 'frame', named, Object.keys(frames));
}

export function extendDefinition(base: Definition, extension: AnyExtension): Definition {
  // Under the same id a model goes on with itself, and keeps what it said of itself.
  const own: Partial<Definition> = extension.id === base.id ? base : { base: base.id || undefined };
  const {
    id,
    summary = own.summary ?? '',
    source = own.source,
    claim = own.claim,
    claims = own.claims,
    rules = own.rules,
    assumptions = [],
    parameters,
    context,
    events = {},
    ...rest
  } = extension;
  if (typeof id !== 'string' || id === '') throw fault(base.id || base.kind, 'a model needs an id.');
  rejectUnknownKeys(id, extension, [...DECLARATIONS, ...TRAITS[base.kind]]);
  checkClaims(id, claims);
  const taken = Object.keys(context ?? {}).find((name) => Object.hasOwn(base.context, name));
  if (taken !== undefined) throw fault(id, `${base.id} already has a context field "${taken}". Choose another name.`);

  const roles = withRoles(id, base, rest.roles);
  const frames = { ...base.frames };
  for (const [type, added] of Object.entries(rest.frames ?? {})) {
    rejectUnknownKeys(id, added, ['role', 'answer', 'means', 'certifiedBy', 'fields']);
    if (added.role !== undefined) rejectUnknown(id, 'role', added.role, ROLES);
    if (RESERVED.includes(type))
      throw fault(id, `"${type}" is an event of the network, so no frame can have that name.`);
    checkFields(id, type, added.fields ?? {});
    if (added.certifiedBy !== undefined) rejectUnknown(id, 'role', added.certifiedBy, Object.keys(roles));
    const certified = added.certifiedBy !== undefined && { [CERTIFICATE]: field.signature() };
    frames[type] = { ...frames[type], ...added, fields: { ...frames[type]?.fields, ...added.fields, ...certified } };
  }
  for (const type of Object.keys(rest.frames ?? {})) checkMeaning(id, frames, type);
  return {
    ...base,
    ...rest,
    ...{ id, base: own.base, summary, source, claim, claims, rules, frames, roles },
    assumptions: [...base.assumptions, ...assumptions],
    parameters: { ...base.parameters, ...parameters },
    context: { ...base.context, ...context },
    events: [...base.events, ...Object.keys(events)],
  };
}
