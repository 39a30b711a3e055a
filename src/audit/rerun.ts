// Runs a counterexample again, perhaps with one lie changed, and notes which of the defence's own rules ran.
import { fastDriver } from '../machine/driver.js';
import { react } from '../machine/macrostep.js';
import { isOwnRule, ownRules, type RuleLabel } from '../machine/own-rules.js';
import type { Local, Outgoing, Program } from '../machine/reaction.js';
import { canonical } from '../machine/values.js';
import type { NamedRule, NodeEvent } from '../model/definition.js';
import type { Property } from '../model/property.js';
import type { StepLog } from '../network/network.js';
import type { Transmission } from '../network/node-states.js';
import { isAttacker } from '../network/scenario.js';
import { FixedNetwork, type Path } from '../search/fixed-network.js';
import { TraceMonitor } from '../search/trace-monitor.js';

type Read = 'frame' | 'sender';

export interface Ran {
  readonly name: string;
  readonly node: number;
  /** Of a guard. */
  readonly answer?: boolean;
  readonly reads?: readonly Read[];
  readonly isAction?: boolean;
  /** A guard by which a frame is let in or trusted, and not just sorted. */
  readonly isHook?: boolean;
  /** A guard that `listens` has asked, before any chart saw the frame. */
  readonly isAtGate?: boolean;
}

/** The model that a defence extends, if that is a defence too and withstands the run. Its rules are then not at fault. */
export interface Parent {
  readonly id: string;
  readonly has: (rule: RuleLabel) => boolean;
}

export interface Moment {
  readonly before: Int32Array;
  readonly log: StepLog;
  readonly sent?: Transmission;
}

export interface Rerun {
  readonly moments: readonly Moment[];
  readonly isViolated: boolean;
}

/** The receivers get `instead` in place of each frame. */
export class TamperedNetwork extends FixedNetwork {
  instead: Outgoing | undefined;

  override handToAddressee(row: Int32Array, frame: Transmission): void {
    super.handToAddressee(row, this.#swapped(frame));
  }

  override offer(row: Int32Array, frame: Transmission, node: number, isOverheard: boolean): void {
    super.offer(row, this.#swapped(frame), node, isOverheard);
  }

  #swapped(frame: Transmission): Transmission {
    return this.instead ? this.states.transmission(frame.sender, canonical(this.instead)) : frame;
  }

  /** It ends at the violation, or where a step no longer fits. */
  rerun(property: Property, run: Path, change?: { readonly at: number; readonly instead: Outgoing }): Rerun {
    const monitor = new TraceMonitor(this, this.monitor(property));
    const moments: Moment[] = [];
    for (const [i, taken] of run.steps.entries()) {
      const before = monitor.row;
      if (!this.steps(before).includes(taken.step)) return { moments, isViolated: false };
      this.instead = i === change?.at ? change.instead : undefined;
      const { row, log } = this.observe(before, taken);
      moments.push({ before, log, sent: this.transmitted });
      if (monitor.note(taken.step, row)) return { moments, isViolated: true };
    }
    return { moments, isViolated: run.cycleStart !== undefined && Boolean(monitor.cycle(run.cycleStart)) };
  }

  /** At the honest nodes, in their order. */
  rulesIn({ before, log }: Moment, parent?: Parent): Ran[] {
    const locals = new Map<number, Local>();
    return log.reactions.flatMap(({ node, event }) => {
      if (isAttacker(this.scenario, node)) return [];
      const { program, local } = this.states.all[before[node]!]!;
      const [after, ran] = ownRulesOn(
        this.states.reactions.program(program).program,
        locals.get(node) ?? local.value,
        event,
        parent,
      );
      locals.set(node, after);
      return ran.map((rule) => ({ ...rule, node }));
    });
  }
}

/** Notes what each guard reads of its event, apart from the guards that it asks in turn. */
class Reads {
  readonly #open: Set<Read>[] = [];
  readonly #originals = new WeakMap<object, NodeEvent>();

  readonly begin = (shown: NodeEvent): NodeEvent => {
    const [event, reads] = [this.#originals.get(shown) ?? shown, new Set<Read>()];
    const watching = <T extends object>(target: T, read: Read, isIt: (name: PropertyKey) => boolean): T =>
      new Proxy(target, {
        get: (_, name) => {
          if (isIt(name)) reads.add(read);
          return Reflect.get(target, name);
        },
      });
    const frame = event.frame ? watching(event.frame as object, 'frame', (name) => name !== 'type') : undefined;
    const watched = watching({ ...event, ...(frame && { frame }) }, 'sender', (name) => name === 'from');
    this.#open.push(reads);
    this.#originals.set(watched, event);
    return watched;
  };

  end(): Read[] {
    return [...this.#open.pop()!];
  }
}

function ownRulesOn(program: Program, local: Local, event: NodeEvent, parent?: Parent): [Local, Omit<Ran, 'node'>[]] {
  const { definition } = program.model;
  const transitions = ownRules(program.model);
  const isOwn = (rule: NamedRule): boolean => isOwnRule(definition, rule) && !parent?.has(rule);
  const ran: Omit<Ran, 'node'>[] = [];
  const [watch, starts] = [new Reads(), [] as number[]];
  const showToGuard = (shown: NodeEvent): NodeEvent => {
    starts.push(ran.length);
    return watch.begin(shown);
  };
  const onGuard = (guard: NamedRule, answer: unknown): void => {
    const [reads, asked] = [watch.end(), ran.splice(starts.pop()!)];
    const own = {
      name: guard.name!,
      answer: Boolean(answer),
      reads,
      isHook: /^(listens|trust)/.test(guard.name ?? ''),
    };
    // One that takes no argument looks at nothing, which is telling only where it replaces a defence's check.
    const counts = isOwn(guard) && (guard.rule.length > 0 || parent !== undefined);
    // The gate is a list of checks. Any other guard answers for those that it asks.
    if (guard === definition.guards.listens)
      ran.push(
        ...asked.map((rule) => ({ ...rule, isHook: true, isAtGate: rule.name !== guard.name })),
        ...(counts ? [own] : []),
      );
    else ran.push(...(counts ? [{ ...own, reads: [...reads, ...asked.flatMap((rule) => rule.reads ?? [])] }] : asked));
  };
  const onAction = (action: NamedRule): unknown => isOwn(action) && ran.push({ name: action.name!, isAction: true });
  // A transition stands for its inline guard and actions, which have no names.
  const add = (label: RuleLabel): unknown =>
    'text' in label && transitions.has(label) && !parent?.has(label) && ran.push({ name: label.text });
  const reaction = react(program, local, event, {
    driver: fastDriver,
    choose: () => 0,
    showToGuard,
    onGuard,
    onAction,
    taken: { add },
  });
  return [reaction.local, ran];
}
