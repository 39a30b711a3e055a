// What a user's functions can reach by name. Only the inspector can look into a closure.
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { inPackage, load } from './package.js';

type Session = import('node:inspector').Session;
type Callable = (...args: never[]) => unknown;

/** A function that the user wrote, with the present value of each outer variable that its text names. */
export interface Closure {
  readonly callable: Callable;
  readonly text: string;
  readonly variables: ReadonlyMap<string, unknown>;
}

interface Scope {
  readonly description: string;
  readonly object: Record<string, unknown>;
}

const HATCH = 'holecheck.inspected';
const authors = new Map<string, 'user' | 'holecheck' | 'library'>();
/** Functions of libraries that are known to hold none of a user's. */
const barren = new WeakSet<Callable>();

export const wordsOf = (text: string): Set<string> => new Set(text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu));

/** A compiler may turn an imported name into a member of its whole module. */
const isModule = (value: { [Symbol.toStringTag]?: string } | null): boolean =>
  typeof value === 'object' && value !== null && (value[Symbol.toStringTag] === 'Module' || '__esModule' in value);

const membersOf = (module: string, text: string): string[] =>
  text
    .split(`${module}.`)
    .slice(1)
    .flatMap((rest) => /^[\w$]+/.exec(rest) ?? []);

/** Within one thread the inspector answers at once. */
function ask<R>(session: Session, method: string, params: object = {}): R {
  let answer: unknown;
  session.post(method, params, (error, result) => {
    answer = error ?? result;
  });
  if (answer instanceof Error) throw answer;
  return answer as R;
}

function authorOf(session: Session, scriptId: string): string | undefined {
  if (!authors.has(scriptId)) {
    const ours = inPackage('dist');
    session.on('Debugger.scriptParsed', ({ params: { url, scriptId: id } }) => {
      const path = url.startsWith('file:') ? fileURLToPath(url) : url;
      authors.set(id, path.startsWith(ours) ? 'holecheck' : /^node:|node_modules/.test(path) ? 'library' : 'user');
    });
    ask(session, 'Debugger.enable');
    ask(session, 'Debugger.disable');
    session.removeAllListeners();
  }
  return authors.get(scriptId);
}

function inspected(session: Session, inspect: Callable): { author?: string; scopes: readonly Scope[] } {
  type Remote = { objectId: string; value: { scriptId: string } };
  const hatch = { inspect, scopes: [] };
  const open = `globalThis[Symbol.for('${HATCH}')]`;
  Reflect.set(globalThis, Symbol.for(HATCH), hatch);
  const { result } = ask<{ result: Remote }>(session, 'Runtime.evaluate', { expression: `${open}.inspect` });
  const { internalProperties = [] } = ask<{ internalProperties?: { name: string; value: Remote }[] }>(
    session,
    'Runtime.getProperties',
    { objectId: result.objectId, ownProperties: true },
  );
  const [place, scopes] = ['[[FunctionLocation]]', '[[Scopes]]'].map(
    (wanted) => internalProperties.find(({ name }) => name === wanted)?.value,
  );
  const functionDeclaration = `function () { ${open}.scopes = Array.from(this); }`;
  if (scopes) ask(session, 'Runtime.callFunctionOn', { objectId: scopes.objectId, functionDeclaration });
  Reflect.deleteProperty(globalThis, Symbol.for(HATCH));
  return { author: place && authorOf(session, place.value.scriptId), scopes: hatch.scopes };
}

/** The parts of a value, without running any of its code. */
function partsOf(value: object): unknown[] {
  if (value === globalThis || value === process) return [];
  if (value instanceof Map || value instanceof Set) return [...value];
  const own = Object.values(Object.getOwnPropertyDescriptors(value)).map((each) => each.value ?? each.get);
  const methods = Object.getPrototypeOf(value);
  return methods === Object.prototype || methods === Array.prototype ? own : [...own, methods];
}

/** The user's functions in a value, and those that they call. */
export function closuresIn(root: unknown): Closure[] {
  const { Session } = load('node:inspector') as typeof import('node:inspector');
  const session = new Session();
  const [closures, seen] = [[] as Closure[], new Set<unknown>()];

  function open(callable: Callable): void {
    const { author, scopes } = inspected(session, callable);
    const [text, before] = [Function.prototype.toString.call(callable), closures.length];
    // A function of ours may wrap one of the user's.
    const visible = scopes.filter(({ description }) => author === 'user' || /^(Closure|Block)/.test(description));
    const variables = new Map<string, unknown>();
    for (const name of author === 'user' || author === 'holecheck' ? wordsOf(text) : []) {
      const found = visible.map(({ object }) => Object.getOwnPropertyDescriptor(object, name)).find(Boolean);
      if (found && !isModule(found.value)) variables.set(name, found.value);
      else if (found) for (const member of membersOf(name, text)) variables.set(member, found.value[member]);
    }
    if (author === 'user') closures.push({ callable, text, variables });
    const held = [...variables.values(), ...Object.values(callable)];
    for (const value of held) visit(value);
    if (closures.length === before && !held.some((value) => Object(value) === value)) barren.add(callable);
  }

  function visit(value: unknown): void {
    if (Object(value) !== value || seen.has(value) || barren.has(value as Callable)) return;
    seen.add(value);
    if (typeof value === 'function') open(value as Callable);
    else for (const part of partsOf(value as object)) visit(part);
  }

  session.connect();
  try {
    visit(root);
  } finally {
    session.disconnect();
  }
  return closures;
}
