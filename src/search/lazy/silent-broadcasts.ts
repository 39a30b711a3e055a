// A partial-order reduction that needs to know nothing about the machines.
//
// A broadcast is silent when nobody in range reacts to it, as with most copies of a flooded request. It changes only its
// sender's queue, so it commutes with the next step, and k of them would make 2^k states for nothing. So it is put off
// for as long as that holds: until a frame waits behind it, or a step could make a receiver react to it after all, or
// only such frames keep the network from falling quiet.

import { BROADCAST } from '../../network/delivery.js';
import type { Network } from '../../network/network.js';
import { QUEUED } from '../../network/node-states.js';
import { isAttacker } from '../../network/scenario.js';
import type { Changes } from './changes.js';
import { type LazyLinks, lowest } from './lazy-links.js';

export class SilentBroadcasts {
  /** A mask of the nodes whose only frame is put off in this state, if it turns out silent. */
  senders = 0;
  /** Whether those are all the frames that there are. */
  areAll = false;
  /** Whether some step from this state wakes a receiver of one of them. */
  isWoken = false;
  /** The event of each such frame. */
  readonly #events: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly links: LazyLinks,
    private readonly changes: Changes,
  ) {
    this.#events = new Int32Array(network.size);
  }

  /** Otherwise the next step can block a frame, or give it a new receiver at any time. */
  static applyTo({ scenario: { bounds }, links }: Network): boolean {
    return bounds.schedule === 'any' && (bounds.linkChanges === 0 || links.late !== undefined);
  }

  enter(row: Int32Array): void {
    const { states, size, scenario } = this.network;
    this.senders = 0;
    this.areAll = true;
    this.isWoken = false;
    for (let node = 0; node < size; node++) {
      if (!(states.flags[row[node]!]! & QUEUED)) continue;
      const { queue } = states.all[row[node]!]!;
      const { to, packets, heard } = queue[0]!;
      if (queue.length > 1 || to !== BROADCAST || packets.length > 0 || isAttacker(scenario, node)) this.areAll = false;
      else this.senders |= 1 << node;
      this.#events[node] = heard;
    }
  }

  /** Looks at one outcome of a step, and says whether it is to be put off. `sender` is -1 for other steps than transmits. */
  putsOff(before: Int32Array, row: Int32Array, sender: number): boolean {
    const { states, size } = this.network;
    let isSilent = sender >= 0 && ((this.senders >> sender) & 1) === 1 && before[size] === row[size];
    const others = sender < 0 ? this.senders : this.senders & ~(1 << sender);
    if (this.links.late && before[size] !== row[size]) {
      const { flips } = this.changes.of(row[size]!);
      // A link that changes may give a frame a new receiver.
      for (let rest = others; rest !== 0; rest &= rest - 1)
        this.isWoken ||= flips[lowest(rest)] !== this.links.flips[lowest(rest)];
    }
    for (let node = 0; node < size; node++) {
      if (before[node] === row[node] || (node === sender && row[node] === states.popped(before[node]!))) continue;
      isSilent = false;
      if (!this.isWoken) this.#lookForWaking(before[node]!, row[node]!, node, others & ~(1 << node));
    }
    // A receiver that had a choice has reacted, even if it chose to stay as it was.
    for (let rest = isSilent ? this.links.up(sender) : 0; rest !== 0; rest &= rest - 1) {
      if (this.#reacts(before[lowest(rest)]!, sender, lowest(rest))) return false;
    }
    return isSilent;
  }

  /** The same for a plain transmission, which has changed the nodes in the mask `receivers`. */
  putsOffPlain(before: Int32Array, row: Int32Array, sender: number, receivers: number): boolean {
    const others = this.senders & ~(1 << sender);
    for (let rest = others === 0 ? 0 : receivers; rest !== 0 && !this.isWoken; rest &= rest - 1) {
      const node = lowest(rest);
      this.#lookForWaking(before[node]!, row[node]!, node, others & ~(1 << node));
    }
    return receivers === 0 && others !== this.senders;
  }

  /** Lets the frames of these senders go unheard in `links.row`, and says whether some topology allows that. */
  letGo(senders: number): boolean {
    const { links } = this;
    const { row } = links;
    const { states, size } = this.network;
    for (let rest = senders; rest !== 0; rest &= rest - 1) {
      const sender = lowest(rest);
      for (let node = 0; node < size; node++) {
        if (node !== sender && this.#reacts(row[node]!, sender, node) && !links.ruleOut(sender, node)) return false;
      }
      row[sender] = states.popped(row[sender]!);
    }
    return links.canConnect();
  }

  /** Whether a node in this state would react to a sender's frame. Out of range, it may be a false alarm. */
  #reacts(state: number, sender: number, node: number): boolean {
    const { states } = this.network;
    const event = this.#events[sender]!;
    return (this.links.down(sender) >> node) & 1
      ? !states.wouldIgnore(state, event)
      : states.hear(state, event) !== state;
  }

  #lookForWaking(before: number, after: number, node: number, senders: number): void {
    for (let rest = senders; rest !== 0; rest &= rest - 1) {
      const sender = lowest(rest);
      if (!this.#reacts(after, sender, node)) continue;
      if ((this.links.down(sender) >> node) & 1) this.links.reads[sender]! |= 1 << node;
      else this.isWoken ||= !this.#reacts(before, sender, node);
    }
  }
}
