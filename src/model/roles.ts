// Attackers meet a frame by its role, and read and write the fields of that role by name. Under other names they would
// lie about nothing, and the protocol would seem to withstand them.
import { unknownName } from '../support/suggest.js';
import type { Definition } from './definition.js';
import { fault } from './faults.js';
import { type FieldKind, type FrameDeclaration, roleOf } from './fields.js';

const REQUIRED: Readonly<Record<string, Readonly<Record<string, FieldKind>>>> = {
  request: { origin: 'node', dest: 'node', id: 'id' },
  reply: { origin: 'node', dest: 'node' },
};

/** A frame may do without these. But if it has a field of that kind, one must have this name. */
const NAMED_BY_KIND: Readonly<Record<string, Readonly<Record<string, FieldKind>>>> = {
  request: { destSeq: 'seq' },
  reply: { seq: 'seq', hops: 'hops' },
};

function fieldProblem(type: string, declaration: FrameDeclaration): string | undefined {
  const { fields } = declaration;
  const role = roleOf(declaration);
  for (const [name, kind] of Object.entries(REQUIRED[role] ?? {})) {
    const fits = kind === 'node' ? fields[name]?.kind === kind : name in fields;
    if (!fits) return `${type} has the role ${role}, so it needs the field \`${name}: field.${kind}\`.`;
  }
  for (const [name, kind] of Object.entries(NAMED_BY_KIND[role] ?? {})) {
    const other = Object.keys(fields).find((each) => fields[each]!.kind === kind && each !== 'originSeq');
    if (other && !fields[name])
      return `${type} has the role ${role}, so its field \`${other}\` must be called \`${name}\`.`;
  }
  return undefined;
}

function answerProblem(frames: Definition['frames'], type: string, declaration: FrameDeclaration): string | undefined {
  const { answer } = declaration;
  if (answer === undefined) return undefined;
  if (!Object.hasOwn(frames, answer))
    return `${type} is answered by an ${unknownName('frame', answer, Object.keys(frames))}`;
  if (roleOf(declaration) === 'request' && roleOf(frames[answer]!) !== 'reply')
    return `${answer} answers ${type}, so it needs \`role: 'reply'\`.`;
  return undefined;
}

/** `isScripted` is false for an attacker that forges by the kinds of fields alone. */
export function checkRoles({ id, frames }: Definition, isScripted: boolean): void {
  for (const [type, declaration] of Object.entries(frames)) {
    const problem = (isScripted && fieldProblem(type, declaration)) || answerProblem(frames, type, declaration);
    if (problem) throw fault(id, `${problem} Attackers rely on that.`);
  }
}
