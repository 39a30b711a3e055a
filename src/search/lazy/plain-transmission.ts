// The commonest step, with all its outcomes at once. `Network.apply` would run it again for each set of receivers.
// Whatever is more than a frame that those in range hear, and react to in one way, is left to that.
import { BROADCAST } from '../../network/delivery.js';
import type { Network } from '../../network/network.js';
import { isAttacker, range } from '../../network/scenario.js';
import { type LazyLinks, lowest } from './lazy-links.js';

/** Is told of each outcome while it stands in `links.row`. `receivers` is a mask of those that have changed. */
export interface Arrivals {
  arrive(sender: number, receivers: number, hasCut: boolean): void;
}

const maskOf = (nodes: readonly number[]): number => nodes.reduce((mask, node) => mask | (1 << node), 0);

export class PlainTransmission {
  readonly #everyone: number;
  readonly #overhearers: number;
  readonly #attackers: number;
  /** What each receiver would become. */
  readonly #next: Int32Array;
  #sender = 0;

  constructor(
    private readonly network: Network,
    private readonly links: LazyLinks,
    private readonly arrivals: Arrivals,
  ) {
    const nodes = range(network.size);
    this.#everyone = maskOf(nodes);
    this.#overhearers = maskOf(network.overhearers);
    this.#attackers = maskOf(nodes.filter((node) => isAttacker(network.scenario, node)));
    this.#next = new Int32Array(network.size);
  }

  /** Returns false if the step is no plain one. Either way `links.row` ends as it began, which is as `parent`. */
  take(parent: Int32Array, sender: number): boolean {
    const { network, links } = this;
    const { states } = network;
    const { row } = links;
    const next = this.#next;
    const frame = states.all[row[sender]!]!.queue[0]!;
    const { to, heard } = frame;
    const up = links.up(sender);
    const down = links.down(sender);
    if (frame.tunnel || (to !== BROADCAST && (to < 0 || !((up >> to) & 1)))) return false;
    if (
      frame.packets.length > 0 &&
      (to === BROADCAST || (this.#attackers >> to) & 1 || !network.progressOf(row).hasData)
    )
      return false;

    const audience = (to === BROADCAST ? this.#everyone : this.#overhearers | (1 << to)) & ~(1 << sender);
    let changed = 0;
    let read = to === BROADCAST ? 0 : 1 << to;
    for (let rest = audience; rest !== 0; rest &= rest - 1) {
      const node = lowest(rest);
      const event = to === BROADCAST || node === to ? heard : states.overheard(frame);
      if ((down >> node) & 1) {
        if (links.notesReads && !states.wouldIgnore(row[node]!, event)) read |= 1 << node;
        continue;
      }
      const after = states.hear(row[node]!, event);
      if (after < 0) return false;
      if (after === row[node]) continue;
      next[node] = after;
      changed |= 1 << node;
    }
    links.reads[sender]! |= read | changed;

    const sure = changed & up;
    this.#sender = sender;
    row[sender] = states.popped(row[sender]!);
    for (let rest = sure; rest !== 0; rest &= rest - 1) row[lowest(rest)] = next[lowest(rest)]!;
    this.#decide(parent, changed & ~up, sure, false);
    for (let rest = sure | (1 << sender); rest !== 0; rest &= rest - 1) row[lowest(rest)] = parent[lowest(rest)]!;
    return true;
  }

  /** Decides the links to the nodes in `open`, each way in turn. */
  #decide(parent: Int32Array, open: number, receivers: number, hasCut: boolean): void {
    const { links } = this;
    const sender = this.#sender;
    if (open === 0) {
      this.arrivals.arrive(sender, receivers, hasCut);
      return;
    }
    const node = lowest(open);
    const rest = open & (open - 1);
    // Of twins, those that are linked to the sender come first.
    const twin = links.twinBefore[node]!;
    if (twin < 0 || links.mayBe(sender, twin, true)) {
      links.toggle(sender, node, true);
      links.row[node] = this.#next[node]!;
      this.#decide(parent, rest, receivers | (1 << node), hasCut);
      links.row[node] = parent[node]!;
      links.toggle(sender, node, true);
    }
    links.toggle(sender, node, false);
    this.#decide(parent, rest, receivers, true);
    links.toggle(sender, node, false);
  }
}
