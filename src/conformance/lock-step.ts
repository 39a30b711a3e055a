import { ACCUSATIONS } from '../model/accusations.js';
import type { NodeEvent } from '../model/definition.js';
import { nodeIndex } from '../model/node-id.js';
import type { RouteView } from '../model/property.js';
import type { Packet } from '../model/tokens.js';
import type { StepLog } from '../network/network.js';
import type { Transmission } from '../network/node-states.js';
import { holdersOf, isAttacker } from '../network/scenario.js';
import { firstOf, kindOf, MOVE, secondOf, type Taken, TICK, TIMER } from '../network/steps.js';
import type { FixedNetwork } from '../search/fixed-network.js';
import { UsageError } from '../support/errors.js';
import type { RealNetwork } from './real-network.js';
import { idWord, packetWord, timerWord, wireFrame } from './wire.js';

export interface StepTaken {
  readonly reactions: StepLog['reactions'];
  /** The model's frame, if the real node had none like it to send. */
  readonly missing?: Transmission;
  /** The model's frame, and the nodes that get it there. */
  readonly transmitted?: Transmission;
  readonly heardBy?: readonly number[];
}

export class LockStep {
  /** The model's state. */
  row: Int32Array;

  constructor(
    readonly network: FixedNetwork,
    readonly real: RealNetwork,
  ) {
    if (holdersOf(network.scenario).length > 0) throw this.#untellable('has nodes with a role');
    this.row = network.initial();
  }

  readonly isUp = (a: number, b: number): boolean => this.network.isUp(this.row, a, b);

  async take(taken: Taken): Promise<StepTaken> {
    const { network, real, row: before } = this;
    const { row, log } = network.observe(before, taken);
    this.row = row;
    const { transmitted, states, scenario } = network;
    const [kind, actor] = [kindOf(taken.step), firstOf(taken.step)];
    if (this.#hasUnreportedEntries()) throw this.#untellable('blacklists links, or for a time');
    real.beginStep();
    if (transmitted) {
      const isSent = await this.#transmit(transmitted, log.missed);
      const heardBy = [...log.heard, ...log.overheard];
      return { reactions: log.reactions, missing: isSent ? undefined : transmitted, transmitted, heardBy };
    }
    if (kind === MOVE && !isAttacker(scenario, actor)) throw this.#untellable('has moves');
    if (kind === TIMER || kind === TICK) {
      const { name } = states.all[before[actor]!]!.timers[secondOf(taken.step)]!.label.value;
      if (!isAttacker(scenario, actor)) await real.tell('timer', actor, timerWord(name));
    } else
      for (const { node, event } of log.reactions) if (!isAttacker(scenario, node)) await this.#prompt(node, event);
    return { reactions: log.reactions };
  }

  #untellable(what: string): UsageError {
    return new UsageError(
      `${this.network.scenario.protocol.definition.id} ${what}, which the drivers' line protocol cannot say.`,
    );
  }

  #hasUnreportedEntries(): boolean {
    const { network, real, row } = this;
    return real.honest.some((node) => ACCUSATIONS in network.states.all[row[node]!]!.local.value.context);
  }

  async #prompt(node: number, event: NodeEvent): Promise<void> {
    if (event.type === 'send') await this.real.tell('send', node, packetWord(event.packet as Packet));
    else if (event.type === 'newRound') await this.real.tell('round', node);
    else if (event.type === 'start') {
      const routes = (event.routes as RouteView[]).map(({ dest, next, hops, seq }) =>
        [idWord(dest), idWord(next), hops, seq].join(':'),
      );
      await this.real.tell('start', node, event.seq as number, ...routes);
    }
  }

  /** Says whether the real side had the frame. */
  async #transmit({ sender, to, tunnel, outgoing }: Transmission, missedBy: readonly number[]): Promise<boolean> {
    const { real, isUp } = this;
    const { queue, trails } = real.nodes[sender]!;
    const wanted = wireFrame(real.scenario.protocol.definition.frames, to, outgoing.value.frame);
    if (!isAttacker(real.scenario, sender)) {
      const at = queue.findIndex(({ type }) => type === wanted.type);
      if (at >= 0) await real.transmit(sender, queue.splice(at, 1)[0]!, { isUp, missedBy });
      return at >= 0;
    }
    // Attackers share what they hear, but cannot pass on data that none of them ever got.
    const theirs = real.nodes.filter((_, node) => isAttacker(real.scenario, node));
    for (const packet of real.packetsIn(wanted)) {
      const trail = trails.get(packet) ?? theirs.map((each) => each.trails.get(packet)).find(Boolean);
      if (!trail) return false;
      trails.set(packet, trail);
    }
    const as = outgoing.value.as === undefined ? sender : nodeIndex(outgoing.value.as);
    if (tunnel) for (const packet of real.packetsIn(wanted)) real.nodes[to]?.handed.add(packet);
    else await real.transmit(sender, await real.encode(as, wanted), { isUp, missedBy, as });
    return true;
  }
}
