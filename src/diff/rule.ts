// Which guard or action makes two versions part. It may have run long before anything showed.
import { fastDriver } from '../machine/driver.js';
import { react, unstarted } from '../machine/macrostep.js';
import { isOwnRule } from '../machine/own-rules.js';
import type { Local, Program } from '../machine/reaction.js';
import type { NamedRule, NodeEvent } from '../model/definition.js';
import { nodeId } from '../model/node-id.js';
import { differingVariables, type Parting } from './shadow.js';

interface Ran {
  readonly rule: NamedRule;
  /** Of a guard. */
  readonly answer?: boolean;
}

function reacting(program: Program, local: Local, event: NodeEvent): { local: Local; ran: Ran[] } {
  const ran: Ran[] = [];
  const onGuard = (rule: NamedRule, answer: unknown): unknown =>
    rule.name && ran.push({ rule, answer: Boolean(answer) });
  const onAction = (rule: NamedRule): unknown => rule.name && ran.push({ rule });
  return { local: react(program, local, event, { driver: fastDriver, choose: () => 0, onGuard, onAction }).local, ran };
}

/** A loader may number the names of imports. */
const textOf = ({ rule }: NamedRule): string => String(rule).replace(/\(0, *[\w$]+\.([\w$]+)\)|\s+/g, '$1');

/** Only one of the two has run it like this. */
const isRewritten = ({ rule }: Ran, others: readonly Ran[]): boolean =>
  others.some((other) => other.rule.name === rule.name) &&
  !others.some((other) => other.rule.name === rule.name && textOf(other.rule) === textOf(rule));

const isAction = ({ answer }: Ran): boolean => answer === undefined;

/** A guard that answers differently, or else a rule whose text differs, or else the last action. */
function ruleIn(program: Program, ours: readonly Ran[], theirs: readonly Ran[]): string | undefined {
  const answerIn = (ran: readonly Ran[], { rule }: Ran): boolean | undefined =>
    ran.findLast((other) => other.rule.name === rule.name)?.answer;
  const guard = ours.find((each) => ![undefined, answerIn(ours, each)].includes(answerIn(theirs, each)));
  const rewritten = [
    ...ours.filter((each) => isRewritten(each, theirs)),
    ...theirs.filter((each) => isRewritten(each, ours)),
  ];
  // The change may be in a helper, which leaves the text of its rule as it was.
  const actions = ours.filter(isAction);
  const own = actions.findLast(({ rule }) => isOwnRule(program.model.definition, rule));
  return (guard ?? rewritten.find(isAction) ?? rewritten[0] ?? own ?? actions.at(-1))?.rule.name;
}

/** `programs` are those of the driver and the shadow. */
export function ruleOf(programs: readonly [Program, Program], { node, events }: Parting): string | null {
  let locals = [unstarted(nodeId(node)), unstarted(nodeId(node))] as const;
  let drifted: string | undefined;
  for (const [i, pair] of events.entries()) {
    const [ours, theirs] = [reacting(programs[0], locals[0], pair[0]), reacting(programs[1], locals[1], pair[1])];
    const isLast = i === events.length - 1;
    const isRewrittenHere = ours.ran.some((each) => isRewritten(each, theirs.ran));
    if (isLast)
      return (isRewrittenHere ? undefined : drifted) ?? ruleIn(programs[0], ours.ran, theirs.ran) ?? drifted ?? null;
    if (!differingVariables(ours.local, theirs.local)) drifted = undefined;
    else if (!differingVariables(...locals)) drifted = ruleIn(programs[0], ours.ran, theirs.ran);
    locals = [ours.local, theirs.local];
  }
  return null;
}
