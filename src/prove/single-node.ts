// One node on its own: its states without queue or clock, and the steps between them. All worlds of a proof share these.
import type { Local, TimerChange } from '../machine/reaction.js';
import { canonical, textOf } from '../machine/values.js';
import type { NodeEvent } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import type { NodeStates, Transmission } from '../network/node-states.js';
import { SequenceTable } from '../network/sequence-table.js';
import { type Term, Terms } from '../network/terms.js';
import { remembered } from '../support/maps.js';
import { type Answer, answersTo } from './neighbours.js';
import { Unprovable } from './unprovable.js';
import type { Renaming, World } from './world.js';

/** It may fire at any moment. */
interface OpenTimer {
  readonly event: NodeEvent;
  /** It may fire again and again. */
  readonly repeats?: true;
}

/** What a node has to come. */
export interface Agenda {
  readonly timers: Readonly<Record<string, OpenTimer>>;
  /** For each flow, how many packets it has sent. */
  readonly sent: readonly number[];
}

export interface Single {
  readonly id: number;
  readonly node: number;
  readonly program: number;
  readonly local: Term<Local>;
  readonly agenda: Term<Agenda>;
}

export interface Step {
  readonly after: Single;
  readonly sent: readonly Transmission[];
  /** Whether an attacker did what no honest node would. */
  readonly acted: boolean;
}

const MAX_QUESTIONS = 20;
const NO_STEPS: readonly Step[] = [];

/** A timer that can no longer be stopped is kept for good. */
function withTimer(timers: Agenda['timers'], change: TimerChange): Agenda['timers'] {
  const { [change.name]: earlier, ...others } = timers;
  if (!change.event) return others;
  const { name, event, isPeriodic, keepsEarlier } = change;
  if (!keepsEarlier) return { ...others, [name]: { event, repeats: isPeriodic } };
  const lasting = [event, ...(earlier ? [earlier.event] : [])].map((each) => canonical(each));
  return { ...others, ...Object.fromEntries(lasting.map((each) => [textOf(each), { event: each, repeats: true }])) };
}

export class SingleNodes {
  readonly #all: Single[] = [];
  readonly #ids = new SequenceTable();
  readonly #agendas: Terms<Agenda>;
  readonly #answers = new Map<string, readonly Answer[]>();

  constructor(readonly states: NodeStates) {
    this.#agendas = new Terms(states.shapes);
  }

  unstarted(node: number, size: number): Single {
    const { states } = this;
    const { program, local } = states.all[states.unstarted(node, size)]!;
    const agenda = this.#agendas.of(canonical({ timers: {}, sent: states.scenario.flows.map(() => 0) }));
    return this.#single(node, program, local, agenda);
  }

  withAgenda({ node, program, local, agenda }: Single, change: Partial<Agenda>): Single {
    return this.#single(node, program, local, this.#agendas.of(canonical({ ...agenda.value, ...change })));
  }

  renamed({ node, program, local, agenda }: Single, rename: Renaming): Single {
    const [own, due] = canonical([local.value, agenda.value] as const, rename);
    return this.#single(rename(node), program, this.states.reactions.locals.of(own, program), this.#agendas.of(due));
  }

  /** Every way in which it reacts, its questions about neighbours included. None if it ignores the event. */
  steps(before: Single, event: number, world: World, keepsTrails: boolean): readonly Step[] {
    if (this.states.outcomesOf(before, event).length === 0) return NO_STEPS;
    const steps: Step[] = [];
    const react = (so: Step, next: number, later: readonly NodeId[], depth: number): void => {
      if (depth > MAX_QUESTIONS) throw new Unprovable('a node asks about its neighbours without end');
      const outcomes = this.states.outcomesOf(so.after, next);
      if (outcomes.length === 0) ask(so, later, depth);
      for (const { local, effects } of outcomes) {
        const { node, program, agenda } = so.after;
        const kept = keepsTrails ? local : this.#withoutCustody(local, program);
        let after = this.#single(node, program, kept, agenda);
        if (effects.timers.length > 0)
          after = this.withAgenda(after, { timers: effects.timers.reduce(withTimer, agenda.value.timers) });
        const sent = [...so.sent, ...effects.sends.map((send) => this.states.transmission(node, send))];
        ask({ after, sent, acted: so.acted || effects.acted }, [...effects.asks, ...later], depth);
      }
    };
    const ask = (so: Step, [about, ...later]: readonly NodeId[], depth: number): void => {
      if (about === undefined) steps.push(so);
      else for (const answer of this.#answersIn(world, so.after, about)) react(so, answer, later, depth + 1);
    };
    react({ after: before, sent: [], acted: false }, event, [], 0);
    return steps;
  }

  /** Custody decides only guilt and trails, and no machine can see it. */
  #withoutCustody(local: Term<Local>, program: number): Term<Local> {
    if (!local.value.custody) return local;
    return this.states.reactions.locals.of(canonical({ ...local.value, custody: undefined }), program);
  }

  #answersIn(world: World, { program, local }: Single, about: NodeId): Set<number> {
    const find = (): Answer[] => answersTo(this.states.reactions.program(program).program, local.value, about, world);
    let answers = remembered(this.#answers, `${local.id} ${about}`, find);
    if (answers.some(({ listsAll }) => listsAll))
      answers = remembered(this.#answers, `${local.id} ${about} ${world.size}`, find);
    const possible = answers.filter(({ links }) => links.every(([a, b]) => world.mayLink(a, b)));
    return new Set(possible.map(({ event }) => this.states.event(event)));
  }

  #single(node: number, program: number, local: Term<Local>, agenda: Term<Agenda>): Single {
    this.#ids.push(local.id);
    this.#ids.push(agenda.id);
    const id = this.#ids.number();
    if (id === this.#all.length) this.#all.push({ id, node, program, local, agenda });
    return this.#all[id]!;
  }
}
