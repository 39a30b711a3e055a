// Why a violation happens: the defence's rule at fault, and what in the lie matters. Both are found by varying the lie.
import type { Counterexample } from '../counterexample/format.js';
import type { Outgoing } from '../machine/reaction.js';
import { nearestTo } from '../model/derivation.js';
import { roleOf } from '../model/fields.js';
import { ModelError } from '../model/model-error.js';
import { nodeId } from '../model/node-id.js';
import type { Property } from '../model/property.js';
import { MAX_SEQ } from '../model/sequence.js';
import { same } from '../model/tables.js';
import { tokensIn } from '../model/tokens.js';
import { BROADCAST } from '../network/delivery.js';
import { NodeStates } from '../network/node-states.js';
import type { Scenario } from '../network/scenario.js';
import { listed } from '../report/words.js';
import type { Path } from '../search/fixed-network.js';
import type { Finding } from '../verdict/audit-report.js';
import { type Moment, type Parent, type Ran, type Rerun, TamperedNetwork } from './rerun.js';

export type Why = Pick<Finding, 'rule' | 'why'>;

/** What varying one field has shown. */
interface Varied {
  readonly text?: string;
  /** The runs in which the attack then failed. */
  readonly failures: readonly Rerun[];
  /** The field should prove who made the frame, and the attacker can do without a true one. */
  readonly isUnchecked?: boolean;
  /** No other value works. */
  readonly isFixed?: boolean;
}

const NUMBERS = { seq: MAX_SEQ, hops: 255, number: MAX_SEQ };
const isGuard = ({ answer }: Ran): boolean => answer !== undefined;
/** `listens` is asked about every frame, and may have nothing to say about this one. */
const isSpecific = ({ name }: Ran): boolean => name !== 'listens';
/** A gate that asks only who has sent a frame, as a blacklist does, checks nothing that it says. */
const looks = ({ name, reads = [], isAtGate }: Ran): boolean =>
  reads.includes('frame') || (reads.includes('sender') && !isAtGate && name !== 'listens');
const namesOf = (rules: readonly Ran[]): string[] => [...new Set(rules.map(({ name }) => name))];
const code = (name: string): string => `\`${name}\``;

/** A guard that has said no, unless it only chose among actions. Then the last of those. */
function blamed(rules: readonly Ran[]): Ran | undefined {
  const refusal = rules.find(({ answer }) => answer === false);
  const action = rules.findLast(({ isAction }) => isAction);
  const hook = rules.find(({ answer, isHook }) => answer === false && isHook);
  return hook ?? action ?? refusal;
}

/** The last value that works on the way from one that does to `limit`. It doubles its stride, and then halves it. */
function edge(from: number, limit: number, works: (value: number) => boolean): number {
  const step = Math.sign(limit - from);
  const within = (value: number): number => (step > 0 ? Math.min(value, limit) : Math.max(value, limit));
  let [good, stride] = [from, 1];
  for (; good !== limit && works(within(good + step * stride)); stride *= 2) good = within(good + step * stride);
  for (stride >>>= 1; good !== limit && stride >= 1; stride >>>= 1)
    if (works(within(good + step * stride))) good = within(good + step * stride);
  return good;
}

class Inquiry {
  readonly #network: TamperedNetwork;
  readonly moments: readonly Moment[];

  constructor(
    private readonly scenario: Scenario,
    private readonly property: Property,
    private readonly names: readonly string[],
    private readonly run: Path,
    private readonly parent?: Parent,
  ) {
    this.#network = new TamperedNetwork(new NodeStates(scenario, 'trusting'), names.length, run.links);
    this.moments = this.#network.rerun(property, run).moments;
  }

  rulesAt(at: number): Ran[] {
    return this.#network.rulesIn(this.moments[at]!, this.parent);
  }

  /** A model may well break on a frame that no attacker of this search can send. */
  #with(at: number, name: string, value: unknown): Rerun {
    const lie = this.moments[at]!.sent!.outgoing.value;
    const instead: Outgoing = { ...lie, frame: { ...lie.frame, [name]: value } };
    try {
      return this.#network.rerun(this.property, this.run, { at, instead });
    } catch (error) {
      if (error instanceof ModelError) return { moments: [], isViolated: false };
      throw error;
    }
  }

  #number(at: number, name: string, noun: string, value: number, most: number): Varied {
    const failures: Rerun[] = [];
    const works = (other: number): boolean => {
      const rerun = this.#with(at, name, other);
      if (!rerun.isViolated) failures.push(rerun);
      return rerun.isViolated;
    };
    const [high, low] = [edge(value, most, works), edge(value, 0, works)];
    if (failures.length === 0) return { failures };
    if (low === high) return { failures, isFixed: true, text: `${noun} ${low}` };
    return { failures, text: `any ${noun} from ${low} ${high === most ? 'up' : `to ${high}`}` };
  }

  /** Puts in what the attacker could make with no help. */
  #token(at: number, name: string, value: unknown): Varied {
    const own = nearestTo(value, nodeId(this.moments[at]!.sent!.sender), []);
    if (same(own, value))
      return { failures: [], isUnchecked: true, text: `a ${code(name)} of the attacker's own making` };
    const rerun = this.#with(at, name, own);
    if (rerun.isViolated) return { failures: [], isUnchecked: true, text: `a false ${code(name)}` };
    return { failures: [rerun], isFixed: true, text: `the ${code(name)} that it has overheard` };
  }

  vary(at: number): Varied[] {
    const { frame } = this.moments[at]!.sent!.outgoing.value;
    const { fields } = this.scenario.protocol.definition.frames[frame.type]!;
    const nouns: Readonly<Record<string, string>> = { seq: 'sequence number', hops: 'hop count' };
    return Object.entries(fields).flatMap(([name, { kind }]): Varied[] => {
      const value = frame[name];
      if (typeof value === 'number' && kind in NUMBERS)
        return [this.#number(at, name, nouns[name] ?? code(name), value, NUMBERS[kind as keyof typeof NUMBERS])];
      if (typeof value === 'boolean') {
        const rerun = this.#with(at, name, !value);
        return rerun.isViolated ? [] : [{ failures: [rerun], isFixed: true, text: `${code(name)} set to ${value}` }];
      }
      return kind !== 'packet' && tokensIn(value).length > 0 ? [this.#token(at, name, value)] : [];
    });
  }

  /** The defence's rule at which a run with another lie parts from this one, unless it does so at a rule of the base. */
  parting(at: number, other: Rerun): string | undefined {
    const outline = ({ log }: Moment): unknown =>
      log.reactions.map(({ node, effects }) => [node, effects?.sends.map(({ frame, to }) => [frame.type, to])]);
    for (let i = at; i < Math.min(this.moments.length, other.moments.length); i++) {
      const [ours, theirs] = [this.rulesAt(i), this.#network.rulesIn(other.moments[i]!, this.parent)];
      const first = ours.findIndex((rule, k) => rule.name !== theirs[k]?.name || rule.answer !== theirs[k].answer);
      if (first >= 0) return ours[first]!.name === theirs[first]?.name ? ours[first]!.name : undefined;
      if (same(outline(this.moments[i]!), outline(other.moments[i]!))) continue;
      // As when a timer ends, and the defence picks one of the replies that it has held.
      return this.moments[i]!.sent ? undefined : ours[0]?.name;
    }
    return undefined;
  }

  /** The rules that have looked at a lie. Those of a frame of the defence's own all have. */
  met(at: number): Ran[] {
    const { frame } = this.moments[at]!.sent!.outgoing.value;
    const { definition } = this.scenario.protocol;
    const isOwn = roleOf(definition.frames[frame.type]!) === 'other';
    return this.rulesAt(at).filter((rule) => (isGuard(rule) ? looks(rule) || this.parent !== undefined : isOwn));
  }

  /** Whether each node that has heard a lie has turned it away, or not trusted it. */
  isRefused(at: number): boolean {
    const refusals = this.rulesAt(at).filter(({ isHook, answer }) => isHook && answer === false);
    return refusals.length > 0 && this.moments[at]!.log.heard.every((to) => refusals.some(({ node }) => node === to));
  }

  ofLie(at: number): Why {
    const [met, varied] = [this.met(at), this.vary(at)];
    const failures = varied.flatMap((each) => each.failures);
    const partings = [...new Set(failures.flatMap((other) => this.parting(at, other) ?? []))];
    const passed = met.filter(({ answer }) => answer);
    // A check at the gate that no change of the lie could trip has not checked much.
    const blind =
      varied.some(({ isUnchecked }) => isUnchecked) &&
      passed.find(({ name, isAtGate }) => isAtGate && !partings.includes(name));
    const rule = (blind ? blind.name : partings[0]) ?? (passed.find(isSpecific) ?? passed[0] ?? met[0])?.name ?? null;
    const { frame } = this.moments[at]!.sent!.outgoing.value;
    const isCopy = this.moments.slice(0, at).some(({ sent }) => same(sent?.outgoing.value.frame, frame));
    const lie = `the ${isCopy ? 'copied' : 'forged'} ${frame.type.toUpperCase()}`;
    // That a copy must be left as it is says nothing.
    const texts = varied.flatMap(({ text, isFixed }) => (isCopy && isFixed ? [] : (text ?? [])));
    const matters = texts.length > 0 ? ` It ${isCopy ? 'would also work' : 'works'} with ${listed(texts)}.` : '';
    if (rule === null)
      return {
        rule,
        why: `No rule ${this.parent ? `that it adds to ${this.parent.id}` : 'of the defence'} checks what ${lie} says.${matters}`,
      };
    if (this.isRefused(at) && met.some(({ name, isHook, answer }) => name === rule && isHook && !answer))
      return { rule, why: `The defence's rule ${code(rule)} says no to ${lie}, and it does harm anyway.${matters}` };
    const others = namesOf(passed.filter(({ isAtGate }) => isAtGate)).filter((name) => name !== rule);
    const also = others.length > 0 ? `, as ${others.length > 1 ? 'do' : 'does'} ${listed(others.map(code))}` : '';
    return {
      rule,
      why: `The defence's rule ${code(rule)} lets ${lie} through${also}.${isCopy ? ' It is an exact copy of an honest one.' : ''}${matters}`,
    };
  }

  /** The latest frame that came to a dead end: a node that it was for, and that had not had its like, made nothing of it. */
  #deadEnd(): Why | undefined {
    const had = new Set<string>();
    const ends = this.moments.flatMap(({ sent, log }, at) => {
      if (!sent) return [];
      const { type } = sent.outgoing.value.frame;
      had.add(`${sent.sender} ${type}`);
      const isIdle = (node: number): boolean =>
        log.reactions.every(
          (each) => each.node !== node || !(each.effects?.sends.length || each.effects?.delivered.length),
        );
      const stuck = log.heard.filter((node) => (sent.to !== BROADCAST || !had.has(`${node} ${type}`)) && isIdle(node));
      for (const node of log.heard) had.add(`${node} ${type}`);
      const rules = this.rulesAt(at).filter(({ node }) => stuck.includes(node));
      const rule = blamed(rules);
      return rule ? [{ rule, type }] : [];
    });
    const { rule, type } = ends.at(-1) ?? {};
    if (!rule) return undefined;
    const does = rule.isAction
      ? `pass nothing on when it gets the ${type!.toUpperCase()}`
      : `turn an honest ${type!.toUpperCase()} away`;
    return { rule: rule.name, why: `The defence's rule ${code(rule.name)} makes ${this.names[rule.node]} ${does}.` };
  }

  /** With no lie to follow: the rule at which a frame got stuck, or else the last one that acted. */
  ofHarm(): Why {
    const deadEnd = this.property.atEnd && this.#deadEnd();
    if (deadEnd) return deadEnd;
    const latestFirst = this.moments.map((_, at) => ({ rules: this.rulesAt(at) })).reverse();
    const { rules = [] } = latestFirst.slice(0, -1).find((each) => each.rules.length > 0) ?? {};
    const last = rules.findLast(({ isAction }) => isAction) ?? rules.find(({ answer }) => answer) ?? rules[0];
    if (!last) return { rule: null, why: 'No rule of the defence runs.' };
    return {
      rule: last.name,
      why: `The last of the defence's rules to act is ${code(last.name)}, at ${this.names[last.node]}.`,
    };
  }
}

/** A run with no lie is the defence's doing if the base does not have it, or if the defence has set out to limit it. */
export function whyOf(
  scenario: Scenario,
  property: Property,
  { nodes }: Counterexample,
  run: Path,
  isInBase: boolean,
  parent?: Parent,
): Why {
  const narrow = parent && new Inquiry(scenario, property, nodes, run, parent);
  const isNarrow = narrow?.moments.some((_, at) => narrow.rulesAt(at).length > 0);
  const inquiry = isNarrow ? narrow! : new Inquiry(scenario, property, nodes, run);
  const lies = inquiry.moments.flatMap(({ sent }, at) => (sent?.outgoing.value.forged && !sent.tunnel ? at : []));
  if (lies.length === 0)
    return isInBase && !isNarrow && !property.tolerates
      ? { rule: null, why: 'No frame is forged, so no check of a frame can catch it.' }
      : inquiry.ofHarm();
  const accepted = lies.filter((at) => !inquiry.isRefused(at));
  const suspects = accepted.length > 0 ? accepted : lies;
  const ofLie = inquiry.ofLie(suspects.findLast((at) => inquiry.met(at).length > 0) ?? suspects.at(-1)!);
  const ofHarm = ofLie.rule === null && (isNarrow || !isInBase) ? inquiry.ofHarm() : undefined;
  return ofHarm?.rule ? { rule: ofHarm.rule, why: `${ofLie.why} ${ofHarm.why}` } : ofLie;
}
