// An attacker that is honest at some times, or in the flows that start or end at it.
import { honestEventIn, honestTimer } from '../machine/macrostep.js';
import { type Effects, type Local, noEffects, type Program, START } from '../machine/reaction.js';
import { has, type NodeEvent } from '../model/definition.js';
import type { Frame } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import { packetsIn } from '../model/tokens.js';
import type { Behaviour, Machine } from './machine.js';

/** The source and the destination that a frame is about. An error or a HELLO may name none. */
function endsOf(frame: Frame): unknown[] {
  const about = packetsIn(frame)[0] ?? frame;
  return [about.origin, about.dest].filter((end) => end !== undefined);
}

export class Turncoat implements Behaviour {
  event: NodeEvent | undefined;
  #attacker: Machine | undefined;

  constructor(
    private readonly honest: Machine,
    private readonly makeAttacker: () => Machine,
    /** The other ends of its own flows. */
    private readonly peers: readonly NodeId[],
  ) {}

  get program(): Program {
    return (this.#attacker ?? this.honest).program;
  }

  get local(): Local {
    return (this.#attacker ?? this.honest).local;
  }

  /** An attacker that follows the protocol takes over the honest machine, with its routes and timers. */
  turn(): Effects {
    const attacker = this.makeAttacker();
    const effects = attacker.receive(START);
    this.#attacker = attacker;
    if (!this.#host) return effects;
    attacker.local = { ...attacker.local, inner: this.honest.local };
    return { ...effects, timers: effects.timers.filter(({ event }) => !(event && honestEventIn(event))) };
  }

  repent(): void {
    if (this.#host) this.honest.local = this.#host.local.inner!;
    this.#attacker = undefined;
  }

  receive(event: NodeEvent): Effects {
    this.event = event;
    const [attacker, due] = [this.#attacker, honestEventIn(event)];
    if (!attacker) return this.#behave(due ?? event);
    if (due) {
      // Routes go on ageing in an honest machine that has no part to play.
      const effects = this.#behave(due);
      return this.#host || this.peers.length > 0 ? effects : { ...noEffects(), timers: effects.timers };
    }
    if (this.peers.length === 0) return attacker.receive(event);
    const ends = event.frame ? endsOf(event.frame as Frame) : undefined;
    const isOwn = ends?.includes(this.local.self) && this.peers.some((peer) => ends.includes(peer));
    if (event.type === 'send' || isOwn) return this.#behave(event);
    if (this.#host) return attacker.receive(event);
    if (event.type === 'neighbours') return this.#behave(event);
    return ends?.length === 0 ? joined(this.#behave(event), attacker.receive(event)) : attacker.receive(event);
  }

  /** The attacker, while the honest machine lives inside it. */
  get #host(): Machine | undefined {
    return this.#attacker && has(this.#attacker.program.model, 'follows') ? this.#attacker : undefined;
  }

  #behave(event: NodeEvent): Effects {
    const [{ honest }, host] = [this, this.#host];
    if (event.type === 'overheard' && !has(honest.program.model, 'overhears')) return noEffects();
    if (host) honest.local = host.local.inner!;
    const effects = honest.receive(event);
    if (host) host.local = { ...host.local, inner: honest.local };
    return { ...effects, timers: effects.timers.map(honestTimer) };
  }
}

const joined = (a: Effects, b: Effects): Effects => ({
  ...a,
  sends: [...a.sends, ...b.sends],
  timers: [...a.timers, ...b.timers],
});
